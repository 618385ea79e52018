#include "hybrid/bounds/bounds.hpp"

#include <algorithm>
#include <cmath>

#include "hybrid/bounds/heights.hpp"

namespace snug {
namespace {

Length length_bound(const Problem& problem, const Scales& scales) {
  Length length = tallest_lying(problem);
  for (const Scale& scale : scales.x) {
    length =
        std::max(length, static_cast<Length>(ceil_div<Wide>(scaled_area(problem, scale, scales.y[0]), scale.capacity)));
  }
  // The length of a layout that is pushed down is a sum of heights.
  const auto sums = reachable_sums(problem.kinds, Axis::Y, length + tallest_standing(problem), 3000);
  return sums && sums->back() >= length ? *std::ranges::lower_bound(*sums, length) : length;
}

/// For any price of area, no selection is worth more than the frames at that price plus each item's gain over it.
/// The price of the first item that no longer fits is the best, and any is valid, so doubles may choose it.
Wide value_bound(const Problem& problem, const Scale& x, const Scale& y) {
  const long double room = static_cast<long double>(Wide{x.capacity} * y.capacity) * problem.nests;
  std::vector<std::pair<long double, int>> by_density;
  for (int kind = 0; kind < size_of(problem.kinds); ++kind) {
    const auto area = static_cast<long double>(scaled_area(kind, x, y));
    by_density.emplace_back(area > 0 ? static_cast<long double>(problem.kinds[kind].value) / area : INFINITY, kind);
  }
  std::ranges::sort(by_density, std::greater());
  long double used = 0;
  Wide value = 0;
  for (const auto& [density, kind] : by_density) {
    const long double area = static_cast<long double>(scaled_area(kind, x, y)) * problem.kinds[kind].count;
    if (used + area > room) {
      constexpr long double kRounding = 1e-12L;
      return value + static_cast<Wide>(density * (room - used + room * kRounding) +
                                       static_cast<long double>(value) * kRounding);
    }
    used += area;
    value += problem.kinds[kind].value * problem.kinds[kind].count;
  }
  return value;
}

}  // namespace

Scales::Scales(const Problem& problem, const Techniques& techniques) {
  const int pairs = (problem.goal == Goal::Value ? 20'000 : 150'000) / size_of(problem.kinds);
  const int most = std::clamp(static_cast<int>(std::sqrt(pairs) / 2) - 2, 1, 40);
  x = quick_scales(problem, Axis::X, techniques, most);
  y = quick_scales(problem, Axis::Y, techniques, problem.trims_nests() ? 1 : most);
}

void Scales::add_bar_scales(const Problem& problem, Budget& budget) {
  const auto add = [&](Axis axis, const Scale& other) {
    auto scale = bar_scale(problem, axis, other, budget);
    if (scale) (axis == Axis::X ? x : y).push_back(std::move(*scale));
  };
  add(Axis::X, y.front());
  if (problem.trims_nests()) return;
  const Scale first_x = x.back();
  add(Axis::Y, x.front());
  add(Axis::X, y.back());
  add(Axis::Y, first_x);
}

Count nests_bound(const Problem& problem, const Scales& scales) {
  Wide nests = 1;
  for (const Scale& x : scales.x) {
    for (const Scale& y : scales.y) {
      const Wide area = scaled_area(problem, x, y);
      const Wide frame = Wide{x.capacity} * y.capacity;
      if (area > frame) nests = std::max(nests, ceil_div(area, frame));
    }
  }
  return static_cast<Count>(nests);
}

Cost cost_bound(const Problem& problem, const Scales& scales) {
  if (problem.goal == Goal::Value) {
    Wide value = kImpossible;
    for (const Scale& x : scales.x) {
      for (const Scale& y : scales.y) value = std::min(value, value_bound(problem, x, y));
    }
    return -value;
  }
  Count nests = nests_bound(problem, scales);
  if (problem.goal == Goal::Fit) return nests > problem.nests ? kImpossible : 0;
  if (!problem.trims_nests()) return problem.per_nest * nests;
  const Length length = length_bound(problem, scales);
  nests = std::max(nests, ceil_div(length, problem.frame.height));
  return problem.per_nest * nests + problem.per_length * length;
}

Problem shrunk(Problem problem, const Techniques& techniques) {
  if (techniques.shrink_frame) problem.frame = useful_frame(problem);
  return problem;
}

void raise_simple_bound(Incumbent& best) {
  const Problem& problem = best.problem();
  Scales scales(problem, {.dual_feasible = false});
  best.raise_bound(cost_bound(problem, scales), "area");
  for (std::vector<Scale>* axis : {&scales.x, &scales.y}) {
    Scale wide{1, axis->front().lengths};
    for (auto& lengths : wide.lengths) {
      for (Length& length : lengths) length = length > axis->front().capacity / 2 ? 1 : 0;
    }
    axis->push_back(std::move(wide));
  }
  best.raise_bound(cost_bound(problem, scales), "wide items");
}

void raise_quick_bound(Incumbent& best, const Techniques& techniques, Budget& budget) {
  const Problem problem = shrunk(best.problem(), techniques);
  const Scales scales(problem, techniques);
  best.raise_bound(cost_bound(problem, scales), "dual feasible functions");
  budget.spend(scales.work());
}

void raise_bar_bound(Incumbent& best, const Techniques& techniques, Budget& budget) {
  const Problem problem = shrunk(best.problem(), techniques);
  Scales scales(problem, techniques);
  budget.within(1000 * kMilli, [&](Budget& slice) { scales.add_bar_scales(problem, slice); });
  best.raise_bound(cost_bound(problem, scales), "a linear program");
}

}  // namespace snug
