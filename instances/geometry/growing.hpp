#pragma once

#include "instances/geometry/polygon.hpp"
#include "instances/job/decimal.hpp"

namespace snug {

/// The points within `distance` of a normalised polygon: all of them and a few more, or most of them and no others.
/// Edges along x or y move by exactly `distance`, so that exact fits stay exact, unless rounding would then
/// tangle a corner.
Polygon grown(const Polygon& polygon, Length distance, Round round);

/// A polygon that encloses the given one. It gives up detail, the cheapest first, until it is down to `vertices` or the
/// area has grown by `share`.
Polygon simplified_outwards(const Polygon& polygon, int vertices, double share);

/// A polygon within the given one, which gives up detail in the same way, whatever that takes from its area.
Polygon simplified_inwards(Polygon polygon, int vertices);

/// The time and the memory of a no-fit polygon grow with the square of the vertices, or faster.
constexpr int kMostNoFitVertices = 400, kMostNoFitHoleVertices = 1200;
/// The polygon itself, or if it has more vertices than that, one that encloses it. That keeps the largest holes, as far
/// as a part of twice this area could lie in them.
Polygon cover_for_no_fits(Polygon polygon, Wide least_twice_area = 0);

/// Those of the holes count too.
int vertex_count(const Polygon& polygon);

}  // namespace snug
