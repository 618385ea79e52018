#pragma once

#include "engine/cli/arguments.hpp"
#include "instances/readers/cut_list.hpp"

namespace snug {

/// The job that the input files and the flags make together. Flags override the files.
Reading assemble_job(const Arguments& arguments);

}  // namespace snug
