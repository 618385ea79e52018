#pragma once

#include <memory>
#include <span>
#include <vector>

#include "instances/numbers.hpp"
#include "instances/runtime/budget.hpp"

class ClpSimplex;

namespace snug {

/// The cheapest mix of columns that meets every demand, by Clp. It is solved in doubles, so it may steer a search,
/// and proves nothing by itself.
class CoveringLp {
 public:
  struct Entry {
    int row;
    double amount;

    auto operator<=>(const Entry&) const = default;
  };

  explicit CoveringLp(std::span<const double> demands);
  ~CoveringLp();

  void allow(int column, bool allowed);
  void set_demand(int row, double demand);
  /// Starts from the last solution. Says whether it reached an optimum.
  bool solve(Budget& budget);

  [[nodiscard]] double cost() const;
  [[nodiscard]] std::span<const double> amounts() const;
  [[nodiscard]] std::span<const double> prices() const;

 protected:
  void add_column(double cost, std::span<const Entry> entries);
  void remove_columns(std::span<const int> columns);

 private:
  std::unique_ptr<ClpSimplex> simplex_;
  std::vector<double> new_costs_, new_amounts_;
  std::vector<int> new_starts_{0}, new_rows_;
  bool bounds_changed_ = true;
};

}  // namespace snug
