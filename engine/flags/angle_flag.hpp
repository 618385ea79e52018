#pragma once

#include "engine/flags/arguments.hpp"
#include "instances/job/job.hpp"

namespace snug {

/// Gives the angles of `--angles` to every item that may turn, and says which items could not take them.
std::vector<std::string> apply_angle_flag(const Arguments& arguments, Job& job);

}  // namespace snug
