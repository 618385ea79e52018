#pragma once

#include "instances/search/budget.hpp"
#include "instances/search/incumbent.hpp"

namespace snug {

/// Anneals the order that best-fit placement works from, inside a target just below the best cost, until no item is
/// left out. Then it lowers the target. It restarts in other styles, and gives the best of them more time.
void search_orders(Incumbent& best, Budget& budget, std::uint64_t seed);

}  // namespace snug
