#pragma once

#include "instances/readers/cut_list.hpp"

namespace snug {

/// Reads a file of any known kind, by its content. `unit` is for a file that does not state its own.
Reading read_input(const std::string& path, Unit unit);

/// The same job with every length in `unit`.
Job converted(Job job, Unit unit);

}  // namespace snug
