#pragma once

#include "instances/job/job.hpp"

namespace snug {

/// The cost of one sheet or bar, or of one unit of a roll's length, from a plain number or from a rate such as `4.5/m`,
/// `12/m2` or `0.8/ft2`. A rate gives at most nine decimal places.
Decimal parse_cost(std::string_view text, const Medium& medium, const JobTerms& job);

}  // namespace snug
