#include "hybrid/bounds/strip_scales.hpp"

#include <algorithm>

#include "hybrid/columns/knapsack.hpp"

namespace snug {
namespace {

/// A smaller excess is not worth another row in a linear program.
constexpr double kOverfull = 1.0005;
constexpr Length kLongestInStripScale = 1 << 20;

}  // namespace

StripScales::StripScales(std::vector<Size> shapes, Size frame, Budget& budget)
    : shapes_(std::move(shapes)), frame_(frame) {
  const Problem problem = as_problem(std::vector<double>(shapes_.size()), frame.height);
  for (const Axis axis : {Axis::X, Axis::Y}) {
    const Scale plain = true_scale(problem, axis);
    add(axis, plain, budget);
    // Each item counts how often it holds one shape's length.
    for (const Size unit : shapes_) {
      Scale counting = plain;
      for (auto& lengths : counting.lengths) lengths[0] /= extent(unit, axis);
      add(axis, counting, budget);
    }
  }
}

std::vector<Length> StripScales::heights() const {
  std::vector<Length> sums;
  for (Length height = 1; height <= frame_.height; ++height) {
    if (static_cast<Length>(along_.capacities[height][0]) == height) sums.push_back(height);
  }
  return sums;
}

Wide StripScales::area(ScalePair pair, int shape) const {
  return Wide{static_cast<Count>(across_.lengths[shape][pair.across])} *
         static_cast<Count>(along_.lengths[shape][pair.along]);
}

Wide StripScales::capacity(ScalePair pair, Length height) const {
  return Wide{static_cast<Count>(across_.capacities.back()[pair.across])} *
         static_cast<Count>(along_.capacities[height][pair.along]);
}

// A shape may count as much as the best row that fits within its own length, since that row could take its place.
int StripScales::add(Axis axis, const Scale& scale, Budget& budget) {
  const Length grain = std::ranges::max(scale.lengths)[0] / kLongestInStripScale + 1;
  std::vector<Good> goods;
  goods.reserve(shapes_.size());
  for (const Size shape : shapes_)
    goods.push_back({{extent(shape, axis)}, {scale.lengths[goods.size()][0] / grain}, kUnboundedCount});
  const Length room = extent(frame_, axis);
  const Knapsack rows(goods, room);
  budget.spend(rows.work() + 20 * room);
  std::vector<Count> lengths;
  lengths.reserve(shapes_.size());
  for (const Size shape : shapes_) lengths.push_back(rows.best(extent(shape, axis)));
  Family& scales = axis == Axis::X ? across_ : along_;
  scales.lengths.resize(shapes_.size());
  // Every strip spans the width, so there is one room across.
  scales.capacities.resize(axis == Axis::X ? 1 : room + 1);
  const auto [known, fresh] = known_.try_emplace({axis, lengths}, size_of(scales.lengths[0]));
  if (!fresh) return known->second;
  for (int shape = 0; shape < size_of(shapes_); ++shape)
    scales.lengths[shape].push_back(static_cast<double>(lengths[shape]));
  for (int below = 0; below < size_of(scales.capacities); ++below)
    scales.capacities.rbegin()[below].push_back(static_cast<double>(rows.best(room - below)));
  return known->second;
}

Scale StripScales::scale(Axis axis, int index, Length height) const {
  Scale scale{static_cast<Length>(family(axis).capacities[axis == Axis::X ? 0 : height][index]), {}};
  for (const std::vector<double>& lengths : family(axis).lengths)
    scale.lengths.push_back({static_cast<Length>(lengths[index]), static_cast<Length>(lengths[index])});
  return scale;
}

// Every shape that fits gets a few copies, so that the scales which are made for this problem give it a length too.
Problem StripScales::as_problem(std::span<const double> copies, Length height) const {
  constexpr double kWeight = 100'000;
  Problem problem{{Goal::Fit, {frame_.width, height}}};
  for (const Size shape : shapes_) {
    const Count few = std::max(frame_.width / shape.width, height / shape.height);
    const auto many = static_cast<Count>(copies[problem.kinds.size()] * kWeight);
    problem.kinds.push_back(
        {{shape.height <= height ? shape : problem.frame}, shape.height <= height ? few + many : 0});
  }
  return problem;
}

/// The pair with its scale along `axis` replaced by the one under which the copies fill most of the strip.
StripScales::Filling StripScales::with_best(Axis axis, ScalePair pair, std::span<const double> copies, Length height,
                                            Budget& budget) const {
  const bool across = axis == Axis::X;
  const Family& kept = family(other_axis(axis));
  const int partner = across ? pair.along : pair.across;
  const double room = std::max(1.0, kept.capacities[across ? height : 0][partner]);
  const std::vector<double>& capacities = family(axis).capacities[across ? 0 : height];
  std::vector<double> sums(capacities.size());
  Work work = 60 + 2 * size_of(sums) + size_of(copies);
  for (int shape = 0; shape < size_of(copies); ++shape) {
    if (copies[shape] <= 0) continue;
    const double weight = copies[shape] * kept.lengths[shape][partner] / room;
    const std::vector<double>& lengths = family(axis).lengths[shape];
    for (std::size_t index = 0; index < sums.size(); ++index) sums[index] += weight * lengths[index];
    work += size_of(sums) / 3;
  }
  budget.spend(work);
  Filling best{0, pair};
  for (int index = 0; index < size_of(sums); ++index) {
    if (sums[index] <= best.share * capacities[index] || capacities[index] == 0) continue;
    best.share = sums[index] / capacities[index];
    (across ? best.pair.across : best.pair.along) = index;
  }
  return best;
}

StripScales::Filling StripScales::fullest(std::span<const double> copies, Length height, Budget& budget) const {
  Filling best;
  const auto climb = [&](Axis first, ScalePair start) {
    const ScalePair half = with_best(first, start, copies, height, budget).pair;
    const Filling filling = with_best(other_axis(first), half, copies, height, budget);
    if (filling.share > best.share) best = filling;
  };
  climb(Axis::X, {});
  climb(Axis::Y, {});
  const auto learnt = learnt_.find(height);
  if (learnt == learnt_.end()) return best;
  for (const ScalePair pair : learnt->second) {
    if (best.share <= kOverfull) climb(Axis::X, pair);
  }
  return best;
}

std::optional<ScalePair> StripScales::overfilled(std::span<const double> copies, Length height, Budget& budget) const {
  const Filling best = fullest(copies, height, budget);
  return best.share > kOverfull ? std::optional(best.pair) : std::nullopt;
}

bool StripScales::learn(std::span<const double> copies, Length height, Budget& budget) {
  const auto keep = [&](const Filling& filling) {
    if (filling.share > kOverfull) learnt_[height].push_back(filling.pair);
    return filling.share > kOverfull;
  };
  Filling best;
  for (int along = 0; along < size_of(along_.lengths[0]); ++along) {
    const Filling filling = with_best(Axis::X, {0, along}, copies, height, budget);
    if (filling.share > best.share) best = filling;
  }
  if (keep(best)) return true;
  // Each axis in turn gets the best scale for the other's, from the true scales and from the best known pair.
  const Problem problem = as_problem(copies, height);
  for (auto [axis, pair] : {std::pair{Axis::X, best.pair}, {Axis::Y, {}}, {Axis::X, {}}}) {
    Filling filling;
    for (int turn = 0; turn < 2; ++turn, axis = other_axis(axis)) {
      const Scale other = scale(other_axis(axis), axis == Axis::X ? pair.along : pair.across, height);
      if (const auto found = bar_scale(problem, axis, other, budget)) add(axis, *found, budget);
      filling = with_best(axis, pair, copies, height, budget);
      pair = filling.pair;
    }
    if (keep(filling)) return true;
  }
  return false;
}

}  // namespace snug
