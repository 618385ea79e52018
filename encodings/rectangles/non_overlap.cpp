#include <algorithm>
#include <map>

#include "encodings/rectangles/parts.hpp"

namespace snug {
namespace {

/// "`a` ends before `b` starts", on one axis.
Literal relation(Draft& draft, const PieceVariables& a, const PieceVariables& b, int axis) {
  const Span& first = draft.coordinates.span(a.at[axis]);
  const Span& second = draft.coordinates.span(b.at[axis]);
  const bool too_large = first.least + std::ranges::min(first.extents) > second.most;
  const bool against_order = draft.switches.equal_items && axis == 1 && a.kind == b.kind && &b < &a;
  if (draft.switches.drop_relations && (too_large || against_order)) return kFalse;
  const Literal literal = draft.formula.boolean("{}.{}.{}", a.name, axis == 0 ? "left-of" : "below", b.name);
  draft.coordinates.precede(literal, a.at[axis], b.at[axis]);
  return literal;
}

/// Whether `a` ends before `b` starts on some axis, wherever they lie.
bool always_before(const Draft& draft, const PieceVariables& a, const PieceVariables& b) {
  return std::ranges::any_of(std::array{0, 1}, [&](int axis) {
    const Span& first = draft.coordinates.span(a.at[axis]);
    return first.most + std::ranges::max(first.extents) <= draft.coordinates.span(b.at[axis]).least;
  });
}

using Cells = std::map<Point, Literal>;

/// A Boolean for each way and position of the piece, and one for each cell that it may cover.
bool cover_cells(Draft& draft, const PieceVariables& piece, const std::array<std::vector<Length>, 2>& grid,
                 Cells& covers, Budget& budget) {
  Coordinates& coordinates = draft.coordinates;
  const auto lines = [&](int axis, Length from, Length extent) {
    return std::span(std::ranges::lower_bound(grid[axis], from), std::ranges::lower_bound(grid[axis], from + extent));
  };
  const auto place = [&](int way, Length x, Length y) {
    const Literal here = draft.formula.boolean("{}.at.{}.{}{}", piece.name, x, y, way == 0 ? "" : ".turned");
    draft.formula.require({way == 0 ? piece.turned : -piece.turned, -coordinates.starts_by(piece.at[0], x),
                           coordinates.starts_by(piece.at[0], x - 1), -coordinates.starts_by(piece.at[1], y),
                           coordinates.starts_by(piece.at[1], y - 1), here});
    for (const Length column : lines(0, x, piece.ways[way].width)) {
      for (const Length row : lines(1, y, piece.ways[way].height)) {
        Literal& cell = covers[{column, row}];
        if (cell == 0) cell = draft.formula.boolean("{}.covers.{}.{}", piece.name, column, row);
        draft.formula.require({-here, cell});
        budget.spend(100);
      }
    }
  };
  for (int way = 0; way < piece.ways.size(); ++way) {
    for (const Length x : coordinates.span(piece.at[0]).positions) {
      for (const Length y : coordinates.span(piece.at[1]).positions) place(way, x, y);
      if (!budget.spend(0)) return false;
    }
  }
  return true;
}

}  // namespace

Literal Draft::together(const PieceVariables& a, const PieceVariables& b) {
  if (a.nest.size() == 1 && a.present == kTrue && b.present == kTrue) return kTrue;
  Literal& literal = pairs[{a.at[0], b.at[0]}];
  if (literal != 0) return literal;
  literal = formula.boolean("{}.with.{}", a.name, b.name);
  for (int nest = 0; nest < size_of(a.nest); ++nest) formula.require({-a.nest[nest], -b.nest[nest], literal});
  return literal;
}

Literal Draft::before(const PieceVariables& a, const PieceVariables& b, int axis) {
  Literal& literal = relations[{a.at[axis], b.at[axis]}];
  if (literal == 0) literal = relation(*this, a, b, axis);
  return literal;
}

bool keep_apart_by_relations(Draft& draft, Budget& budget) {
  for (auto a = draft.pieces.begin(); a != draft.pieces.end(); ++a) {
    for (auto b = a + 1; b != draft.pieces.end(); ++b) {
      if ((a->pinned && b->pinned) || always_before(draft, *a, *b) || always_before(draft, *b, *a)) continue;
      const Count before = draft.formula.clause_count();
      draft.formula.require({-draft.together(*a, *b), draft.before(*a, *b, 0), draft.before(*b, *a, 0),
                             draft.before(*a, *b, 1), draft.before(*b, *a, 1)});
      if (!budget.spend(50 * (draft.formula.clause_count() - before))) return false;
    }
  }
  return true;
}

// Two pieces that overlap both cover the point of their larger x and their larger y, so cells there are enough.
bool keep_apart_by_cells(Draft& draft, Budget& budget) {
  std::array<std::vector<Length>, 2> grid;
  for (int axis = 0; axis < 2; ++axis) {
    for (const PieceVariables& piece : draft.pieces) {
      std::ranges::copy(draft.coordinates.span(piece.at[axis]).positions, std::back_inserter(grid[axis]));
    }
    std::ranges::sort(grid[axis]);
    grid[axis].erase(std::unique(grid[axis].begin(), grid[axis].end()), grid[axis].end());
  }
  std::vector<Cells> covers(draft.pieces.size());
  for (int a = 0; a < size_of(covers); ++a) {
    if (!cover_cells(draft, draft.pieces[a], grid, covers[a], budget)) return false;
    for (int b = 0; b < a; ++b) {
      const Literal together = draft.together(draft.pieces[b], draft.pieces[a]);
      for (const auto& [cell, covered] : covers[a]) {
        if (const auto other = covers[b].find(cell); other != covers[b].end())
          draft.formula.require({-together, -covered, -other->second});
      }
    }
  }
  return true;
}

}  // namespace snug
