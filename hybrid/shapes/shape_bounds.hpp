#pragma once

#include "instances/search/incumbent.hpp"
#include "instances/shapes/shape_problem.hpp"

namespace snug {

/// What the parts' areas and the longest part prove.
void raise_shape_bound(const ShapeProblem& problem, Incumbent& best);

}  // namespace snug
