#pragma once

#include "instances/model/shape_problem.hpp"
#include "instances/runtime/incumbent.hpp"

namespace snug {

/// What the parts' areas and the longest part prove.
void raise_shape_bound(const ShapeProblem& problem, Incumbent& best);

}  // namespace snug
