#pragma once

#include "instances/read/drawings/areas/enclosure.hpp"
#include "instances/read/drawings/parts/tracing.hpp"

namespace snug {

/// Tells on which regions something lies. What is within reach of an edge is on the material.
class PartMap {
 public:
  PartMap(const Tracing& tracing, const std::vector<Region>& regions);

  /// Those of the figure's group whose boxes meet this one, the smallest first.
  std::vector<int> near(const Extent& box, int figure);
  [[nodiscard]] const Extent& box(int region) const { return extents_[region]; }
  /// All that is within a region's outline, holes included.
  const Enclosure& outline(int region);
  /// The places in `Region::path` of the holes that the line enters.
  std::vector<int> holes_entered(int region, const Subpath& line);
  bool is_within_hole(int region, int hole, const Subpath& line) { return enclosure(region, hole).holds({line}); }
  bool is_on_material(Vec2 point, int figure);

 private:
  const Enclosure& enclosure(int region, int contour);

  Sketch& sketch_;
  const std::vector<Region>& regions_;
  std::vector<int> groups_;
  std::vector<Extent> extents_;
  ExtentTree tree_;
  std::vector<ExtentTree> contour_trees_;
  std::map<std::pair<int, int>, Enclosure> enclosures_;
};

}  // namespace snug
