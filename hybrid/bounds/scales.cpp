#include "hybrid/bounds/scales.hpp"

#include <algorithm>
#include <variant>

#include "hybrid/columns/column_generation.hpp"
#include "hybrid/columns/knapsack.hpp"

namespace snug {
namespace {

class BarLp {
 public:
  BarLp(const Problem& problem, Axis axis, const Scale& other)
      : problem_(problem), other_(other), sizes_(true_scale(problem, axis)) {
    // Rounding down keeps every row of items a row. An item that rounds to nothing gets no price.
    const Length grain =
        ceil_div(sizes_.capacity, std::min<Length>(Knapsack::kLargest, 400'000 / size_of(problem.kinds)));
    sizes_ = mapped(sizes_, [&](Length length) { return length / grain; });
  }

  std::optional<Scale> solve(Budget& budget) {
    ColumnGeneration<std::monostate> lp(demands());
    const auto add_row = [&](std::vector<CoveringLp::Entry> entries) {
      if (fill()) entries.push_back({size_of(problem_.kinds), -1});
      return lp.add({}, fill() ? 0 : 1, std::move(entries));
    };
    if (fill()) add_omissions(lp);
    for (int kind = 0; kind < size_of(problem_.kinds); ++kind) {
      for (int way = 0; way < problem_.kinds[kind].ways.size() && priced(kind); ++way) {
        const Count copies = std::min(problem_.kinds[kind].count, sizes_.capacity / sizes_.lengths[kind][way]);
        add_row({{kind, rate(kind, way) * static_cast<double>(copies)}});
      }
    }
    std::optional<Scale> best;
    double highest = 0;
    if (!budget.spend(kMicro)) return best;
    lp.generate(budget, [&](std::span<const double> prices) {
      const double row_price = fill() ? prices.back() : 1;
      const std::vector<Good> goods = goods_at(prices.first(problem_.kinds.size()), std::max(row_price, 1e-9));
      const Knapsack knapsack(goods, sizes_.capacity);
      budget.spend(knapsack.work());
      // No row is worth more than the knapsack's best, so the prices are a conservative scale with that capacity.
      Scale scale{knapsack.best(sizes_.capacity), {}};
      if (scale.capacity == 0) return false;
      for (int kind = 0; kind < size_of(goods); ++kind)
        scale.lengths.push_back({goods[kind].values[0], goods[kind].values[problem_.kinds[kind].ways.size() - 1]});
      const double bound =
          static_cast<double>(scaled_area(problem_, scale, other_)) / static_cast<double>(scale.capacity);
      if (bound > highest || fill()) best = scale;
      highest = std::max(highest, bound);
      const auto add = [&](const Knapsack::Choice& counts) { return add_row(entries_of(counts)); };
      return static_cast<double>(scale.capacity) >= kUnit * (1 + 2e-6) &&
             knapsack.offer_choices(goods, static_cast<Count>(kUnit), 3 + size_of(goods) / 3, add) > 0;
    });
    return best;
  }

 private:
  static constexpr double kUnit = 1 << 24;

  /// A fill has only so many rows, and pays with their value for the copies that they leave out.
  [[nodiscard]] bool fill() const { return problem_.goal == Goal::Value; }

  void add_omissions(ColumnGeneration<std::monostate>& lp) const {
    std::vector<double> losses(problem_.kinds.size());
    for (int kind = 0; kind < size_of(losses); ++kind) {
      if (priced(kind))
        losses[kind] = static_cast<double>(problem_.kinds[kind].value) /
                       static_cast<double>(std::ranges::min(other_.lengths[kind]));
    }
    const double largest = std::max(1e-30, std::ranges::max(losses));
    for (int kind = 0; kind < size_of(losses); ++kind) lp.add({}, losses[kind] / largest, {{kind, 1}});
  }

  [[nodiscard]] bool priced(int kind) const {
    return std::ranges::min(other_.lengths[kind]) > 0 && std::ranges::min(sizes_.lengths[kind]) > 0;
  }
  /// How much of the kind's demand one row of this way meets.
  [[nodiscard]] double rate(int kind, int way) const {
    return static_cast<double>(std::ranges::min(other_.lengths[kind])) / static_cast<double>(other_.lengths[kind][way]);
  }

  [[nodiscard]] std::vector<double> demands() const {
    std::vector<double> demands(problem_.kinds.size());
    for (int kind = 0; kind < size_of(demands); ++kind) {
      if (priced(kind))
        demands[kind] = static_cast<double>(std::ranges::min(other_.lengths[kind])) *
                        static_cast<double>(problem_.kinds[kind].count);
    }
    const double largest = std::max(1.0, std::ranges::max(demands));
    if (fill()) demands.push_back(-static_cast<double>(other_.capacity) * static_cast<double>(problem_.nests));
    for (double& demand : demands) demand *= 100 / largest;
    return demands;
  }

  [[nodiscard]] std::vector<Good> goods_at(std::span<const double> prices, double row_price) const {
    std::vector<Good> goods;
    for (int kind = 0; kind < size_of(prices); ++kind) {
      Good& good = goods.emplace_back(Good{.most = problem_.kinds[kind].count});
      for (int way = 0; way < problem_.kinds[kind].ways.size() && priced(kind); ++way) {
        good.values[way] = static_cast<Count>(std::clamp(prices[kind] / row_price * rate(kind, way), 0.0, 1.0) * kUnit);
        if (good.values[way] > 0) good.sizes[way] = sizes_.lengths[kind][way];
      }
    }
    return goods;
  }

  [[nodiscard]] std::vector<CoveringLp::Entry> entries_of(const Knapsack::Choice& counts) const {
    std::vector<CoveringLp::Entry> entries;
    for (int kind = 0; kind < size_of(counts); ++kind) {
      if (counts[kind][0] + counts[kind][1] == 0) continue;
      entries.push_back({kind, rate(kind, 0) * static_cast<double>(counts[kind][0]) +
                                   rate(kind, 1) * static_cast<double>(counts[kind][1])});
    }
    return entries;
  }

  const Problem& problem_;
  const Scale& other_;
  Scale sizes_;
};

}  // namespace

std::vector<Scale> quick_scales(const Problem& problem, Axis axis, const Techniques& techniques, int most) {
  return techniques.dual_feasible ? dual_feasible_scales(problem, axis, most) : std::vector{true_scale(problem, axis)};
}

std::optional<Scale> bar_scale(const Problem& problem, Axis axis, const Scale& other, Budget& budget) {
  constexpr int kMostKinds = 250;
  if (size_of(problem.kinds) > kMostKinds) return std::nullopt;
  return BarLp(problem, axis, other).solve(budget);
}

}  // namespace snug
