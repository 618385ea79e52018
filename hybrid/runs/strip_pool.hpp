#pragma once

#include <map>

#include "hybrid/runs/greedy_strips.hpp"
#include "instances/runtime/method.hpp"

namespace snug {

struct Strip {
  Nest nest;
  Length height = 0;
  std::vector<Batch> contents;

  [[nodiscard]] double worth(std::span<const double> prices) const;
};

/// Every strip that a print run has thought of. Indexes stay valid.
class StripPool {
 public:
  StripPool(const Problem& problem, Length highest) : problem_(problem), highest_(highest) {}

  [[nodiscard]] const Strip& operator[](int index) const { return strips_[index]; }
  [[nodiscard]] int size() const { return size_of(strips_); }

  /// Returns the index of the strip, or of a known one with the same items and height.
  int add(Nest nest);
  /// The strip without `count` copies of a kind, or -1 if nothing is left.
  int without(int index, int kind, Count count);

  /// For each height, the dearest strip of stacks side by side, by two nested knapsacks.
  std::vector<int> price_by_knapsack(std::span<const double> prices, Budget& budget);
  /// Asks the best-coverage encoding for a strip that beats the given one within its height.
  std::optional<int> price_by_z3(int index, std::span<const double> prices, const Setup& setup, Budget& budget);

 private:
  [[nodiscard]] std::vector<Length> promising_heights(std::span<const Placement> shapes) const;

  const Problem& problem_;
  Length highest_;
  std::vector<Strip> strips_;
  std::map<std::pair<Length, std::vector<Batch>>, int> known_;
};

/// Prices as whole numbers, for a knapsack.
inline Count whole_price(double price) { return static_cast<Count>(price * (1 << 30)); }

}  // namespace snug
