#include "instances/read/drawings/areas/clipping.hpp"

#include "instances/read/drawings/areas/clipper_grid.hpp"

namespace snug {
namespace {

double area_of(const cl::Paths& paths) {
  double area = 0;
  for (const cl::Path& path : paths) area += cl::Area(path);
  return area / (kClipperSteps * kClipperSteps);
}

cl::Paths filled(const Polyline& polygon, cl::PolyFillType rule) {
  cl::Clipper clipper;
  cl::Paths paths;
  if (clipper.AddPath(to_grid(polygon), cl::ptSubject, true)) clipper.Execute(cl::ctUnion, paths, rule, rule);
  return paths;
}

std::vector<Polyline> polygons_of(const cl::Paths& paths) {
  std::vector<Polyline> polygons;
  for (const cl::Path& path : paths) {
    Polyline& points = polygons.emplace_back();
    for (const cl::IntPoint point : path) points.push_back(from_grid(point));
  }
  return polygons;
}

}  // namespace

double covered_area(const Polyline& polygon) { return area_of(filled(polygon, cl::pftNonZero)); }

CommonPart common_part(const Polyline& a, const Polyline& b) {
  cl::Clipper clipper;
  cl::Paths paths;
  if (clipper.AddPath(to_grid(a), cl::ptSubject, true) && clipper.AddPath(to_grid(b), cl::ptClip, true))
    clipper.Execute(cl::ctIntersection, paths, cl::pftNonZero, cl::pftNonZero);
  return paths.empty() ? CommonPart{} : CommonPart{area_of(paths), from_grid(paths[0][0])};
}

bool encloses(const Polyline& polygon, Vec2 point) { return cl::PointInPolygon(to_grid(point), to_grid(polygon)) != 0; }

std::vector<Polyline> untangled(const Polyline& polygon, double by) {
  // A band along the line also takes in a whisker, which encloses nothing and is still cut.
  cl::ClipperOffset offset;
  offset.AddPath(to_grid(polygon), cl::jtMiter, cl::etClosedLine);
  cl::Paths band;
  offset.Execute(band, std::abs(by) * kClipperSteps);
  cl::Clipper clipper;
  clipper.AddPaths(filled(polygon, by > 0 ? cl::pftNonZero : cl::pftPositive), cl::ptSubject, true);
  clipper.AddPaths(band, cl::ptClip, true);
  cl::Paths paths;
  clipper.Execute(by > 0 ? cl::ctUnion : cl::ctDifference, paths, cl::pftNonZero, cl::pftNonZero);
  return polygons_of(paths);
}

Path stroked_area(const Path& lines, double width, double tolerance) {
  tolerance = std::max(tolerance, width / 500);
  cl::ClipperOffset offset(2, tolerance * kClipperSteps);
  for (const Subpath& line : lines)
    offset.AddPath(to_grid(points_along(line, tolerance)), cl::jtRound,
                   line.closed ? cl::etClosedLine : cl::etOpenRound);
  cl::Paths rings;
  offset.Execute(rings, width / 2 * kClipperSteps);
  Path area;
  for (const Polyline& ring : polygons_of(rings)) area.push_back(polygon_subpath(ring));
  return area;
}

std::vector<Polyline> grown_polygons(const Path& contours, double by, double tolerance) {
  cl::Paths rings;
  for (const Subpath& contour : contours) rings.push_back(to_grid(points_along(contour, tolerance)));
  cl::SimplifyPolygons(rings, cl::pftEvenOdd);
  cl::ClipperOffset offset(2, tolerance * kClipperSteps);
  offset.AddPaths(rings, cl::jtRound, cl::etClosedPolygon);
  offset.Execute(rings, by * kClipperSteps);
  return polygons_of(rings);
}

Path with_bleed(const Path& contours, double bleed) {
  if (bleed <= 0) return contours;
  const double tolerance = std::max(0.005, 1e-6 * (extent_of(contours).longer_side() + bleed));
  Path grown;
  for (const Polyline& ring : grown_polygons(contours, bleed, tolerance)) grown.push_back(polygon_subpath(ring));
  return grown;
}

}  // namespace snug
