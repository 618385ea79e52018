#pragma once

#include "instances/model/shape_problem.hpp"
#include "instances/runtime/budget.hpp"
#include "instances/runtime/incumbent.hpp"

namespace snug {

using ShapeSearch = std::function<void(const ShapeProblem&, Incumbent&, Budget&)>;

/// Whether the job is many copies of few parts, on many nests.
bool suits_batches(const ShapeProblem& problem);

/// Lets `search` fill one nest with a fair share of each part, repeats that nest, and so on; then lets it pack the
/// rest.
void pack_in_batches(const ShapeProblem& problem, const ShapeSearch& search, Incumbent& best, Budget& budget);

}  // namespace snug
