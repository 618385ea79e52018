#pragma once

#include "instances/runtime/budget.hpp"
#include "instances/runtime/incumbent.hpp"

namespace snug {

/// Whether it is a guillotine problem without defects, pins or strips, whose items have few enough subsets.
bool suits_subset_search(const Problem& problem);

/// Solves such a problem exactly, by dynamic programming over the subsets of its items, unless the budget ends first.
void search_subsets(Incumbent& best, Budget& budget);

}  // namespace snug
