#include "instances/model/shape_problem.hpp"

namespace snug {

void ShapeProblem::add(Part part, std::vector<Pose> its_poses) {
  part.poses.clear();
  // The first pose's kind stands for all copies, and is as high as the part can be.
  const Size highest = std::ranges::max(its_poses, {}, [](const Pose& pose) { return pose.box.height; }).box;
  for (Pose& pose : its_poses) {
    const bool first = part.poses.empty();
    base.kinds.push_back({{first ? highest : pose.box}, !first ? 0 : part.at ? 1 : part.count, part.value});
    base.kinds.back().role = pose.role;
    pose.part = size_of(parts);
    part.poses.push_back(size_of(poses));
    poses.push_back(std::move(pose));
  }
  if (part.at) pinned.push_back(placement(part.poses.front(), *part.at));
  parts.push_back(std::move(part));
}

Wide ShapeProblem::least_twice_area() const {
  return parts.empty() ? 0 : std::ranges::min_element(parts, {}, &Part::twice_area)->twice_area;
}

Count ShapeProblem::copies() const {
  Count copies = 0;
  for (const Part& part : parts) copies += part.count;
  return copies;
}

std::vector<Count> ShapeProblem::required() const {
  std::vector<Count> counts;
  counts.reserve(parts.size());
  for (const Part& part : parts) counts.push_back(part.at ? 1 : base.goal == Goal::Value ? part.least : part.count);
  return counts;
}

std::vector<Batch> ShapeProblem::contents(const Nest& nest) const {
  Nest by_part{nest.placements};
  for (Placement& placed : by_part.placements) placed.kind = poses[placed.kind].part;
  return by_part.contents();
}

ShapeSubproblem::ShapeSubproblem(const ShapeProblem& whole)
    : problem{static_cast<const ShapeTerms&>(whole), {whole.base.terms()}}, whole_(whole) {
  problem.base.lift_setup_limit();
  problem.base.setups = {};
  problem.base.in_stock = kUnboundedCount;
}

ShapeSubproblem::ShapeSubproblem(const ShapeProblem& whole, int medium) : ShapeSubproblem(whole) {
  const Stock& stock = whole.base.media[medium];
  problem.obstacles = whole.obstacles_on[medium];
  problem.base.frame = stock.frame;
  // The price drops out: a plain problem counts in sheets, or in millionths of the roll.
  problem.base.per_nest = stock.per_length > 0 ? stock.per_nest / stock.per_length : 1;
  problem.base.media.clear();
  problem.base.features = problem.base.features - Features{Feature::Media, Feature::Materials};
}

void ShapeSubproblem::add(int part, Count count, Wide value, Count least) {
  std::vector<Pose> poses;
  for (const int index : count > 0 ? whole_.parts[part].poses : std::vector<int>()) {
    if (!whole_.poses[index].box.fits(problem.base.frame) || (!barred.empty() && barred[index])) continue;
    poses.push_back(whole_.poses[index]);
    origin.push_back(index);
  }
  if (poses.empty()) return;
  Part some = whole_.parts[part];
  some.count = some.at ? 0 : count;
  some.least = some.at ? 0 : least;
  some.spare = 0;
  some.value = value;
  problem.add(std::move(some), std::move(poses));
}

}  // namespace snug
