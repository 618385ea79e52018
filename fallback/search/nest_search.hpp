#pragma once

#include "instances/runtime/budget.hpp"
#include "instances/runtime/incumbent.hpp"

namespace snug {

/// Whether a constrained problem is small enough for `search_nests`, which keeps an object for each copy.
bool suits_nest_search(const Problem& problem);

/// Goal-driven ruin and recreate (Gardeyn and Wauters 2022) for a constrained problem: the nests may cost less than the
/// best layout's, and the search drives down the weight of the items that then find no place.
void search_nests(Incumbent& best, Budget& budget, std::uint64_t seed);

}  // namespace snug
