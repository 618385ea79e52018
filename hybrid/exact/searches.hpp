#pragma once

#include "hybrid/exact/one_sheet.hpp"
#include "instances/runtime/method.hpp"

namespace snug {

/// Exact searches as members of a portfolio. Each asks about one cost after the other, and drops a question as soon
/// as someone else has answered it.

/// Which cost is asked about: just below the best layout, or nearer the bound.
enum class From { Above, Below };

void prove_along(Axis axis, From from, const Techniques& techniques, Incumbent& best, Budget& budget);
/// Only while the bound leaves no room to spare.
void prove_by_tiling(std::uint64_t seed, Incumbent& best, Budget& budget);
/// Only for several sheets.
void prove_by_assignment(const Techniques& techniques, Incumbent& best, Budget& budget);
/// Only if the formula has at most `most_clauses`. `best` must have a layout, unless the goal is to fit.
void prove_with_z3(const Setup& setup, double most_clauses, Incumbent& best, Budget& budget);

}  // namespace snug
