#pragma once

#include "instances/job/job.hpp"

namespace snug {

/// `vertical` or `horizontal`.
std::string_view name_of(CutWay way);
CutWay parse_cut_way(std::string_view name);

/// What a vertical or a horizontal cut takes away.
Decimal blade_of(const JobTerms& job, bool vertical);

/// A rip runs along a roll, or as the job's largest sheet says, or else along that sheet's longer side. A crosscut runs
/// the other way.
CutWay way_of_rips(const Job& job);

/// The width of every medium and item in a job of bars, in any unit.
inline Decimal bar_width() { return Decimal::whole(1); }

/// Refuses a kerf, a size of offcuts or bars that are wrong in themselves.
void validate_cutting(const Job& job);
/// Refuses terms of cutting that do not go with each other, with the media or with the command.
void validate_cutting(const Job& job, Command command);

}  // namespace snug
