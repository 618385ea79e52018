#pragma once

#include "instances/model/layout.hpp"
#include "instances/runtime/budget.hpp"

namespace snug {

/// Whether the items have exactly the area of the frame, however they turn, and the frame is small enough.
bool suits_tiling(const Problem& problem);

/// With no room to spare, some item must lie in the left corner of any valley of the skyline. This tries them all in
/// the narrowest valley, and restarts in other orders with a growing limit, so it both finds and refutes.
/// Dead ends are remembered across restarts.
Answer search_tilings(const Problem& problem, Budget& budget, std::uint64_t seed);

}  // namespace snug
