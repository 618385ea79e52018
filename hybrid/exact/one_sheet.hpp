#pragma once

#include "hybrid/bounds/bounds.hpp"

namespace snug {

/// Do all items of a problem of `Goal::Fit` fit one frame? Bounds, then the search along one axis.
Answer decide_along(const Problem& problem, Axis axis, const Techniques& techniques, Budget& budget);
/// Bounds, a greedy layout, and then both axes in turn with a growing limit.
Answer decide_one_sheet(const Problem& problem, const Techniques& techniques, Budget& budget);

/// Whether the items have exactly the area of the frame, however they turn, and the frame is small enough.
bool suits_tiling(const Problem& problem);

/// With no room to spare, some item must lie in the left corner of any valley of the skyline. This tries them all in
/// the narrowest valley, and restarts in other orders with a growing limit, so it both finds and refutes.
/// Dead ends are remembered across restarts.
Answer search_tilings(const Problem& problem, Budget& budget, std::uint64_t seed);

}  // namespace snug
