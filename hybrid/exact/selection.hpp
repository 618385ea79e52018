#pragma once

#include "hybrid/exact/one_sheet.hpp"

namespace snug {

bool suits_selection(const Problem& problem);

/// Exact `fill` of one frame. It lists the sets of items that would beat the best value and that pass several
/// knapsack bounds, largest items first. Of each it asks the oracle for the shortest start that does not fit.
void search_selections(Incumbent& best, const Techniques& techniques, Budget& budget);

}  // namespace snug
