#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "instances/geometry/polygon.hpp"
#include "instances/runtime/budget.hpp"

namespace snug {

/// A polygon with what its collision tests need.
struct Body {
  explicit Body(Polygon outline);

  /// The convex pieces, cut when first asked for.
  const std::vector<Contour>& pieces();

  Polygon polygon;
  Box bounds;
  double size;  // the side of a square as large as its convex hull

 private:
  std::vector<Contour> pieces_;
};

/// How deep one body reaches into another, for any offset between them: the distance from the offset to the edge of
/// their no-fit polygon. That edge is kept as loose segments, so a slot that a body just slides in is still there.
/// A grid, filled in as it is used, says which segments can be the nearest.
class NoFitField {
 public:
  /// The overlap is on its left.
  struct Segment {
    double x, y, along_x, along_y, length;
    /// What lies beyond each end: overlap (1), free space (-1), or more edge (0).
    std::int8_t before, after;
  };
  struct Depth {
    double depth = 0;  // 0 if the bodies are apart, or touch to within the rounding of a position
    const Segment* nearest = nullptr;
  };

  /// Adds what it costs to `work`, as does `at`.
  NoFitField(Body& fixed, Body& moving, Work& work);

  /// The inner loop of the search.
  Depth at(double x, double y, Work& work) {
    const double column = (x - low_x_) * per_x_;
    const double row = (y - low_y_) * per_y_;
    if (column <= 0 || row <= 0 || column >= side_ || row >= side_) return {};
    const int cell = static_cast<int>(row) * side_ + static_cast<int>(column);
    if (table_[cell] == kUnknown) fill_cell(cell, work);
    if (table_[cell] == kFree) return {};
    const std::uint16_t* list = &table_[table_[cell]];
    Nearness best = nearness(segments_[list[1]], x, y);
    if (list[0] == kDeep) return {std::sqrt(best.squared), best.segment};
    for (int i = 2; i <= list[0]; ++i) {
      const Nearness other = nearness(segments_[list[i]], x, y);
      if (other.squared < best.squared) best = other;
    }
    work += 8 * list[0];
    if (best.squared <= kTouching * kTouching || !inside(best)) return {};
    return {std::sqrt(best.squared), best.segment};
  }

  [[nodiscard]] std::size_t bytes() const {
    return sizeof(Segment) * segments_.size() + 4 * side_ * side_ + sizeof *this;
  }

  /// Segments lie this far inside the true edge, so that a slot has some width.
  static constexpr double kInset = 0.3;

 private:
  struct Nearness {
    double squared, left, beyond;
    const Segment* segment;
  };

  /// With the inset, it allows for the rounding of a position along a slanted edge, and for no overlap along x or y.
  static constexpr double kTouching = 0.45;
  static constexpr std::uint16_t kUnknown = 0, kFree = 1, kDeep = 0;

  static Nearness nearness(const Segment& segment, double x, double y) {
    const double along = (x - segment.x) * segment.along_x + (y - segment.y) * segment.along_y;
    const double left = (y - segment.y) * segment.along_x - (x - segment.x) * segment.along_y;
    const double beyond = along - std::min(std::max(along, 0.0), segment.length);
    return {left * left + beyond * beyond, left, beyond, &segment};
  }
  static bool inside(const Nearness& near) {
    const int end = near.beyond < 0 ? near.segment->before : near.beyond > 0 ? near.segment->after : 0;
    return end != 0 ? end > 0 : near.left > 0;
  }

  void fill_cell(int cell, Work& work);

  double low_x_, low_y_, per_x_, per_y_;
  int side_;
  std::vector<Segment> segments_;
  /// For each cell the place of its list, and then the lists: a count, and so many segments.
  std::vector<std::uint16_t> table_;
};

}  // namespace snug
