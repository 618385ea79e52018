#pragma once

#include "hybrid/exact/one_sheet.hpp"
#include "instances/runtime/method.hpp"

namespace snug {

/// The exact searches, as members of a portfolio. The first three ask about one cost after the other, and drops a
/// question as soon as someone else has answered it.

/// Which cost is asked about: just below the best layout, or nearer the bound.
enum class From { Above, Below };

void prove_along(Axis axis, From from, const Techniques& techniques, Incumbent& best, Budget& budget);
/// Only while the bound leaves no room to spare.
void prove_by_tiling(Incumbent& best, Budget& budget, std::uint64_t seed);
/// Only for several sheets.
void prove_by_assignment(Incumbent& best, const Techniques& techniques, Budget& budget);
bool suits_selection(const Problem& problem);

/// Exact `fill` of one frame. It lists the sets of items that would beat the best value and that pass several
/// knapsack bounds, largest items first. Of each it asks the oracle for the shortest start that does not fit.
void search_selections(Incumbent& best, const Techniques& techniques, Budget& budget);

/// Whether it is a guillotine problem without defects, pins or strips, whose items have few enough subsets.
bool suits_subset_search(const Problem& problem);

/// Solves such a problem exactly, by dynamic programming over the subsets of its items, unless the budget ends first.
void search_subsets(Incumbent& best, Budget& budget);

/// Looks for a layout without any waste, and ends at once if the areas allow none. Where only such a layout would do,
/// and there is none, it raises the bound.
void solve_jigsaw(Incumbent& best, Budget& budget);

}  // namespace snug
