#include "instances/read/drawings/parts/clipping.hpp"

#include <polyclipping/clipper.hpp>

namespace snug {
namespace {

namespace cl = ClipperLib;

constexpr double kScale = 1e6;

cl::IntPoint to_grid(Vec2 point) { return {std::llround(point.x * kScale), std::llround(point.y * kScale)}; }

Vec2 from_grid(cl::IntPoint point) {
  return {static_cast<double>(point.X) / kScale, static_cast<double>(point.Y) / kScale};
}

cl::Path to_grid(const Polyline& polygon) {
  cl::Path path;
  path.reserve(polygon.size());
  for (const Vec2 point : polygon) path.push_back(to_grid(point));
  return path;
}

double area_of(const cl::Paths& paths) {
  double area = 0;
  for (const cl::Path& path : paths) area += cl::Area(path);
  return area / (kScale * kScale);
}

cl::Paths united(const Polyline& polygon, cl::PolyFillType rule) {
  cl::Clipper clipper;
  cl::Paths paths;
  if (clipper.AddPath(to_grid(polygon), cl::ptSubject, true)) clipper.Execute(cl::ctUnion, paths, rule, rule);
  return paths;
}

}  // namespace

double covered_area(const Polyline& polygon) { return area_of(united(polygon, cl::pftNonZero)); }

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
  offset.Execute(band, std::abs(by) * kScale);
  cl::Clipper clipper;
  clipper.AddPaths(united(polygon, by > 0 ? cl::pftNonZero : cl::pftPositive), cl::ptSubject, true);
  clipper.AddPaths(band, cl::ptClip, true);
  cl::Paths paths;
  clipper.Execute(by > 0 ? cl::ctUnion : cl::ctDifference, paths, cl::pftNonZero, cl::pftNonZero);
  std::vector<Polyline> polygons;
  for (const cl::Path& path : paths) {
    Polyline& points = polygons.emplace_back();
    for (const cl::IntPoint point : path) points.push_back(from_grid(point));
  }
  return polygons;
}

}  // namespace snug
