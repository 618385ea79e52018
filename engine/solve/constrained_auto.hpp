#pragma once

#include "instances/runtime/method.hpp"

namespace snug {

/// `auto` for a constrained problem.
void search_constrained(const Setup& setup, Incumbent& best, Budget& budget);

/// The question whether the copies fit that `fill` must place; for any other goal, whether all do. Counts may be 0.
Problem what_must_fit(Problem problem);

/// Whether a bound or an exact search shows, within the budget, that a constrained problem of `Goal::Fit` cannot fit.
bool refutes(const Problem& problem, Budget& budget);

}  // namespace snug
