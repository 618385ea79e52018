#include "instances/read/drawings/outline.hpp"

#include "instances/error.hpp"
#include "instances/job/curves/path_data.hpp"
#include "instances/job/shape_check.hpp"
#include "instances/read/drawings/areas/clipping.hpp"

namespace snug {
namespace {

constexpr int kPlaces = 6;
constexpr double kGrid = 1e6;
/// Of a step of the grid: what is so near to it is on it, but for the rounding of doubles.
constexpr double kNoise = 0.005;

Vec2 unit_vector(Vec2 v) { return norm(v) > 0 ? v * (1 / norm(v)) : v; }

Vec2 start_direction(const Curve& curve) {
  if (curve.kind == Curve::Kind::Arc) return unit_vector(curve.v);
  for (const Vec2 control : {curve.u, curve.v}) {
    if (norm(control - curve.from) > 1e-7 * norm(curve.to - curve.from)) return unit_vector(control - curve.from);
  }
  return unit_vector(curve.to - curve.from);
}

Vec2 clamped(Vec2 point, const Extent& box) {
  return {std::clamp(point.x, box.low.x, box.high.x), std::clamp(point.y, box.low.y, box.high.y)};
}

/// The material is on the left. `curve` bends one way only and passes no extreme, so it lies between its chord and its
/// two tangents, which meet within the box of its ends. Where it bends to the right, the chord is the outer of them.
void add_outer_side(const Curve& curve, Polyline& points) {
  const Vec2 first = start_direction(curve);
  const Vec2 last = start_direction(curve.reversed()) * -1;
  if (cross(first, last) > 1e-12) {
    const Vec2 apex = curve.from + first * (cross(curve.to - curve.from, last) / cross(first, last));
    points.push_back(clamped(apex, extent_between(curve.from, curve.to)));
  }
  points.push_back(curve.to);
}

Polyline without_straight_corners(const Polyline& points) {
  Polyline kept;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Vec2 in = points[i] - (kept.empty() ? points.back() : kept.back());
    const Vec2 out = (i + 1 < points.size() || kept.empty() ? points[(i + 1) % points.size()] : kept[0]) - points[i];
    const double noise = 0.1 * kNoise / kGrid;
    if (norm(out) > noise && (dot(in, out) <= 0 || std::abs(cross(in, out)) > noise * norm(in + out)))
      kept.push_back(points[i]);
  }
  return kept;
}

Polyline flattened_outwards(const Subpath& contour, double tolerance) {
  Polyline points;
  for (const Curve& curve : contour.curves) {
    if (curve.kind == Curve::Kind::Line) {
      points.push_back(curve.to);
      continue;
    }
    std::vector<double> stops = curve.extremes();
    for (const double t : curve.inflections()) stops.push_back(t);
    stops.insert(stops.end(), {0, 1});
    std::ranges::sort(stops);
    for (std::size_t stop = 1; stop < stops.size(); ++stop) {
      const Curve bend = curve.part(stops[stop - 1], stops[stop]);
      const int count = bend.chords(0.9 * tolerance);
      for (int i = 0; i < count; ++i) add_outer_side(bend.part(1.0 * i / count, (i + 1.0) / count), points);
    }
  }
  return without_straight_corners(points);
}

/// The nearest whole point that is on the right of the edges `in` and `out`, and within `box` if it can be.
Vec2 rounded_outwards(Vec2 corner, Vec2 in, Vec2 out, const Extent& box) {
  const Vec2 nearest{std::round(corner.x), std::round(corner.y)};
  // Beyond a sharp tip there is little room. This point has enough.
  const Vec2 beyond = corner + unit_vector(in - out) * (0.71 / std::max(norm(in + out) / 2, 0.01));
  Vec2 best = cross(in, out) > 0 ? Vec2{std::round(beyond.x), std::round(beyond.y)} : nearest;
  double least = Extent::kFar;
  for (int x = -2; x <= 2; ++x) {
    for (int y = -2; y <= 2; ++y) {
      const Vec2 point = nearest + Vec2{1.0 * x, 1.0 * y};
      const double cost = norm(point - corner) + (box.meets({point, point}) ? 0 : 10);
      if (cost >= least || cross(in, point - corner) > kNoise || cross(out, point - corner) > kNoise) continue;
      least = cost;
      best = point;
    }
  }
  return best;
}

Polyline rounded_outwards(const Polyline& points, const Extent& box) {
  Polyline rounded;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Vec2 in = unit_vector(points[i] - points[(i + points.size() - 1) % points.size()]);
    const Vec2 out = unit_vector(points[(i + 1) % points.size()] - points[i]);
    rounded.push_back(rounded_outwards(points[i] * kGrid, in, out, box) * (1 / kGrid));
  }
  return rounded;
}

Ring ring_of(const Polyline& points) {
  Ring ring;
  for (const Vec2 point : points) {
    ring.push_back({Decimal::from_units(std::llround(point.x * kGrid), kPlaces),
                    Decimal::from_units(std::llround(point.y * kGrid), kPlaces)});
  }
  ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
  return ring;
}

