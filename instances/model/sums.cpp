#include "instances/model/sums.hpp"

namespace snug {
namespace {

/// `sums` becomes its union with `base` moved up by `step`.
void add_shifted(std::vector<Length>& sums, const std::vector<Length>& base, Length step, Length limit,
                 std::vector<Length>& scratch) {
  scratch.clear();
  auto old = sums.begin();
  for (const Length sum : base) {
    if (sum + step > limit) break;
    while (old != sums.end() && *old < sum + step) scratch.push_back(*old++);
    if (old == sums.end() || *old != sum + step) scratch.push_back(sum + step);
  }
  scratch.insert(scratch.end(), old, sums.end());
  sums.swap(scratch);
}

}  // namespace

std::optional<std::vector<Length>> reachable_sums(const std::vector<Kind>& kinds, Axis axis, Length limit, int most,
                                                  int without) {
  std::vector<Length> sums{0};
  for (const Kind& kind : kinds) {
    if (!kind.at) continue;
    const Length edge = (axis == Axis::X ? kind.at->x : kind.at->y) + extent(kind.ways[0], axis);
    if (edge <= limit && std::ranges::count(sums, edge) == 0) sums.push_back(edge);
  }
  std::ranges::sort(sums);
  std::vector<Length> base;
  std::vector<Length> scratch;
  Count steps_left = Count{most} * 200;
  for (int index = 0; index < size_of(kinds) && size_of(sums) <= limit; ++index) {
    const Kind& kind = kinds[index];
    for (Count copy = index == without ? 1 : 0; copy < kind.count && !kind.at; ++copy) {
      base = sums;
      for (const Size size : kind.ways) add_shifted(sums, base, extent(size, axis), limit, scratch);
      steps_left -= size_of(sums);
      if (size_of(sums) > most || steps_left < 0) return std::nullopt;
      if (sums.size() == base.size()) break;
    }
  }
  return sums;
}

// Any layout can be pushed left and down, and then ends at a sum of sizes on either axis.
Size useful_frame(const Problem& problem) {
  const auto useful = [&](Axis axis) {
    const auto sums = reachable_sums(problem.kinds, axis, extent(problem.frame, axis), 5000);
    return sums ? sums->back() : extent(problem.frame, axis);
  };
  return {useful(Axis::X), useful(Axis::Y)};
}

}  // namespace snug
