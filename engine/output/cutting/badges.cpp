#include "engine/output/cutting/badges.hpp"

#include "instances/job/cutting.hpp"

namespace snug {
namespace {

/// Past this many cuts they are too close for numbers, and a number of more digits does not fit its circle.
constexpr int kMostBadgedCuts = 1000, kMostBadgedSteps = 99;

}  // namespace

Extent blade_line(const Job& job, const Cut& cut) {
  const double at = cut.at.to_double() + blade_of(job, cut.vertical).to_double() / 2;
  const double from = cut.from.to_double();
  const double to = cut.to.to_double();
  return cut.vertical ? Extent{{at, from}, {at, to}} : Extent{{from, at}, {to, at}};
}

std::vector<StepBadge> place_badges(const CuttingSteps& steps, const std::vector<Extent>& lines, double radius,
                                    const Extent& frame, std::vector<Extent> labels) {
  std::vector<StepBadge> badges;
  if (size_of(lines) > kMostBadgedCuts) return badges;
  // On a crossing, a number could belong to either cut.
  const auto on_crossing = [&](const Extent& room, bool vertical) {
    for (int other = 0; other < size_of(lines); ++other) {
      if (steps.cuts[other].vertical != vertical && lines[other].meets(room)) return true;
    }
    return false;
  };
  const auto place_on = [&](int cut, int step) {
    for (const double along : {0.5, 0.3, 0.7, 0.4, 0.6, 0.2, 0.8, 0.12, 0.88, 0.06, 0.94}) {
      const Vec2 centre = lines[cut].low + lines[cut].size() * along;
      const Extent room = Extent{centre, centre}.grown(radius);
      if (!frame.holds(room) || std::ranges::any_of(labels, [&](const Extent& label) { return label.meets(room); }) ||
          on_crossing(room, steps.cuts[cut].vertical))
        continue;
      labels.push_back(room);
      badges.push_back({centre, step + 1});
      return true;
    }
    return false;
  };
  for (CuttingSteps::Pass pass : steps.passes) {
    if (pass.step >= kMostBadgedSteps) continue;
    // A trim at the near edge lies beside the cut of another piece, so the later cuts are tried first.
    std::ranges::reverse(pass.cuts);
    std::ranges::stable_partition(pass.cuts, [&](int cut) { return !steps.cuts[cut].trim; });
    for (const int cut : pass.cuts) {
      if (place_on(cut, pass.step)) break;
    }
  }
  return badges;
}

}  // namespace snug
