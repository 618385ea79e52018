#pragma once

#include <span>

#include "instances/geometry/polygon.hpp"

namespace snug {

/// The connected parts of a box that no solid covers. Crossings are rounded, so solids that only touch may not part two
/// pockets: grow them a little first.
std::vector<Polygon> pockets_in(Box box, std::span<const Polygon> solids);

/// For a point on the edge the answer is either.
bool covers(const Polygon& polygon, Point point);

}  // namespace snug
