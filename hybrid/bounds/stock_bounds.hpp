#pragma once

#include "hybrid/bounds/techniques.hpp"
#include "instances/runtime/budget.hpp"
#include "instances/runtime/incumbent.hpp"

namespace snug {

/// Whether the bounds of `relaxed(problem)` hold for a constrained problem.
inline bool relaxes(const Problem& problem) { return problem.goal != Goal::Material || problem.stocks.size() == 1; }

/// For a constrained problem: the quick bounds of free nests, and the cheapest choice of stock that has the area and
/// the number of nests that all items need, and that each material needs.
void raise_constrained_bound(Incumbent& best, const Techniques& techniques, Budget& budget);

}  // namespace snug
