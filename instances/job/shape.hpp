#pragma once

#include <string>
#include <vector>

#include "instances/job/decimal.hpp"

namespace snug {

struct Vertex {
  Decimal x, y;

  auto operator<=>(const Vertex&) const = default;
};

/// A closed polygon, in either direction. The first vertex is not repeated at the end.
using Ring = std::vector<Vertex>;

/// A cut-out part, in the job's unit, with y upwards.
struct Shape {
  Ring outline;
  std::vector<Ring> holes;
  /// The contours as they were drawn, as SVG path data in the outline's coordinates; the polygons enclose them.
  /// Empty if the polygons are the part itself.
  std::string path;
};

}  // namespace snug
