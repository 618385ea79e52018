#pragma once

#include <memory>
#include <set>

#include "instances/model/problem.hpp"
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

/// A covering program that grows by the columns that its prices call for (Gilmore and Gomory 1961). `Column` is what a
/// column stands for: a row of items, a bin, a nest. Pricing is the caller's.
template <class Column>
class ColumnGeneration : public CoveringLp {
 public:
  using CoveringLp::CoveringLp;

  /// Says whether it is new: no other has the same cost and entries.
  bool add(Column column, double cost, std::vector<Entry> entries) {
    const auto [known, fresh] = known_.emplace(cost, std::move(entries));
    if (!fresh) return false;
    add_column(cost, known->second);
    columns_.emplace_back(std::move(column), known);
    return true;
  }

  /// Each of them must have been in a solved program.
  void remove(std::vector<int> columns) {
    std::ranges::sort(columns, std::greater());
    remove_columns(columns);
    for (const int index : columns) {
      known_.erase(columns_[index].second);
      columns_.erase(columns_.begin() + index);
    }
  }

  /// Solves, and hands the prices to `price`, which adds columns and says whether to go on. The last solution stays
  /// readable. False if Clp has failed.
  template <class Price>
  bool generate(Budget& budget, const Price& price) {
    while (solve(budget)) {
      if (!price(prices()) || !budget.spend(kMicro)) return true;
    }
    return false;
  }

  [[nodiscard]] int size() const { return size_of(columns_); }
  [[nodiscard]] const Column& operator[](int index) const { return columns_[index].first; }

 private:
  using Known = std::set<std::pair<double, std::vector<Entry>>>;

  Known known_;
  std::vector<std::pair<Column, Known::iterator>> columns_;
};

/// So many copies of each row's item.
inline std::vector<CoveringLp::Entry> entries_of(std::span<const Batch> contents) {
  std::vector<CoveringLp::Entry> entries;
  entries.reserve(contents.size() + 1);
  for (const Batch batch : contents) entries.push_back({batch.kind, static_cast<double>(batch.count)});
  return entries;
}

}  // namespace snug
