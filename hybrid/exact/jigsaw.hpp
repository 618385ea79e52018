#pragma once

#include "instances/runtime/method.hpp"

namespace snug {

/// Looks for a layout without any waste, and ends at once if the areas allow none. Where only such a layout would do,
/// and there is none, it raises the bound.
void solve_jigsaw(const Setup& setup, const ShapeProblem& problem, Incumbent& best, Budget& budget);

}  // namespace snug
