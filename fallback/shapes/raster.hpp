#pragma once

#include "instances/model/shape_problem.hpp"
#include "instances/runtime/budget.hpp"
#include "instances/runtime/incumbent.hpp"

namespace snug {

/// Bottom-left placement on a raster that errs on the safe side, the large parts first. It fills holes, repeats nests,
/// and is quick however many vertices the parts have. It takes from `left` what it places, on at most `nests` nests.
/// When the budget ends it stops looking for gaps, but goes on.
Layout fill_raster(const ShapeProblem& problem, std::vector<Count>& left, Count nests, Budget& budget);

/// Offers that layout if it answers the problem.
void place_on_raster(const ShapeProblem& problem, Incumbent& best, Budget& budget);

}  // namespace snug
