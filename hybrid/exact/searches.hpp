#pragma once

#include "hybrid/exact/one_sheet.hpp"
#include "instances/runtime/method.hpp"

namespace snug {

/// The exact searches, as members of a portfolio. The first two ask about one cost after the other, and drop a
/// question as soon as someone else has answered it.

/// Which cost is asked about: just below the best layout, or nearer the bound.
enum class From { Above, Below };

void prove_along(Axis axis, From from, const Techniques& techniques, Incumbent& best, Budget& budget);
/// Asks about the largest copies alone, and takes in one more whenever they fit. They often do not, and are few.
void prove_by_largest(Incumbent& best, const Techniques& techniques, Budget& budget);
/// Only while the bound leaves no room to spare.
void prove_by_tiling(Incumbent& best, Budget& budget, std::uint64_t seed);

/// Whether it is a guillotine problem without defects, pins or strips, whose items have few enough subsets.
bool suits_subset_search(const Problem& problem);

/// Solves such a problem exactly, by dynamic programming over the subsets of its items, unless the budget ends first.
void search_subsets(Incumbent& best, Budget& budget);

/// Looks for a layout without any waste, and ends at once if the areas allow none. Where only such a layout would do,
/// and there is none, it raises the bound.
void solve_jigsaw(Incumbent& best, Budget& budget);

}  // namespace snug
