#include "instances/geometry/polygon.hpp"

namespace snug {
namespace {

Contour without_flat_vertices(const Contour& contour) {
  Contour kept;
  for (const Point point : contour) {
    while (kept.size() >= 2 && turn(kept[kept.size() - 2], kept.back(), point) == 0) kept.pop_back();
    if (kept.empty() || kept.back() != point) kept.push_back(point);
  }
  while (kept.size() >= 3) {
    if (turn(kept[kept.size() - 2], kept.back(), kept[0]) == 0) {
      kept.pop_back();
    } else if (turn(kept.back(), kept[0], kept[1]) == 0) {
      kept.erase(kept.begin());
    } else {
      break;
    }
  }
  return kept;
}

void start_at_least_vertex(Contour& contour) { std::ranges::rotate(contour, std::ranges::min_element(contour)); }

void normalise(Contour& contour, bool counter_clockwise) {
  contour = without_flat_vertices(contour);
  if ((twice_area(contour) > 0) != counter_clockwise) std::ranges::reverse(contour);
  start_at_least_vertex(contour);
}

}  // namespace

Wide twice_area(const Contour& contour) {
  Wide area = 0;
  for (std::size_t i = 2; i < contour.size(); ++i) area += turn(contour[0], contour[i - 1], contour[i]);
  return area;
}

Wide twice_area(const Polygon& polygon) {
  Wide area = twice_area(polygon.outer);
  for (const Contour& hole : polygon.holes) area += twice_area(hole);
  return area;
}

Box bounds_of(const Contour& contour) {
  Box box{contour.front(), contour.front()};
  for (const Point point : contour) {
    box.low = {std::min(box.low.x, point.x), std::min(box.low.y, point.y)};
    box.high = {std::max(box.high.x, point.x), std::max(box.high.y, point.y)};
  }
  return box;
}

Contour contour_of(Box box) { return {box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}}; }

Polygon moved(Polygon polygon, Point by) {
  for (Point& point : polygon.outer) point = point + by;
  for (Contour& hole : polygon.holes) {
    for (Point& point : hole) point = point + by;
  }
  return polygon;
}

// Andrew's monotone chain.
Contour convex_hull(Contour points) {
  std::ranges::sort(points);
  points.erase(std::unique(points.begin(), points.end()), points.end());
  if (points.size() < 3) return points;
  Contour hull;
  for (int half = 0; half < 2; ++half) {
    const std::size_t start = hull.size();
    for (const Point point : points) {
      while (hull.size() >= start + 2 && turn(hull[hull.size() - 2], hull.back(), point) <= 0) hull.pop_back();
      hull.push_back(point);
    }
    hull.pop_back();
    std::ranges::reverse(points);
  }
  return hull;
}

// Each contour also starts at its least vertex, so that equal polygons compare equal.
Polygon normalised(Polygon polygon) {
  normalise(polygon.outer, true);
  for (Contour& hole : polygon.holes) normalise(hole, false);
  std::erase_if(polygon.holes, [](const Contour& hole) { return hole.size() < 3; });
  std::ranges::sort(polygon.holes);
  return polygon;
}

// The Minkowski sum of `fixed` and minus `moving`: their edges, merged by direction.
Contour convex_no_fit(const Contour& fixed, const Contour& moving) {
  const std::size_t first = std::ranges::min_element(fixed) - fixed.begin();
  const std::size_t second = std::ranges::max_element(moving) - moving.begin();
  const auto a = [&](std::size_t i) { return fixed[(first + i) % fixed.size()]; };
  const auto b = [&](std::size_t j) { return moving[(second + j) % moving.size()]; };
  Contour sum;
  sum.reserve(fixed.size() + moving.size());
  for (std::size_t i = 0, j = 0; i < fixed.size() || j < moving.size();) {
    sum.push_back(a(i) - b(j));
    const Wide order = i == fixed.size() ? -1 : j == moving.size() ? 1 : cross(a(i + 1) - a(i), b(j) - b(j + 1));
    if (order >= 0) ++i;
    if (order <= 0) ++j;
  }
  return sum;
}

}  // namespace snug
