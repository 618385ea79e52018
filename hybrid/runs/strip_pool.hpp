#pragma once

#include <map>

#include "instances/model/layout.hpp"
#include "instances/runtime/budget.hpp"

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
  [[nodiscard]] const Strip& operator[](int index) const { return strips_[index]; }
  [[nodiscard]] int size() const { return size_of(strips_); }

  /// Returns the index of the strip, or of a known one with the same items and height.
  int add(Nest nest);
  /// The strip without `count` copies of a kind, or -1 if nothing is left.
  int without(int index, int kind, Count count);

  /// The strips that are worth more than any lower one, from the lowest.
  [[nodiscard]] Layout dearest_strips(std::span<const double> prices, Budget& budget) const;
  /// The most that a strip of at most this height is worth.
  [[nodiscard]] double dearest(Length height, std::span<const double> prices) const;
  /// Strips for exactly these copies: again and again the one that they fill best, without the copies that are not
  /// wanted. Each kind must be in some strip.
  [[nodiscard]] Layout cover(const Problem& problem, std::vector<Count> wanted, Budget& budget) const;

 private:
  std::vector<Strip> strips_;
  std::map<std::pair<Length, std::vector<Batch>>, int> known_;
};

}  // namespace snug
