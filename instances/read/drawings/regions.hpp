#pragma once

#include "instances/job/shape.hpp"
#include "instances/read/drawings/parts/sketch.hpp"

namespace snug {

/// One piece of material.
struct Region {
  Path contours;  // the outer one, which runs counter-clockwise, and then the holes, which run clockwise
  int figure;     // that drew the outer one
};

/// Sorts the closed contours of a sketch into parts and their holes, in the order of the drawing. What lies in a hole
/// is a part of its own. Refuses an outline that crosses itself, and an open line unless it is plainly a mark on a
/// part.
std::vector<Region> find_regions(Sketch& sketch);

/// The parts that one path draws, where it draws them. See `enclosing_shape` for the tolerance.
std::vector<Shape> shapes_of(const Path& path, FillRule fill, double tolerance);

}  // namespace snug
