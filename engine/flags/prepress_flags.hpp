#pragma once

#include "engine/flags/arguments.hpp"
#include "instances/job/job.hpp"

namespace snug {

/// Those that change the job once it is read. `--duplex` and `--contour` are among the input flags.
Flags prepress_flags();
/// It comes after all other flags, as panels depend on the media, the margins and the rules. Gives notes.
std::vector<std::string> apply_prepress_flags(const Arguments& arguments, Job& job);

}  // namespace snug
