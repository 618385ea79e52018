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
  int role = -1;  // that of its kind
};

/// Equal items, held once.
struct Part {
  std::vector<int> poses;   // those that fit the frame, and differ from each other
  Count count = 1;          // for fill: at most so many
  Count least = 0;          // for fill: at least so many
  Wide value = 0;           // for fill
  Wide twice_area = 0;      // at most that of any pose's core
  int material = 0;         // 0: any
  std::optional<Point> at;  // a pinned part has one pose, and a count of 0
  bool rectangle = false;   // two of these keep the gap along x or y, and any others the larger of the two
  Count spare = 0;          // extra copies that may be placed
};

/// What a problem with outlines that is made from another takes over as a whole.
struct ShapeTerms {
  /// What no footprint may overlap on any nest of a plain problem: defects.
  std::vector<Polygon> obstacles;
  /// Half the gap: how far a core reaches beyond its box at most.
  Length overhang = 0;
  /// Whether each core is its footprint.
  bool exact = true;
  /// Whether a refusal for the cores, obstacles and pins holds for the job. If not, only area and size prove anything.
  bool provable = true;
  /// Whether boxes or the frame are a few millionths off the true ones, to the safe side for a layout.
  bool rounded = false;
};

/// A job with outlines, in millionths of its unit. Boxes must lie within the frame, and may touch it.
///
/// Layouts go through the same Incumbent as those of rectangles: a Placement's `kind` is an index into `poses`, and
/// its rectangle is that pose's box. A footprint may reach into another by less than 1.5, so that a position between
/// whole numbers can be rounded down.
struct ShapeProblem : ShapeTerms {
  /// The goal, the frame, the number of nests and the costs. It has one kind for each pose, for the values' sake.
  /// It is constrained if there are several media or materials, or pins that cannot share a nest.
  Problem base;
  std::vector<Part> parts;
  std::vector<Pose> poses;
  /// Every layout lists them; in a plain problem, on its first nest.
  std::vector<Placement> pinned;
  /// Of a constrained problem: the obstacles of each medium.
  std::vector<std::vector<Polygon>> obstacles_on;

  /// Lists a part with these poses, and its pin.
  void add(Part part, std::vector<Pose> its_poses);
  /// Pinned parts are not counted.
  [[nodiscard]] Count copies() const;
  /// Of the smallest part.
  [[nodiscard]] Wide least_twice_area() const;
  /// The copies of each part that every layout holds, pinned ones too.
  [[nodiscard]] std::vector<Count> required() const;
  /// How many copies of each part a nest holds, in the order of parts.
  [[nodiscard]] std::vector<Batch> contents(const Nest& nest) const;
  [[nodiscard]] Placement placement(int pose, Point at) const {
    return {pose, at.x, at.y, poses[pose].box.width, poses[pose].box.height};
  }
};

/// A problem made of some of another's parts. The whole must outlive it.
class ShapeSubproblem {
 public:
  /// It starts without parts, on the same media.
  explicit ShapeSubproblem(const ShapeProblem& whole);
  /// The same as a plain problem on one of them.
  ShapeSubproblem(const ShapeProblem& whole, int medium);

  /// Takes those poses of the part that fit the frame, if there are any. A part may be added again at another value.
  /// A fill must place `least` of the copies.
  void add(int part, Count count, Wide value = 0, Count least = 0);

  ShapeProblem problem;
  std::vector<int> origin;   // each pose's index in the whole problem
  std::vector<bool> barred;  // the whole problem's poses that are not to be taken; it may be empty

 private:
  const ShapeProblem& whole_;
};

}  // namespace snug
