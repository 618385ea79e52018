#include "instances/read/drawings/parts/part_map.hpp"

namespace snug {

PartMap::PartMap(const Tracing& tracing, const std::vector<Region>& regions)
    : sketch_(tracing.sketch), regions_(regions) {
  for (const Region& region : regions) {
    groups_.push_back(sketch_.figures()[tracing.outline_figure(region)].group);
    std::vector<Extent> boxes;
    for (const Subpath& contour : region.path) boxes.push_back(extent_of(contour));
    extents_.push_back(boxes.front().grown(sketch_.reach()));
    contour_trees_.emplace_back(boxes);
  }
  tree_ = ExtentTree(extents_);
}

std::vector<int> PartMap::near(const Extent& box, int figure) {
  std::vector<int> found;
  tree_.near(box, [&](int region) {
    sketch_.charge(20);
    if (groups_[region] == sketch_.figures()[figure].group) found.push_back(region);
  });
  std::ranges::sort(
      found, {}, [&](int region) { return std::pair(extents_[region].size().x * extents_[region].size().y, region); });
  return found;
}

const Enclosure& PartMap::enclosure(int region, int contour) {
  const auto known = enclosures_.find({region, contour});
  if (known != enclosures_.end()) return known->second;
  const Path edge{regions_[region].path[contour]};
  sketch_.charge_for_clipping(edge);
  const double margin = contour == 0 ? sketch_.reach() : -sketch_.reach();
  return enclosures_.try_emplace({region, contour}, edge, margin, sketch_.fineness()).first->second;
}

const Enclosure& PartMap::outline(int region) { return enclosure(region, 0); }

std::vector<int> PartMap::holes_entered(int region, const Subpath& line) {
  std::vector<int> holes;
  contour_trees_[region].near(extent_of(line), [&](int contour) {
    sketch_.charge(20 * size_of(line.curves));
    if (contour > 0 && !enclosure(region, contour).split(line).inside.empty()) holes.push_back(contour);
  });
  return holes;
}

bool PartMap::is_on_material(Vec2 point, int figure) {
  return std::ranges::any_of(near({point, point}, figure), [&](int region) {
    return outline(region).holds(point) && holes_entered(region, {{Curve::line(point, point)}}).empty();
  });
}

}  // namespace snug
