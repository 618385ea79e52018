#pragma once

#include "instances/model/shape_problem.hpp"
#include "instances/runtime/budget.hpp"
#include "instances/runtime/incumbent.hpp"

namespace snug {

/// The overlap search keeps an object for each copy, and a weight for each pair.
constexpr Count kMostOverlapCopies = 1500;

/// Asks a little more than the best layout gives (a shorter nest, or one more part), lets the parts overlap, and
/// drives the overlap out. `most_bytes` caps its no-fit fields.
void minimise_overlap(const ShapeProblem& problem, std::uint64_t seed, std::size_t most_bytes, Incumbent& best,
                      Budget& budget);

}  // namespace snug
