#pragma once

#include "instances/read/drawings/parts/tracing.hpp"

namespace snug {

/// A part with all that is on it, in the coordinates of its sketch.
struct DrawnPart {
  Path contours;     // the outline, and then the holes
  Path for_nesting;  // the outline, and then the room in the holes in which other parts may lie
  Linework linework;
  int figure;  // that drew the outline
  bool has_lines_in_holes = false;
  std::vector<int> painted;  // the figures that its markup is to draw; none if its pens tell all
};

/// Gives each strand to the region that it lies on. What lies on none is left out with a note, unless it is an outline
/// that was left open, which is refused.
std::vector<DrawnPart> carry_marks(Tracing& tracing, const std::vector<Region>& regions);

}  // namespace snug
