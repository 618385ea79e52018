#include "fallback/papers/shapes/graph/search_space.hpp"

#include "instances/random.hpp"

namespace snug {
namespace {

/// Tracing a no-fit polygon takes time in the square of this.
constexpr Count kMostNoFitPieces = 900;

}  // namespace

std::uint64_t Partial::key_with(const Placement& placed) const {
  std::uint64_t mixed = layout.size();
  for (const Length field : {Length{placed.kind}, placed.x, placed.y}) mixed = Random(mixed).next() + field;
  return key + Random(mixed).next();
}

Count Partial::bytes() const {
  Count bytes = 50 * depth;
  for (const FreeRegion& region : regions) {
    bytes += 200 + 2 * Count{sizeof(Stretch)} * size_of(region.boundary());
    if (!region.empty()) bytes += 50 * size_of(nest().placements);
  }
  return bytes;
}

SearchSpace::SearchSpace(const ShapeProblem& whole, Budget& work)
    : problem(whole), budget(work), no_fits(whole, Form::Footprint, kMostNoFitPieces), hulls_(whole.poses.size()) {}

Partial SearchSpace::start() {
  Partial partial;
  for (const Part& part : problem.parts) partial.left.push_back(part.count);
  open_nest(partial);
  return partial;
}

Partial SearchSpace::with(const Partial& parent, const Placement& placed) {
  Partial child{parent.layout, parent.left, {}, parent.limit, {}, parent.depth + 1, parent.key_with(placed)};
  child.layout.back().placements.push_back(placed);
  --child.left[problem.poses[placed.kind].part];
  child.regions.resize(problem.poses.size());
  budget.spend(500 + parent.bytes() / 16);
  for (int pose = 0; pose < size_of(problem.poses) && budget.spend(10); ++pose) {
    if (child.left[problem.poses[pose].part] == 0 || parent.regions[pose].empty()) continue;
    child.regions[pose] = parent.regions[pose];
    child.regions[pose].subtract(no_fits.traced(placed.kind, pose, budget), {placed.x, placed.y}, budget);
  }
  return child;
}

void SearchSpace::open_nest(Partial& partial) {
  const bool first = partial.layout.empty();
  partial.layout.push_back({first ? problem.pinned : std::vector<Placement>()});
  partial.limit = 0;
  partial.regions.assign(problem.poses.size(), {});
  const std::vector<Occupant> fixtures = no_fits.fixtures(first);
  for (int pose = 0; pose < size_of(problem.poses) && budget.spend(500); ++pose) {
    if (partial.left[problem.poses[pose].part] == 0) continue;
    partial.regions[pose] = FreeRegion(inner_fit(problem.base.frame, problem.poses[pose].box));
    for (const Occupant& occupant : fixtures) {
      partial.regions[pose].subtract(no_fits.traced(occupant.shape, pose, budget), occupant.at, budget);
    }
  }
}

void SearchSpace::set_limit(Partial& partial, Length limit) {
  partial.limit = limit;
  partial.domains.clear();
  for (int pose = 0; pose < size_of(problem.poses); ++pose) {
    partial.domains.push_back(partial.regions[pose].up_to(limit - problem.poses[pose].box.height, budget));
  }
}

Count SearchSpace::needed(const Partial& partial, int part) const {
  const Part& all = problem.parts[part];
  return std::max<Count>(0, partial.left[part] - (problem.base.goal == Goal::Value ? all.count - all.least : 0));
}

const Contour& SearchSpace::hull(int pose) {
  if (hulls_[pose].empty()) hulls_[pose] = convex_hull(problem.poses[pose].footprint.outer);
  return hulls_[pose];
}

}  // namespace snug
