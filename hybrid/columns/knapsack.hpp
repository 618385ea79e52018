#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "instances/numbers.hpp"
#include "instances/runtime/budget.hpp"

namespace snug {

/// Up to `most` copies in all, each in either of two forms. A form without value is never taken.
struct Good {
  std::array<Length, 2> sizes{};
  std::array<Count, 2> values{};
  Count most = 0;
};

/// The bounded knapsack problem for every capacity at once, exactly, in whole numbers.
class Knapsack {
 public:
  /// Callers scale larger capacities down to this.
  static constexpr Length kLargest = 12'000;

  using Choice = std::vector<std::array<Count, 2>>;

  Knapsack(std::span<const Good> goods, Length capacity);

  [[nodiscard]] Count best(Length room) const { return best_[room]; }
  /// How many of each form of each good give `best(room)`.
  [[nodiscard]] Choice choice(Length room) const;
  /// Pricing for a column generation: the best choice, and then the best around one copy of each form, by falling value
  /// while that is above `least`. It ends once `take` has said yes to `most` of them, and returns how many it did.
  int offer_choices(std::span<const Good> goods, Count least, int most,
                    const std::function<bool(const Choice&)>& take) const;
  [[nodiscard]] Work work() const { return 500 + static_cast<Work>(taken_.size()) * 3 / 2; }

 private:
  struct Stage {
    int good;
    Count copies;
    std::array<Length, 2> sizes;
    bool repeats;
  };

  void add_stage(const Stage& stage, std::array<Count, 2> values);

  int goods_;
  std::vector<Count> best_, before_;
  std::vector<Stage> stages_;
  std::vector<std::uint8_t> taken_;  // for each stage and room: 0, or 1 + the form
};

}  // namespace snug
