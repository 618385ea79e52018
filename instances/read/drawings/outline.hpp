#pragma once

#include "instances/job/curves/path.hpp"
#include "instances/job/job.hpp"
#include "instances/job/plan.hpp"

namespace snug {

/// How far a polygon may stand off the curves of a part: 0.1 mm.
double curve_tolerance(Unit unit);

/// The shape of one part, from its closed outer contour and then its holes, which may run either way. Its polygons have
/// six decimal places and enclose the curves, within `tolerance` or a thousandth of the part's size, whichever is less.
/// Its bounding box is that of the curves, rounded outwards. A part without curves is only rounded.
Shape enclosing_shape(Path contours, double tolerance);

/// An item's true contours in its own coordinates: its curves, or else its polygons or its rectangle.
Path contours_of(const Item& item);
/// From the item's own coordinates to those of the nest.
Affine placing(const Item& item, const PlacedItem& placed);
/// For many copies, transform the result of `contours_of` instead.
inline Path placed_contours(const Item& item, const PlacedItem& placed) {
  return transformed(contours_of(item), placing(item, placed));
}

/// The polygons and the curves in another unit.
Shape converted_shape(Shape shape, Unit from, Unit to);

}  // namespace snug
