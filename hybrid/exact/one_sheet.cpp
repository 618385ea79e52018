#include "hybrid/exact/one_sheet.hpp"

#include <numeric>

#include "fallback/search/greedy.hpp"
#include "hybrid/exact/one_axis.hpp"

namespace snug {
namespace {

constexpr Work kFirstTry = 300 * kMicro;
constexpr Count kFewItems = 8;

Answer sweep(const Problem& problem, const Scales& scales, Axis axis, const Techniques& techniques, Budget& budget) {
  if (!suits_one_axis(problem)) return {};
  if (axis == Axis::Y) return search_one_axis(problem, scales.x, techniques, budget);
  Answer answer = search_one_axis(problem.transposed(), scales.y, techniques, budget);
  answer.layout = transposed(std::move(answer.layout));
  return answer;
}

Answer decide_core_along(const Problem& problem, Axis axis, const Techniques& techniques, Budget& budget) {
  const Problem tight = shrunk(problem, techniques);
  Scales scales(tight, techniques);
  budget.spend(scales.work());
  if (nests_bound(tight, scales) > 1) return {Verdict::CannotFit};
  if (techniques.bar_lp) {
    Answer answer =
        budget.within(kFirstTry, [&](Budget& slice) { return sweep(tight, scales, axis, techniques, slice); });
    if (answer.verdict != Verdict::GaveUp) return answer;
    const bool up = axis == Axis::Y;
    auto scale = bar_scale(tight, up ? Axis::X : Axis::Y, up ? scales.y[0] : scales.x[0], budget);
    if (scale) (up ? scales.x : scales.y).push_back(std::move(*scale));
  }
  return sweep(tight, scales, axis, techniques, budget);
}

Answer decide_core(const Problem& problem, const Techniques& techniques, Budget& budget) {
  if (problem.area() > problem.frame.area()) return {Verdict::CannotFit};
  // A few items are searched through faster than any bound is set up.
  if (problem.copies() <= kFewItems && suits_one_axis(problem)) {
    Answer answer = budget.within(kFirstTry / 5, [&](Budget& slice) {
      return search_one_axis(problem, std::array{true_scale(problem, Axis::X)}, techniques, slice);
    });
    if (answer.verdict != Verdict::GaveUp) return answer;
  }
  const Problem tight = shrunk(problem, techniques);
  Scales scales(tight, techniques);
  budget.spend(scales.work());
  if (nests_bound(tight, scales) > 1) return {Verdict::CannotFit};
  Incumbent greedy(tight);
  pack_greedily(greedy, budget, "");
  if (greedy.has_layout()) return {Verdict::Fits, greedy.layout()};
  for (Work work = kFirstTry; budget.spend(0) && suits_one_axis(tight); work *= 4) {
    if (work == 16 * kFirstTry && techniques.bar_lp) {
      scales.add_bar_scales(tight, budget);
      if (nests_bound(tight, scales) > 1) return {Verdict::CannotFit};
    }
    for (const Axis axis : {Axis::Y, Axis::X}) {
      Answer answer = budget.within(work, [&](Budget& slice) { return sweep(tight, scales, axis, techniques, slice); });
      if (answer.verdict != Verdict::GaveUp) return answer;
    }
    if (work > kUnlimited / 8) break;
  }
  return {};
}

/// A kind that leaves no room for any copy beside it along the axis, whichever way it lies.
std::optional<int> spanning_kind(const Problem& problem, Axis axis) {
  const auto least = [&](const Kind& kind) {
    return axis == Axis::X ? kind.ways.least_width() : kind.ways.least_height();
  };
  const Kind& thinnest = *std::ranges::min_element(problem.kinds, {}, least);
  const auto kind = std::ranges::find_if(
      problem.kinds, [&](const Kind& wide) { return least(wide) + least(thinnest) > extent(problem.frame, axis); });
  return kind != problem.kinds.end() ? std::optional(static_cast<int>(kind - problem.kinds.begin())) : std::nullopt;
}

/// Such a copy has a band of the frame to itself, which can move to the edge. So only the rest needs deciding.
template <class Decide>
Answer without_spanning(Problem problem, const Techniques& techniques, const Decide& decide) {
  std::vector<int> origin(problem.kinds.size());
  std::iota(origin.begin(), origin.end(), 0);
  std::vector<Placement> bands;
  Point corner;  // of what the bands leave
  while (techniques.shrink_frame && !problem.kinds.empty()) {
    const Axis axis = spanning_kind(problem, Axis::X) ? Axis::X : Axis::Y;
    const std::optional<int> kind = spanning_kind(problem, axis);
    if (!kind) break;
    const Size size =
        std::ranges::min(problem.kinds[*kind].ways, {}, [&](Size way) { return extent(way, other_axis(axis)); });
    Length& end = axis == Axis::X ? problem.frame.height : problem.frame.width;
    for (Count copy = 0; copy < problem.kinds[*kind].count; ++copy) {
      end -= extent(size, other_axis(axis));
      if (end < 0) return {Verdict::CannotFit};
      bands.push_back({origin[*kind], corner.x, corner.y, size.width, size.height});
      (axis == Axis::X ? corner.y : corner.x) += extent(size, other_axis(axis));
    }
    problem.kinds.erase(problem.kinds.begin() + *kind);
    origin.erase(origin.begin() + *kind);
    problem.given.clear();
    for (Kind& other : problem.kinds) {
      other.ways = other.ways.within(problem.frame);
      if (other.ways.empty()) return {Verdict::CannotFit};
    }
  }
  Answer answer = problem.kinds.empty() ? Answer{Verdict::Fits, Layout(1)} : decide(problem);
  if (answer.verdict != Verdict::Fits) return answer;
  answer.layout = restored(std::move(answer.layout), origin);
  for (Placement& placed : answer.layout.front().placements) {
    placed.x += corner.x;
    placed.y += corner.y;
  }
  std::ranges::copy(bands, std::back_inserter(answer.layout.front().placements));
  return answer;
}

}  // namespace

Answer decide_along(const Problem& problem, Axis axis, const Techniques& techniques, Budget& budget) {
  return without_spanning(problem, techniques,
                          [&](const Problem& rest) { return decide_core_along(rest, axis, techniques, budget); });
}

Answer decide_one_sheet(const Problem& problem, const Techniques& techniques, Budget& budget) {
  return without_spanning(problem, techniques,
                          [&](const Problem& rest) { return decide_core(rest, techniques, budget); });
}

}  // namespace snug
