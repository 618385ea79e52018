#pragma once

#include "hybrid/columns/knapsack.hpp"
#include "instances/model/layout.hpp"

namespace snug {

/// Prices as whole numbers, for a knapsack.
inline Count whole_price(double price) { return static_cast<Count>(price * (1 << 30)); }

/// The ways of the kinds that have a price and are at most so high, from the lowest.
std::vector<Placement> priced_shapes(const Problem& problem, std::span<const double> prices, Length highest);

/// What strips can be put together from: for each shape's width, the dearest stack of each height. Each row of a stack
/// holds copies of one shape.
class Stacks {
 public:
  /// Widths are rounded up, so that the strip has at most `steps` of them.
  Stacks(const Problem& problem, Length highest, Length steps, std::span<const double> prices, Budget& budget);

  /// One or more of a shape on top of each other, in rising order.
  [[nodiscard]] std::vector<Length> promising_heights() const;
  /// The strip's width, in the steps that the goods count.
  [[nodiscard]] Length room() const { return room_; }
  /// The stacks of this height. One that is worth no more than a narrower one has no value.
  [[nodiscard]] std::vector<Good> goods(Length height) const;
  /// So many of each of those, side by side.
  [[nodiscard]] Nest strip(Length height, const Knapsack::Choice& counts) const;

 private:
  struct Stack {
    Length width;
    std::vector<Placement> rows;
    Knapsack knapsack;
  };

  void place(const Stack& stack, Length x, Length height, Nest& strip) const;

  std::vector<Placement> shapes_;
  Length highest_;
  Size grain_;
  Length room_;
  std::vector<Stack> stacks_;
};

}  // namespace snug
