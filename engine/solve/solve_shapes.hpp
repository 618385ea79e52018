#pragma once

#include "engine/solve/solve.hpp"

namespace snug {

/// Answers a valid job with outlines that has one medium and one material.
Result solve_shapes(const Job& job, Command command, const Options& options);

}  // namespace snug
