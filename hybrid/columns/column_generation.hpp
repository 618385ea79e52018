#pragma once

#include <set>

#include "hybrid/columns/covering_lp.hpp"
#include "instances/model/problem.hpp"

namespace snug {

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
