#pragma once

#include <optional>

#include "instances/job/curves/path.hpp"

namespace snug {

/// A closed polygon, which may cross itself. The functions here work to a millionth of the unit, up to 10^12.
using Polyline = std::vector<Vec2>;

/// The area of all that it winds around.
double covered_area(const Polyline& polygon);

struct CommonPart {
  double area = 0;
  Vec2 corner;
};
CommonPart common_part(const Polyline& a, const Polyline& b);

/// Its edge counts as inside.
bool encloses(const Polyline& polygon, Vec2 point);

/// What it winds around counter-clockwise, grown by `by` or shrunk: simple polygons, of which the holes run clockwise.
std::vector<Polyline> untangled(const Polyline& polygon, double by);

/// What lines of this width paint, with round ends and corners. It is to be filled by the non-zero rule.
Path stroked_area(const Path& lines, double width, double tolerance);

/// What the contours enclose by the even-odd rule, grown by `by` or shrunk.
std::vector<Polyline> grown_polygons(const Path& contours, double by, double tolerance);
/// All that is within `bleed` of the material that the contours enclose by the even-odd rule.
Path with_bleed(const Path& contours, double bleed);

}  // namespace snug
