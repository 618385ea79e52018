#pragma once

#include <span>
#include <vector>

#include "instances/runtime/budget.hpp"

namespace snug {

/// The dearest amounts, none below 0, that keep within a few limits. A dense simplex takes microseconds for what Clp
/// needs a hundred to set up. It is solved in doubles, so it proves nothing by itself.
class SmallLp {
 public:
  explicit SmallLp(std::span<const double> prices);

  /// The amounts, each times its weight, may add up to `most`, which is not below 0. Returns the limit's index.
  int limit(std::span<const double> weights, double most);
  /// Starts from the last solution. Each amount that has a price must have a weight in some limit.
  void solve(Budget& budget);

  [[nodiscard]] std::vector<double> amounts() const;
  /// What one more unit of each limit would gain.
  [[nodiscard]] std::vector<double> multipliers() const;

 private:
  bool restore_limit();
  bool raise_worth();
  void pivot(int row, int column);

  int size_;
  /// A row for the prices and one for each limit. Each ends with its constant.
  std::vector<std::vector<double>> rows_;
  /// The variable of each row and of each column. The amounts come first, and then each limit's slack.
  std::vector<int> basic_{-1}, free_;
};

}  // namespace snug
