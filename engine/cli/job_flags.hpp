#pragma once

#include "engine/cli/arguments.hpp"
#include "instances/readers/cut_list.hpp"

namespace snug {

/// The job that the input files and the flags make together. Flags override the files. It is not yet validated.
Reading assemble_job(const Arguments& arguments);

}  // namespace snug
