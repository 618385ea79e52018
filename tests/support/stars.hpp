#pragma once

#include "instances/geometry/polygon.hpp"
#include "instances/job/job.hpp"
#include "instances/random.hpp"

namespace snug {

/// A jagged polygon around the origin. With a hole it has at least eight vertices.
Polygon star_polygon(Random& random, int vertices, int radius, bool with_hole);

/// The same as a part, with coordinates of three decimal places.
Item star_item(Random& random, std::string id, int vertices, int radius, bool with_hole);

}  // namespace snug
