#pragma once

#include "instances/runtime/method.hpp"

namespace snug {

/// What `auto` does with outlines.
void run_auto_on_shapes(const Setup& setup, const ShapeProblem& problem, Incumbent& best, Budget& budget);

}  // namespace snug