Shape checked_shape(const std::vector<Polyline>& polygons) {
  Shape shape{ring_of(polygons.front())};
  for (std::size_t hole = 1; hole < polygons.size(); ++hole) shape.holes.push_back(ring_of(polygons[hole]));
  check_shape(shape);
  return shape;
}

/// At a cusp, or across a slit, the polygons may meet though the curves do not. This adds material until they are
/// apart.
std::vector<Polyline> mended(std::vector<Polyline> polygons, double step, bool keep_size) {
  Extent box;
  for (const Vec2 point : polygons.front()) box.add(point);
  std::vector<Polyline> simple = untangled(polygons.front(), step);
  if (simple.empty()) refuse("the outline has no area");
  std::iter_swap(simple.begin(), std::ranges::max_element(simple, {}, area_within));
  for (Vec2& point : simple.front()) point = keep_size ? clamped(point, box) : point;
  for (std::size_t hole = 1; hole < polygons.size(); ++hole) {
    std::ranges::reverse(polygons[hole]);
    const std::vector<Polyline> pieces = untangled(polygons[hole], -step);
    if (std::ranges::all_of(pieces, [](const Polyline& piece) { return area_within(piece) > 0; }))
      simple.insert(simple.end(), pieces.begin(), pieces.end());
  }
  const auto sliver = [&](const Polyline& hole) { return std::abs(area_within(hole)) < step * box.longer_side(); };
  simple.erase(std::remove_if(simple.begin() + 1, simple.end(), sliver), simple.end());
  return simple;
}

/// Keeping the size can fold a corner that lies on the bounding box.
Shape mended_shape(const std::vector<Polyline>& polygons) {
  try {
    return checked_shape(mended(polygons, 3 / kGrid, true));
  } catch (const InputError&) {
    return checked_shape(mended(polygons, 20 / kGrid, false));
  }
}

Vec2 point_of(const Vertex& vertex) { return {vertex.x.to_double(), vertex.y.to_double()}; }

Subpath subpath_of(const Ring& ring) {
  Polyline corners;
  for (const Vertex& vertex : ring) corners.push_back(point_of(vertex));
  return polygon_subpath(corners);
}

}  // namespace

double curve_tolerance(Unit unit) {
  return unit == Unit::None ? 0.1 : convert(Decimal::from_units(1, 1), Unit::Millimetre, unit).to_double();
}

Shape enclosing_shape(Path contours, double tolerance) {
  if (!is_within(contours, kLongestLength)) refuse("the outline reaches beyond 10^9");
  const Extent extent = extent_of(contours.front());
  tolerance = std::max(std::min(tolerance, extent.longer_side() / 1000), 1 / kGrid);
  const Extent box{{std::floor(extent.low.x * kGrid + kNoise), std::floor(extent.low.y * kGrid + kNoise)},
                   {std::ceil(extent.high.x * kGrid - kNoise), std::ceil(extent.high.y * kGrid - kNoise)}};
  const bool curved = std::ranges::any_of(contours, [](const Subpath& contour) {
    return std::ranges::any_of(contour.curves, [](const Curve& curve) { return curve.kind != Curve::Kind::Line; });
  });
  std::vector<Polyline> polygons;
  for (Subpath& contour : contours) {
    if ((area_within(points_along(contour, tolerance)) > 0) != polygons.empty()) contour.reverse();
    const Polyline points = flattened_outwards(contour, tolerance);
    polygons.push_back(curved ? rounded_outwards(points, box) : points);
  }
  Shape shape;
  try {
    shape = checked_shape(polygons);
    if (!curved) return shape;
  } catch (const InputError&) {
    shape = mended_shape(polygons);
  }
  shape.path = path_data(contours);
  return shape;
}

Path contours_of(const Item& item) {
  if (!item.shape) return {rectangle_subpath({{}, point_of({item.width, item.height})})};
  if (!item.shape->path.empty()) return parse_path_data(item.shape->path);
  Path contours{subpath_of(item.shape->outline)};
  for (const Ring& hole : item.shape->holes) contours.push_back(subpath_of(hole));
  return contours;
}

Affine placing(const Item& item, const PlacedItem& placed) {
  const Affine turn = Affine::rotation(placed.rotation);
  const Ring rectangle{{}, {item.width, {}}, {item.width, item.height}, {{}, item.height}};
  Extent box;
  for (const Vertex& vertex : item.shape ? item.shape->outline : rectangle) box.add(turn(point_of(vertex)));
  return Affine::translation(point_of({placed.x, placed.y}) - box.low) * turn;
}

Shape converted_shape(Shape shape, Unit from, Unit to) {
  const auto change = [&](Ring& ring) {
    for (Vertex& vertex : ring) vertex = {convert(vertex.x, from, to), convert(vertex.y, from, to)};
  };
  change(shape.outline);
  std::ranges::for_each(shape.holes, change);
  const double factor = convert(Decimal::whole(1), from, to).to_double();
  shape.path = path_data(transformed(parse_path_data(shape.path), Affine::scaling(factor, factor)));
  return shape;
}

}  // namespace snug
