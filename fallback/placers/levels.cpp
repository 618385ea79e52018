#include "fallback/placers/levels.hpp"

#include <algorithm>

#include "fallback/placers/bins.hpp"

namespace snug {
namespace {

struct Level {
  Length height, floor_end, ceiling_start;
  std::vector<Placement> placements;

  bool add(const Placement& placed, Length width) {
    if (placed.x < 0 || placed.right() > width || placed.height > height) return false;
    if (placed.right() > ceiling_start || placed.x < floor_end) {
      if (std::ranges::any_of(placements, [&](const Placement& other) { return other.overlaps(placed); })) return false;
    }
    placements.push_back(placed);
    return true;
  }

  bool stand(const Piece& piece, Length width) {
    if (!add({piece.kind, floor_end, 0, piece.size.width, piece.size.height}, width)) return false;
    floor_end += piece.size.width;
    return true;
  }

  bool hang(const Piece& piece, Length width) {
    const Size size = piece.size;
    if (!add({piece.kind, ceiling_start - size.width, height - size.height, size.width, size.height}, width))
      return false;
    ceiling_start -= size.width;
    return true;
  }
};

}  // namespace

Layout pack_levels(std::span<const Piece> pieces, Size frame, bool ceilings, Budget& budget) {
  std::vector<Level> levels;
  for (const Piece& piece : pieces) {
    const bool thorough = budget.spend(100 + Work{ceilings ? 20 : 3} * size_of(levels));
    const std::span open = std::span(levels).subspan(thorough || levels.empty() ? 0 : levels.size() - 1);
    if (std::ranges::any_of(open, [&](Level& level) { return level.stand(piece, frame.width); })) continue;
    if (ceilings && std::ranges::any_of(open, [&](Level& level) { return level.hang(piece, frame.width); })) continue;
    levels.push_back({piece.size.height, 0, frame.width, {}});
    levels.back().stand(piece, frame.width);
  }
  Layout strips;
  for (Level& level : levels) strips.push_back({std::move(level.placements)});
  budget.spend(Work{400} * size_of(strips));
  return stacked(strips, first_fit_decreasing(bars_of(strips), frame.height));
}

Layout pack_levels(const Problem& problem, bool ceilings, Budget& budget) {
  std::vector<Piece> pieces = pieces_in_order(problem, "width");
  for (Piece& piece : pieces) piece.size = problem.kinds[piece.kind].ways.flattest();
  std::ranges::stable_sort(pieces, std::greater(), [](const Piece& piece) { return piece.size.height; });
  return pack_levels(pieces, problem.frame, ceilings, budget);
}

}  // namespace snug
