#include "encodings/rectangles/parts.hpp"

namespace snug {
namespace {

/// `b` starts where `a` ends along `axis`, and the two meet on the other axis too.
Literal touches(Draft& draft, const PieceVariables& a, const PieceVariables& b, int axis) {
  Coordinates& coordinates = draft.coordinates;
  const Literal literal = draft.formula.boolean("{}.touches.{}.{}", a.name, b.name, axis == 0 ? "x" : "y");
  const auto starts_within = [&](int first, int second) {
    coordinates.for_each_extent(first, [&](Literal unless, Length extent) {
      coordinates.separate({-literal, unless}, second, -extent, first);
    });
  };
  coordinates.precede(literal, a.at[axis], b.at[axis]);
  starts_within(a.at[axis], b.at[axis]);
  for (const auto& [first, second] :
       {std::pair{a.at[1 - axis], b.at[1 - axis]}, std::pair{b.at[1 - axis], a.at[1 - axis]}}) {
    if (draft.switches.touching == Touching::Corner) coordinates.separate({-literal, kFalse}, first, 0, second);
    starts_within(first, second);
  }
  for (int nest = 0; nest < size_of(a.nest); ++nest) draft.formula.require({-literal, -a.nest[nest], b.nest[nest]});
  draft.formula.require({-literal, a.present});
  return literal;
}

}  // namespace

void require_touching(Draft& draft) {
  std::vector<std::vector<Literal>> clauses;
  for (const PieceVariables& piece : draft.pieces) {
    // A piece that is alone in its nest has nothing to touch; it lies at the origin.
    const Literal at_origin = draft.formula.helper();
    for (const int coordinate : piece.at)
      draft.formula.require({-at_origin, draft.coordinates.starts_by(coordinate, 0)});
    clauses.push_back({-piece.present, at_origin});
  }
  for (int a = 0; a < size_of(clauses); ++a) {
    for (int b = 0; b < size_of(clauses); ++b) {
      for (int axis = 0; axis < 2 && a != b; ++axis) {
        clauses[a].push_back(clauses[b].emplace_back(touches(draft, draft.pieces[a], draft.pieces[b], axis)));
      }
    }
  }
  for (const std::vector<Literal>& clause : clauses) draft.formula.require(clause);
}

}  // namespace snug
