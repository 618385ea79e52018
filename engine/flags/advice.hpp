#pragma once

#include "engine/flags/arguments.hpp"
#include "instances/job/job.hpp"

namespace snug {

/// Notes on what is easily meant otherwise where files and flags come together in one job.
std::vector<std::string> advice_on(const Arguments& arguments, const Job& job);

}  // namespace snug
