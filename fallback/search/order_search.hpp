#pragma once

#include "instances/runtime/budget.hpp"
#include "instances/runtime/incumbent.hpp"

namespace snug {

/// Anneals the order that best-fit placement works from, inside a target just below the best cost, until no item is
/// left out. Then it lowers the target. It restarts in other styles, and gives the best of them more time.
void search_orders(Incumbent& best, Budget& budget, std::uint64_t seed);

/// For `fill`: short runs of that search on some of the large items only, since it keeps coming back to one choice.
void search_orders_of_subsets(Incumbent& best, Budget& budget, std::uint64_t seed);

}  // namespace snug
