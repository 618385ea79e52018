#include "instances/read/artwork/traced_contour.hpp"

#include "instances/error.hpp"
#include "instances/job/curves/path_data.hpp"
#include "instances/job/words.hpp"
#include "instances/read/drawings/areas/enclosure.hpp"
#include "instances/read/drawings/outline.hpp"

namespace snug {
namespace {

// In millimetres:
constexpr double kLeastTraceTolerance = 0.02;
constexpr double kLeastBayRadius = 1;
constexpr double kLeastBridge = 3;
constexpr double kLargestSpeck = 0.25;
constexpr double kLargestFringe = 0.5;  // of a soft edge, whose loss nobody sees

/// Of the image's longer side.
constexpr double kTraceTolerance = 1.0 / 5000;

using Islands = std::vector<Polyline>;

/// By Douglas and Peucker. It starts at the leftmost point, which is needed anyway.
Polyline with_fewer_points(Polyline ring, double tolerance) {
  std::ranges::rotate(ring, std::ranges::min_element(ring, {}, [](Vec2 point) { return std::pair(point.x, point.y); }));
  const int count = size_of(ring);
  const int far = static_cast<int>(std::ranges::max_element(ring, {}, &Vec2::x) - ring.begin());
  Polyline kept;
  for (std::vector<std::pair<int, int>> open{{far, count}, {0, far}}; !open.empty();) {
    const auto [from, to] = open.back();
    open.pop_back();
    const Chord chord{ring[from], ring[to % count]};
    std::pair<double, int> farthest{tolerance, -1};
    for (int at = from + 1; at < to; ++at) farthest = std::max(farthest, {chord.distance(ring[at]), at});
    if (farthest.second < 0) {
      kept.push_back(ring[from]);
    } else {
      open.insert(open.end(), {{farthest.second, to}, {from, farthest.second}});
    }
  }
  return kept.size() < 3 ? ring : kept;
}

/// Grown or shrunk, with any holes filled.
Islands spread(const Islands& islands, double by, double tolerance) {
  Path contours;
  contours.reserve(islands.size());
  for (const Polyline& ring : islands) contours.push_back(polygon_subpath(with_fewer_points(ring, tolerance / 4)));
  Islands rings = grown_polygons(contours, by, tolerance / 4);
  const auto holes = std::ranges::partition(rings, [](const Polyline& ring) { return area_within(ring) > 0; });
  Islands outer;
  for (auto ring = rings.begin(); ring != holes.begin(); ++ring) {
    if (std::ranges::none_of(holes, [&](const Polyline& hole) { return encloses(hole, ring->front()); }))
      outer.push_back(*ring);
  }
  return outer;
}

/// What a disc of this radius cannot reach from outside.
Islands with_bays_closed(const Islands& islands, double radius, double tolerance) {
  return spread(spread(islands, radius, tolerance), -radius, tolerance);
}

/// Closes ever wider bays, until the islands hang together by bridges that do not tear.
Polyline bridged(const Islands& islands, double radius, double reach, double tolerance) {
  Islands closed;
  while (radius < 100 * reach) {
    closed = with_bays_closed(islands, radius, tolerance);
    if (closed.size() == 1 && spread(closed, -kLeastBridge / 2, tolerance).size() == 1) break;
    radius *= 1.5;
  }
  if (closed.size() != 1) refuse("its parts lie too far apart for one contour; give a larger offset");
  return closed.front();
}

/// A curve through the points, which keeps their sharp corners and stays about within `tolerance` of their polygon.
Subpath curve_through(const Polyline& ring, double tolerance) {
  constexpr double kCosineOfCorner = 0.6;
  const int count = size_of(ring);
  // The handle at `at`, towards the neighbour that `way` leads to.
  const auto handle = [&](int at, int way) {
    const Vec2 point = ring[at % count];
    const Vec2 ahead = ring[(at + count + way) % count] - point;
    const Vec2 behind = point - ring[(at + count - way) % count];
    if (dot(ahead, behind) < kCosineOfCorner * norm(ahead) * norm(behind)) return point + ahead * (1.0 / 3);
    const Vec2 tangent = (ahead + behind) * (1 / norm(ahead + behind));
    const double aside = std::abs(cross(tangent, ahead)) / 3;
    return point + tangent * (norm(ahead) / 3 * tolerance / std::max(aside, tolerance));
  };
  Subpath curve{.closed = true};
  for (int at = 0; at < count; ++at)
    curve.curves.push_back(Curve::cubic(ring[at], handle(at, 1), handle(at + 1, -1), ring[(at + 1) % count]));
  return curve;
}

/// From the unit square onto the box, without specks.
Islands islands_on(const Extent& box, const Islands& rings) {
  const Affine to_box = Affine::translation(box.low) * Affine::scaling(box.size().x, box.size().y);
  Islands islands;
  for (Polyline ring : rings) {
    Extent extent;
    for (Vec2& point : ring) extent.add(point = to_box(point));
    if (extent.longer_side() > kLargestSpeck) islands.push_back(std::move(ring));
  }
  return islands;
}

Islands without_specks(const Silhouette& silhouette, Vec2 size, std::vector<std::string>& notes) {
  const double tolerance = silhouette.grain * std::max(size.x, size.y) / 5;
  Islands islands = islands_on({{}, size}, silhouette.islands);
  for (Polyline& ring : islands) ring = with_fewer_points(std::move(ring), tolerance);
  if (const int specks = size_of(silhouette.islands) - size_of(islands); specks > 0)
    notes.push_back(fmt::format("the contour ignores {} of up to {} mm", counted(specks, "speck"), kLargestSpeck));
  return islands;
}

}  // namespace

Shape traced_contour(const Silhouette& silhouette, Vec2 size, double offset, std::vector<std::string>& notes) {
  if (silhouette.islands.empty()) refuse("the image is wholly transparent, so it has no contour");
  const double longer = std::max(size.x, size.y);
  const double tolerance = std::max(kLeastTraceTolerance, kTraceTolerance * longer);
  const Islands islands = spread(without_specks(silhouette, size, notes), offset, tolerance);
  if (islands.empty()) refuse("nothing of it is left within a contour at {:g} mm", offset);
  const double radius = std::max(kLeastBayRadius, offset);
  Islands closed = with_bays_closed(islands, radius, tolerance);
  if (closed.size() > 1) notes.push_back(fmt::format("one contour joins its {} separate parts", closed.size()));
  // A gap that was only just closed leaves a bridge too narrow to hold.
  if (islands.size() > 1 || closed.size() != 1) closed = {bridged(islands, radius, longer + radius, tolerance)};
  if (silhouette.has_holes) notes.emplace_back("its transparent holes are not cut out");
  const Subpath line = curve_through(with_fewer_points(closed.front(), 2 * tolerance), 3 * tolerance);
  // A line that is drawn in is meant to cut off so much, and more at a corner.
  const double meant = 2 * std::max(0.0, -offset) + kLargestFringe + 2 * silhouette.grain * longer;
  if (const double reach = reach_beyond(line, silhouette.visible, {{}, size}); reach > meant) {
    notes.push_back(
        fmt::format("the contour cuts off faint or thin parts, which reach {} mm beyond it", rounded_text(reach, 1)));
  }
  return enclosing_shape({line}, curve_tolerance(Unit::Millimetre));
}

double reach_beyond(const Subpath& line, const std::vector<Polyline>& rings, const Extent& box) {
  const Enclosure within({line}, 0, kLeastTraceTolerance);
  const double farthest = norm(box.size()) + norm(extent_of(Path{line}).size());
  double reach = 0;
  for (const Polyline& ring : islands_on(box, rings)) {
    for (const Vec2 point : ring) {
      // The search within the reach so far is the quick one, and settles most points.
      if (!within.holds(point) && within.distance(point, reach) >= reach) reach = within.distance(point, farthest);
    }
  }
  return reach;
}

}  // namespace snug
