#pragma once

#include "engine/flags/arguments.hpp"
#include "instances/job/job.hpp"

namespace snug {

/// A length that may be 0, in `unit` unless it names its own.
Decimal parse_spacing(std::string_view text, Unit unit);

/// The flags that stand for fields of the job.
Flags job_flags();
/// All but those of `apply_rule_flags`, which comes when the ids are final.
void apply_job_flags(const Arguments& arguments, Job& job);

}  // namespace snug
