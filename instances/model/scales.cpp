#include "instances/model/scales.hpp"

#include <algorithm>

namespace snug {
namespace {

constexpr Length kLongestScaled = 2'000'000'000'000'000;

/// The sizes up to half the capacity, evenly thinned out to `most`.
std::vector<Length> thresholds(const Scale& scale, int most) {
  std::vector<Length> all;
  for (const auto& lengths : scale.lengths) {
    for (const Length length : lengths)
      all.push_back(2 * length <= scale.capacity ? length : scale.capacity - length + 1);
  }
  std::erase_if(all, [&](Length length) { return 2 * length > scale.capacity || length < 2; });
  std::ranges::sort(all);
  all.erase(std::unique(all.begin(), all.end()), all.end());
  if (size_of(all) <= most) return all;
  std::vector<Length> some(most);
  for (int i = 0; i < most; ++i) some[i] = all[(i + 1) * all.size() / most - 1];
  return some;
}

}  // namespace

Scale true_scale(const Problem& problem, Axis axis) {
  Scale scale{extent(problem.frame, axis), {}};
  scale.lengths.reserve(problem.kinds.size());
  for (const Kind& kind : problem.kinds)
    scale.lengths.push_back({extent(kind.ways[0], axis), extent(kind.ways.back(), axis)});
  return scale;
}

std::vector<Scale> dual_feasible_scales(const Problem& problem, Axis axis, int most) {
  const Scale plain = true_scale(problem, axis);
  const Length whole = plain.capacity;
  std::vector<Scale> scales{plain};
  if (whole > kLongestScaled) return scales;
  const auto add = [&](Scale scale) {
    if (std::ranges::find(scales, scale) == scales.end()) scales.push_back(std::move(scale));
  };
  // Each function keeps any lengths that add up to at most the frame within its image of the frame.
  // Fekete and Schepers: round down to a multiple of a (k + 1)-th of the frame, which then counts as a k-th.
  for (Length k = 1; k <= std::min(most, 5); ++k) {
    add(mapped(plain, [&](Length x) { return (k + 1) * x % whole == 0 ? k * x : (k + 1) * x / whole * whole; }));
  }
  for (const Length k : thresholds(plain, most)) {
    // What leaves less than k beside it counts as the whole frame, and what is less than k as nothing.
    add(mapped(plain, [&](Length x) { return x > whole - k ? whole : x < k ? 0 : x; }));
    // Carlier, Clautiaux and Moukrim: a small item counts the k's that it holds, a large one those that it displaces.
    add(mapped(plain, [&](Length x) {
      return 2 * x > whole ? 2 * (whole / k - (whole - x) / k) : 2 * x == whole ? whole / k : 2 * (x / k);
    }));
  }
  return scales;
}

Wide scaled_area(int kind, const Scale& a, const Scale& b) {
  return std::min(Wide{a.lengths[kind][0]} * b.lengths[kind][0], Wide{a.lengths[kind][1]} * b.lengths[kind][1]);
}

Wide scaled_area(const Problem& problem, const Scale& a, const Scale& b) {
  Wide area = 0;
  for (int kind = 0; kind < size_of(problem.kinds); ++kind) {
    Wide all = 0;
    // Too little is safe, as it only weakens a bound.
    if (!__builtin_mul_overflow(scaled_area(kind, a, b), problem.kinds[kind].count, &all) && all < kImpossible - area)
      area += all;
  }
  return area;
}

}  // namespace snug
