#pragma once

#include "engine/flags/arguments.hpp"
#include "instances/job/job.hpp"

namespace snug {

Flags cutting_flags();

/// The media of the `--stock` files, in the job's unit. Stock of bars makes it a job of bars. Refuses a result,
/// and media of another kind than the job's.
std::vector<Medium> read_stock(const Arguments& arguments, Job& job);

/// Once the job has its media, its items and its spacings.
void apply_cutting_flags(const Arguments& arguments, Job& job);

}  // namespace snug
