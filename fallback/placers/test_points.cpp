#include "fallback/placers/test_points.hpp"

#include <algorithm>

namespace snug {

bool is_free(const Placement& placed, Size frame, std::span<const Placement> others) {
  return placed.right() <= frame.width && placed.top() <= frame.height &&
         std::none_of(others.rbegin(), others.rend(), [&](const Placement& other) { return other.overlaps(placed); });
}

Layout pack_at_test_points(std::span<const Piece> pieces, Size frame, Count most_nests, Budget& budget) {
  const auto higher = [](Point a, Point b) { return std::tie(a.y, a.x) > std::tie(b.y, b.x); };
  Layout layout(1);
  std::vector<Point> points{{0, 0}};
  for (const Piece& piece : pieces) {
    Placement placed{piece.kind, 0, 0, piece.size.width, piece.size.height};
    bool found = false;
    while (!found && !points.empty()) {
      std::ranges::pop_heap(points, higher);
      placed.x = points.back().x;
      placed.y = points.back().y;
      points.pop_back();
      found = is_free(placed, frame, layout.back().placements);
      budget.spend(35 + size_of(layout.back().placements) / 2);
    }
    // With all points spent there may still be room above everything; an endless roll always has it.
    if (!found) {
      placed.x = 0;
      placed.y = layout.back().reach();
    }
    if (placed.top() > frame.height) {
      if (size_of(layout) == most_nests) break;
      layout.emplace_back();
      placed.y = 0;
    }
    layout.back().placements.push_back(placed);
    for (const Point point : test_points(placed)) {
      points.push_back(point);
      std::ranges::push_heap(points, higher);
    }
  }
  return layout;
}

}  // namespace snug
