#include "hybrid/bounds/shape_bounds.hpp"

#include <cmath>

#include "instances/model/poses.hpp"

namespace snug {
namespace {

/// The best value that cutting parts at will could reach, beyond those that must be placed.
Wide fractional_value(std::vector<Part> parts, long double room) {
  const auto density = [](const Part& part) { return static_cast<long double>(part.value) / part.twice_area; };
  std::ranges::sort(parts, std::greater(), density);
  Wide value = 0;
  for (const Part& part : parts) {
    const Count wanted = part.count - part.least;
    const long double fitting = room / part.twice_area * (1 + 1e-15L) + 1e-9L;
    if (fitting < wanted) return value + static_cast<Wide>(fitting * part.value);
    value += part.value * wanted;
    room = std::max(0.0L, room - static_cast<long double>(part.twice_area) * wanted * (1 - 1e-15L));
  }
  return value;
}

}  // namespace

// Cores do not overlap, and lie within the frame grown by the overhang.
void raise_shape_bound(const ShapeProblem& problem, Incumbent& best) {
  const Problem& base = problem.base;
  // No part fits, and the margins may have left no frame.
  if (problem.parts.empty()) return;
  const Length rounding = problem.rounded ? kPoseRounding : 0;
  const Length rim = 2 * problem.overhang + rounding;
  const Size room{base.frame.width + rim, base.frame.height + rim};
  Wide area = 0;
  Wide value = 0;
  Length longest = 0;
  const auto require = [&](const Part& part, Count count) {
    // Less area only weakens the bound.
    area = static_cast<long double>(part.twice_area) * count > 1e36L
               ? kImpossible
               : std::min(kImpossible, area + part.twice_area * count);
    value += part.value * count;
    Length least = base.frame.height;
    for (const int index : part.poses) {
      const Pose& pose = problem.poses[index];
      least = std::min(least, pose.box.height - (pose.angle % 90 == 0 ? 0 : curve_doubt(pose.box)));
    }
    if (count > 0) longest = std::max(longest, least - rounding);
  };
  for (const Part& part : problem.parts) require(part, base.goal == Goal::Value ? part.least : part.count);
  for (const Placement& pinned : problem.pinned) require(problem.parts[problem.poses[pinned.kind].part], 1);
  const Wide nests = ceil_div(area, 2 * room.area());
  if (base.goal != Goal::Material && nests > base.nests) return best.raise_bound(kImpossible, "area");
  if (base.goal == Goal::Value) {
    const long double spare = 2 * static_cast<long double>(room.area()) * base.nests * (1 + 1e-15L) - area;
    best.raise_bound(-value - fractional_value(problem.parts, spare), "area");
  } else if (base.trims_nests()) {
    // Each further nest adds its margins and gap, and gives the cores their overhang once more.
    const Wide length = area / (2 * Wide{room.width});
    const Cost each = base.per_nest - rim;
    best.raise_bound(length + each * (each >= 0 ? nests : problem.copies()), "area");
    best.raise_bound(base.nest_cost(longest), "the longest part");
  } else if (base.goal == Goal::Material) {
    best.raise_bound(nests, "area");
  }
}

}  // namespace snug
