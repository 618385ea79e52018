#pragma once

#include "fallback/placers/pieces.hpp"
#include "instances/runtime/budget.hpp"

namespace snug {

/// Where the next item's lower left corner may go (Stoykov 2017, section 6.1): three corners of one that is placed.
inline std::array<Point, 3> test_points(const Placement& placed) {
  return {{{placed.right(), placed.y}, {placed.x, placed.top()}, {placed.right(), placed.top()}}};
}

bool is_free(const Placement& placed, Size frame, std::span<const Placement> others);

/// Stoykov's `3tp_ordered`: each piece goes to the lowest test point that takes it, and a point is tried only once.
/// A piece that finds none opens the next nest, or ends the layout if it has `most_nests`.
Layout pack_at_test_points(std::span<const Piece> pieces, Size frame, Count most_nests, Budget& budget);

}  // namespace snug
