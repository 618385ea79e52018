#include "instances/read/drawings/dxf/dxf_entities.hpp"

#include "instances/error.hpp"
#include "instances/read/drawings/areas/line_graph.hpp"
#include "instances/read/drawings/dxf/splines.hpp"

namespace snug {
namespace {

constexpr double kFullTurn = 2 * kHalfTurn;

// Flags of group 70:
constexpr int kClosed = 1;
constexpr int kSpatial = 8;
constexpr int kMesh = 16 | 64;
constexpr int kSplineFrame = 16;

/// The bulge is the tangent of a quarter of the angle of the arc to the next vertex.
struct Bend {
  Vec2 point;
  double bulge = 0;
};

Path polyline(const std::vector<Bend>& vertices, bool closed) {
  PathBuilder path;
  if (!vertices.empty()) path.move_to(vertices.front().point);
  for (int i = 0; i < size_of(vertices) - (closed ? 0 : 1); ++i) {
    const auto [from, bulge] = vertices[i];
    const Vec2 to = vertices[(i + 1) % vertices.size()].point;
    if (std::abs(bulge) < 1e-7 || from == to) {
      path.line_to(to);
      continue;
    }
    const Vec2 u = (from - to) * 0.5 + Vec2{to.y - from.y, from.x - to.x} * ((1 / bulge - bulge) / 4);
    path.add({Curve::Kind::Arc, from, to, u, Vec2{-u.y, u.x} * (bulge > 0 ? 1 : -1), from - u,
              4 * std::atan(std::abs(bulge))});
  }
  if (closed) path.close();
  return path.finish();
}

Path light_polyline(const DxfRecord& entity) {
  std::vector<Bend> vertices;
  for (const DxfGroup& group : entity.groups) {
    if (group.code == 10) vertices.push_back({{group.number(), 0}});
    if (group.code == 20 && !vertices.empty()) vertices.back().point.y = group.number();
    if (group.code == 42 && !vertices.empty()) vertices.back().bulge = group.number();
  }
  return polyline(vertices, (entity.whole(70) & kClosed) != 0);
}

Path heavy_polyline(const DxfRecord& entity, std::span<const DxfRecord> following) {
  std::vector<Bend> vertices;
  for (const DxfRecord& vertex : following) {
    if (vertex.type != "VERTEX") break;
    if ((vertex.whole(70) & kSplineFrame) == 0) vertices.push_back({vertex.point(10), vertex.number(42)});
  }
  const Path path = polyline(vertices, (entity.whole(70) & kClosed) != 0);
  return (entity.whole(70) & kSpatial) != 0 ? path : transformed(path, plane_of(entity));
}

/// Counter-clockwise from `start` to `end`, and all the way round if they are the same.
Path arc(Vec2 centre, Vec2 u, Vec2 v, double start, double end) {
  if (norm(u) == 0) return {};
  const double sweep = std::fmod(std::fmod(end - start, kFullTurn) + kFullTurn, kFullTurn);
  const bool whole = start == end || (std::abs(end - start) > 1 && std::abs(std::abs(end - start) - kFullTurn) < 1e-6);
  Subpath subpath{{Curve::arc(centre, u, v, start, whole ? kFullTurn : sweep)}};
  if (whole) subpath.close();
  return {subpath};
}

Path spline(const DxfRecord& entity) {
  if (entity.find(10) != nullptr)
    return spline_path({entity.whole(71), entity.numbers(40), entity.points(10), entity.numbers(41)});
  const auto direction = [&](int code) {
    const Vec2 tangent = entity.point(code);
    return norm(tangent) > 0 ? std::optional(tangent * (1 / norm(tangent))) : std::nullopt;
  };
  return spline_through(entity.points(11), (entity.whole(70) & kClosed) != 0, direction(12), direction(13));
}

/// Each run of groups that starts with `code`, as a record.
std::vector<DxfRecord> runs_from(int code, std::span<const DxfGroup> groups) {
  std::vector<DxfRecord> runs;
  for (auto first = std::ranges::find(groups, code, &DxfGroup::code); first != groups.end();) {
    const auto last = std::ranges::find(first + 1, groups.end(), code, &DxfGroup::code);
    runs.push_back({{}, {first, last}});
    first = last;
  }
  return runs;
}

Path hatch_edge(const DxfRecord& edge) {
  const int kind = edge.whole(72);
  if (kind == 1) return polyline({{edge.point(10)}, {edge.point(11)}}, false);
  if (kind == 4) return spline_path({edge.whole(94), edge.numbers(40), edge.points(10), edge.numbers(42)});
  const double ratio = kind == 3 ? edge.number(40, 1) : 1;
  const Vec2 major = kind == 3 ? edge.point(11) : Vec2{edge.number(40), 0};
  // Its angles are true ones, and count the way that it runs.
  const auto parameter = [&](int code) {
    const double angle = edge.number(code) * kHalfTurn / 180;
    return angle + std::remainder(std::atan2(std::sin(angle), ratio * std::cos(angle)) - angle, kFullTurn);
  };
  return arc(edge.point(10), major, Vec2{-major.y, major.x} * (edge.whole(73, 1) != 0 ? ratio : -ratio), parameter(50),
             parameter(51));
}

Path hatch(const DxfRecord& entity) {
  constexpr int kIsPolyline = 2;
  Path loops;
  const auto end = std::ranges::find(entity.groups, 75, &DxfGroup::code);
  for (const DxfRecord& loop : runs_from(92, {entity.groups.begin(), end})) {
    Path pieces = (loop.whole(92) & kIsPolyline) != 0 ? light_polyline(loop) : Path();
    for (const DxfRecord& edge : pieces.empty() ? runs_from(72, loop.groups) : std::vector<DxfRecord>())
      std::ranges::move(hatch_edge(edge), std::back_inserter(pieces));
    if (pieces.empty()) continue;
    Subpath& whole = loops.emplace_back();
    for (const Subpath& piece : pieces) {
      for (const Curve& curve : piece.curves)
        continue_with(whole.curves, curve, 1e-3 * norm(curve.at(0.5) - curve.from));
    }
    whole.close();
  }
  return loops;
}

}  // namespace

std::optional<Path> filled_area_of(const DxfRecord& entity) {
  if (entity.type == "HATCH") return transformed(hatch(entity), plane_of(entity));
  if (entity.type != "SOLID" && entity.type != "TRACE") return std::nullopt;
  const Vec2 last = entity.point(entity.find(13) != nullptr ? 13 : 12);
  return transformed(polyline({{entity.point(10)}, {entity.point(11)}, {last}, {entity.point(12)}}, true),
                     plane_of(entity));
}

Affine plane_of(const DxfRecord& entity) {
  const double up = entity.number(230, 1);
  if (norm(entity.point(210)) > 1e-5 * std::abs(up)) refuse("it does not lie flat in the plane of x and y");
  return Affine::scaling(up < 0 ? -1 : 1, 1);
}

std::optional<Path> path_of(const DxfRecord& entity, std::span<const DxfRecord> following) {
  const std::string_view type = entity.type;
  if (type == "LINE") return polyline({{entity.point(10)}, {entity.point(11)}}, false);
  if (type == "LWPOLYLINE") return transformed(light_polyline(entity), plane_of(entity));
  if (type == "POLYLINE" && (entity.whole(70) & kMesh) == 0) return heavy_polyline(entity, following);
  if (type == "SPLINE") return spline(entity);
  if (type == "ARC" || type == "CIRCLE") {
    const double radius = entity.number(40);
    return transformed(arc(entity.point(10), {radius, 0}, {0, radius}, entity.number(50) * kHalfTurn / 180,
                           entity.number(51) * kHalfTurn / 180),
                       plane_of(entity));
  }
  if (type != "ELLIPSE") return std::nullopt;
  // Its points are the drawing's own. Its plane only tells which way it runs.
  const Vec2 major = entity.point(11);
  const Vec2 minor = Vec2{-major.y, major.x} * (entity.number(40, 1) * plane_of(entity).a);
  return arc(entity.point(10), major, minor, entity.number(41), entity.number(42));
}

}  // namespace snug
