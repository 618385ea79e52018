#pragma once

#include "engine/flags/arguments.hpp"
#include "instances/job/job.hpp"

namespace snug {

/// The flags that stand for fields of the job.
Flags job_flags();
void apply_job_flags(const Arguments& arguments, Job& job);

}  // namespace snug
