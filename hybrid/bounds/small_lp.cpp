#include "hybrid/bounds/small_lp.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "instances/numbers.hpp"

namespace snug {
namespace {

constexpr double kSimplexNoise = 1e-9;
/// It has no rule against cycling, so it stops here.
constexpr int kMostPivots = 200;

}  // namespace

SmallLp::SmallLp(std::span<const double> prices) : size_(size_of(prices)), rows_(1), free_(prices.size()) {
  rows_[0].resize(size_ + 1);
  std::ranges::transform(prices, rows_[0].begin(), std::negate());
  std::iota(free_.begin(), free_.end(), 0);
}

int SmallLp::limit(std::span<const double> weights, double most) {
  std::vector<double> added(size_ + 1, most);
  for (int column = 0; column < size_; ++column) added[column] = free_[column] < size_ ? weights[free_[column]] : 0;
  for (int row = 1; row < size_of(rows_); ++row) {
    if (basic_[row] >= size_) continue;
    for (int column = 0; column <= size_; ++column) added[column] -= weights[basic_[row]] * rows_[row][column];
  }
  const int index = size_of(rows_) - 1;
  rows_.push_back(std::move(added));
  basic_.push_back(size_ + index);
  return index;
}

void SmallLp::solve(Budget& budget) {
  Work pivots = 1;
  while (pivots < kMostPivots && (restore_limit() || raise_worth())) ++pivots;
  budget.spend(300 + pivots * (size_of(rows_) + 4) * (size_ / 2 + 6));
}

/// A step of the dual simplex method, if a limit is broken.
bool SmallLp::restore_limit() {
  int row = 0;
  double worst = -kSimplexNoise;
  for (int other = 1; other < size_of(rows_); ++other) {
    if (rows_[other].back() >= worst) continue;
    worst = rows_[other].back();
    row = other;
  }
  int column = -1;
  const auto loss = [&](int index) { return rows_[0][index] / -rows_[row][index]; };
  for (int other = 0; other < size_ && row > 0; ++other) {
    if (rows_[row][other] < -kSimplexNoise && (column < 0 || loss(other) < loss(column))) column = other;
  }
  if (column >= 0) pivot(row, column);
  return column >= 0;
}

/// A step of the primal simplex method, if one gains.
bool SmallLp::raise_worth() {
  const auto column = static_cast<int>(std::min_element(rows_[0].begin(), rows_[0].end() - 1) - rows_[0].begin());
  if (rows_[0][column] >= -kSimplexNoise * kSimplexNoise) return false;
  int row = 0;
  const auto step = [&](int index) { return rows_[index].back() / rows_[index][column]; };
  for (int other = 1; other < size_of(rows_); ++other) {
    if (rows_[other][column] > kSimplexNoise && (row == 0 || step(other) < step(row))) row = other;
  }
  if (row > 0) pivot(row, column);
  return row > 0;
}

void SmallLp::pivot(int row, int column) {
  std::vector<double>& leaving = rows_[row];
  const double inverse = 1 / std::exchange(leaving[column], 1);
  for (double& entry : leaving) entry *= inverse;
  for (std::vector<double>& other : rows_) {
    if (&other == &leaving || other[column] == 0) continue;
    const double factor = std::exchange(other[column], 0);
    for (std::size_t index = 0; index < other.size(); ++index) other[index] -= factor * leaving[index];
  }
  std::swap(basic_[row], free_[column]);
}

std::vector<double> SmallLp::amounts() const {
  std::vector<double> amounts(size_);
  for (int row = 1; row < size_of(rows_); ++row) {
    if (basic_[row] < size_ && rows_[row].back() > kSimplexNoise) amounts[basic_[row]] = rows_[row].back();
  }
  return amounts;
}

std::vector<double> SmallLp::multipliers() const {
  std::vector<double> multipliers(rows_.size() - 1);
  for (int column = 0; column < size_; ++column) {
    if (free_[column] >= size_ && rows_[0][column] > 0) multipliers[free_[column] - size_] = rows_[0][column];
  }
  return multipliers;
}

}  // namespace snug
