#include "support/stars.hpp"

#include <cmath>
#include <numbers>

namespace snug {
namespace {

Contour jagged(Random& random, int vertices, double least, double most) {
  Contour contour;
  for (int i = 0; i < vertices; ++i) {
    const double angle = 2 * std::numbers::pi * (i + 0.4 * random.unit()) / vertices;
    const double radius = least + (most - least) * random.unit();
    contour.push_back({std::llround(radius * std::cos(angle)), std::llround(radius * std::sin(angle))});
  }
  return contour;
}

Ring ring_of(const Contour& contour) {
  Ring ring;
  for (const Point point : contour) ring.push_back({Decimal::from_units(point.x, 3), Decimal::from_units(point.y, 3)});
  return ring;
}

}  // namespace

Polygon star_polygon(Random& random, int vertices, int radius, bool with_hole) {
  Polygon polygon{jagged(random, with_hole ? std::max(vertices, 8) : vertices, 0.5 * radius, radius)};
  if (with_hole) polygon.holes.push_back(jagged(random, vertices, 0.2 * radius, 0.4 * radius));
  return normalised(std::move(polygon));
}

Item star_item(Random& random, std::string id, int vertices, int radius, bool with_hole) {
  const Polygon polygon = star_polygon(random, vertices, 1000 * radius, with_hole);
  Shape shape{ring_of(polygon.outer)};
  for (const Contour& hole : polygon.holes) shape.holes.push_back(ring_of(hole));
  Item item{std::move(id)};
  item.set_shape(std::move(shape));
  return item;
}

}  // namespace snug
