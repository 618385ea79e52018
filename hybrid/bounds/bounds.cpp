#include "hybrid/bounds/bounds.hpp"

#include <algorithm>
#include <cmath>

#include "hybrid/bounds/area.hpp"
#include "instances/invariant.hpp"

namespace snug {
namespace {

/// No line across the roll holds more than a scale's capacity, so the length is at least the scaled area over that.
Length length_bound(const Problem& problem, const Scales& scales) {
  Length length = problem.tallest(&Ways::least_height);
  for (const Scale& scale : scales.x) {
    length =
        std::max(length, static_cast<Length>(ceil_div<Wide>(scaled_area(problem, scale, scales.y[0]), scale.capacity)));
  }
  // The length of a layout that is pushed down is a sum of heights.
  const auto sums = reachable_sums(problem.kinds, Axis::Y, length + problem.tallest(&Ways::most_height), 3000);
  return sums && sums->back() >= length ? *std::ranges::lower_bound(*sums, length) : length;
}

Wide value_bound(const Problem& problem, const Scale& x, const Scale& y) {
  std::vector<Demand> demands;
  demands.reserve(problem.kinds.size());
  for (const Kind& kind : problem.kinds)
    demands.push_back({scaled_area(size_of(demands), x, y), kind.count, kind.value});
  return most_value(demands, static_cast<long double>(Wide{x.capacity} * y.capacity) * problem.nests);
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

// Under any pair of conservative scales, the items of one nest have at most the scaled area of its frame.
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
  SNUG_INVARIANT(!problem.constrained() && !problem.features.has(Feature::Outlines));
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
  // The nests of a roll, laid end to end, are one layout of their total length.
  const Length length = length_bound(problem, scales);
  nests = std::max(nests, ceil_div(length, problem.frame.height));
  return problem.per_nest * nests + problem.per_length * length;
}

Problem shrunk(Problem problem, const Techniques& techniques) {
  if (techniques.shrink_frame) problem.frame = useful_frame(problem);
  return problem;
}

void raise_bar_bound(Incumbent& best, const Techniques& techniques, Budget& budget) {
  const Problem problem = shrunk(best.problem(), techniques);
  Scales scales(problem, techniques);
  budget.within(1000 * kMilli, [&](Budget& slice) { scales.add_bar_scales(problem, slice); });
  best.raise_bound(cost_bound(problem, scales), {Source::Kind::Bound, "a linear program"});
}

}  // namespace snug
