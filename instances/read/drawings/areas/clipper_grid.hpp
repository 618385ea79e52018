#pragma once

#include <polyclipping/clipper.hpp>

#include "instances/read/drawings/areas/clipping.hpp"

namespace snug {

namespace cl = ClipperLib;

/// Clipper works on whole numbers. A unit has so many.
constexpr double kClipperSteps = 1e6;

inline cl::IntPoint to_grid(Vec2 point) {
  return {std::llround(point.x * kClipperSteps), std::llround(point.y * kClipperSteps)};
}

inline Vec2 from_grid(cl::IntPoint point) {
  return {static_cast<double>(point.X) / kClipperSteps, static_cast<double>(point.Y) / kClipperSteps};
}

inline cl::Path to_grid(const Polyline& polygon) {
  cl::Path path;
  path.reserve(polygon.size());
  for (const Vec2 point : polygon) path.push_back(to_grid(point));
  return path;
}

}  // namespace snug
