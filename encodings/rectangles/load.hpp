#pragma once

#include "encodings/rectangles/parts.hpp"

namespace snug {

/// Whether a piece is counted, and whether it is counted and lies the way `way`.
struct Presence {
  int kind = 0;
  Literal counted = kFalse, that_way = kFalse;
  int way = 0;
};

/// The pieces that may be in one nest, or across one line.
using Presences = std::vector<Presence>;

/// A part of an axis within which no piece can start or end.
struct Lane {
  Length from = 0, length = 0;
};

/// A sum of literals with weights of either sign and of any size. Large weights are rounded so that a limit on the sum
/// only gets weaker, which is good enough for a lemma.
class Weighing {
 public:
  Weighing() = default;
  /// What the load weighs, if `weight(kind, way)` is what one piece does.
  template <class Weigh>
  Weighing(const Presences& load, const Weigh& weight) {
    for (const Presence& piece : load) {
      const Wide otherwise = weight(piece.kind, 1 - piece.way);
      add(piece.counted, otherwise);
      add(piece.that_way, weight(piece.kind, piece.way) - otherwise);
    }
  }

  void add(Literal literal, Wide weight);
  void require_at_least(Formula& formula, Literal guard, Wide least) const;
  void require_at_most(Formula& formula, Literal guard, Wide most) const;

 private:
  std::vector<Formula::Weight> weights_;  // all above 0
  Wide least_ = 0;                        // the sum if no literal holds
};

Presences load_of_nest(Draft& draft, int nest);
/// The pieces of a nest that cover `position` along the axis.
Presences load_of_line(Draft& draft, int nest, int axis, Length position);
/// At most `most` lanes of the axis up to `whole`, evenly spread.
std::vector<Lane> lanes(const Draft& draft, int axis, Length whole, Count most);

}  // namespace snug
