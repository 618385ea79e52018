#pragma once

#include "fallback/placers/pieces.hpp"
#include "instances/runtime/budget.hpp"

namespace snug {

/// Puts each piece in turn on the floor of the first level with room, or opens a level. With `ceilings`, a piece that
/// finds no floor may hang from a level's ceiling, from the right. Once the budget ends, only the last level is tried.
/// The levels are then stacked into nests by first fit decreasing.
Layout pack_levels(std::span<const Piece> pieces, Size frame, bool ceilings, Budget& budget);

/// The same for all items, laid flat and by falling height.
Layout pack_levels(const Problem& problem, bool ceilings, Budget& budget);

}  // namespace snug
