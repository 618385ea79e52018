#pragma once

#include "instances/geometry/polygon.hpp"
#include "instances/model/layout.hpp"

namespace snug {

/// A part at one of its angles. Its box holds the part and its bleed, and has its lower left corner at the origin.
struct Pose {
  int part = 0, angle = 0;
  Size box;
  /// The part grown by its bleed and half the gap, rounded outwards. Parts whose footprints do not overlap are valid.
  Polygon footprint;
  /// The same rounded inwards: parts whose cores overlap are not valid. Only cores can prove "cannot fit".
  Polygon core;
};

/// Equal items, held once.
struct Part {
  std::vector<int> poses;  // those that fit the frame, and differ from each other
  Count count = 1;         // for fill: at most so many
  Count least = 0;         // for fill: at least so many
  Wide value = 0;          // for fill
  Wide twice_area = 0;     // at most that of any pose's core
};

/// A job with outlines, in millionths of its unit. Boxes must lie within the frame, and may touch it.
///
/// Layouts go through the same Incumbent as those of rectangles: a Placement's `kind` is an index into `poses`, and
/// its rectangle is that pose's box. A footprint may reach into another by less than 1.5, so that a position between
/// whole numbers can be rounded down.
struct ShapeProblem {
  /// The goal, the frame, the number of nests and the costs. It has one kind for each pose, for the values' sake.
  Problem base;
  std::vector<Part> parts;
  std::vector<Pose> poses;
  /// What no footprint may overlap on any nest: defects.
  std::vector<Polygon> obstacles;
  /// Parts that lie on the first nest of every layout, and are not counted in `parts[].count`. A method lists them.
  std::vector<Placement> pinned;
  /// Half the gap: how far a core reaches beyond its box at most.
  Length overhang = 0;
  /// Whether each core is its footprint.
  bool exact = true;
  /// Whether a refusal for the cores, obstacles and pins holds for the job. If not, only layouts may be offered.
  bool provable = true;
  /// Whether boxes or the frame are a few millionths off the true ones, to the safe side for a layout.
  bool rounded = false;

  [[nodiscard]] Count copies() const;
  [[nodiscard]] Placement placement(int pose, Point at) const {
    return {pose, at.x, at.y, poses[pose].box.width, poses[pose].box.height};
  }
};

}  // namespace snug
