#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "instances/geometry/point.hpp"

namespace snug {

/// A closed polygon in whole numbers. The first vertex is not repeated at the end.
using Contour = std::vector<Point>;

/// The material is on the left of every edge: `outer` runs counter-clockwise, and the holes clockwise.
struct Polygon {
  Contour outer;
  std::vector<Contour> holes;

  bool operator==(const Polygon&) const = default;
};

struct Box {
  Point low, high;

  [[nodiscard]] Size size() const { return {high.x - low.x, high.y - low.y}; }
};

constexpr Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
constexpr Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
constexpr Wide cross(Point a, Point b) { return Wide{a.x} * b.y - Wide{a.y} * b.x; }
constexpr Wide dot(Point a, Point b) { return Wide{a.x} * b.x + Wide{a.y} * b.y; }
/// Above 0 if the way from `a` through `b` to `c` turns left.
constexpr Wide turn(Point a, Point b, Point c) { return cross(b - a, c - a); }

/// Negative for a clockwise contour.
Wide twice_area(const Contour& contour);
Wide twice_area(const Polygon& polygon);
Box bounds_of(const Contour& contour);
Contour contour_of(Box box);
Polygon moved(Polygon polygon, Point by);
/// Counter-clockwise, without collinear vertices.
Contour convex_hull(Contour points);
/// The polygon with its contours turned the right way round, and without repeated or collinear vertices.
Polygon normalised(Polygon polygon);

/// Convex, counter-clockwise pieces that cover exactly the polygon and do not overlap. They use its vertices only.
std::vector<Contour> convex_pieces(const Polygon& polygon);

/// The no-fit polygon of two convex, counter-clockwise contours: `moving`, moved by p, overlaps `fixed` if and only if
/// p lies strictly inside it. It is convex and counter-clockwise too.
Contour convex_no_fit(const Contour& fixed, const Contour& moving);

}  // namespace snug
