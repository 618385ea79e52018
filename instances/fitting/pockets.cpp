#include "instances/fitting/pockets.hpp"

#include <clipper.hpp>

namespace snug {
namespace {

void add(ClipperLib::Clipper& clipper, const Contour& contour, ClipperLib::PolyType role) {
  ClipperLib::Path path;
  for (const Point point : contour) path.emplace_back(point.x, point.y);
  clipper.AddPath(path, role, true);
}

Contour contour_at(const ClipperLib::PolyNode& node) {
  Contour contour;
  for (const ClipperLib::IntPoint point : node.Contour) contour.push_back({point.X, point.Y});
  return contour;
}

bool encloses(const Contour& contour, Point point) {
  bool inside = false;
  Point from = contour.back();
  for (const Point to : contour) {
    if ((from.y > point.y) != (to.y > point.y) && (turn(from, to, point) > 0) == (to.y > from.y)) inside = !inside;
    from = to;
  }
  return inside;
}

}  // namespace

std::vector<Polygon> pockets_in(Box box, std::span<const Polygon> solids) {
  ClipperLib::Clipper clipper;
  add(clipper, contour_of(box), ClipperLib::ptSubject);
  for (const Polygon& solid : solids) {
    add(clipper, solid.outer, ClipperLib::ptClip);
    for (const Contour& hole : solid.holes) add(clipper, hole, ClipperLib::ptClip);
  }
  ClipperLib::PolyTree tree;
  clipper.Execute(ClipperLib::ctDifference, tree, ClipperLib::pftNonZero, ClipperLib::pftNonZero);
  std::vector<Polygon> pockets;
  for (const ClipperLib::PolyNode* node = tree.GetFirst(); node != nullptr; node = node->GetNext()) {
    if (node->IsHole()) continue;
    Polygon& pocket = pockets.emplace_back(contour_at(*node));
    for (const ClipperLib::PolyNode* hole : node->Childs) pocket.holes.push_back(contour_at(*hole));
  }
  return pockets;
}

bool covers(const Polygon& polygon, Point point) {
  return encloses(polygon.outer, point) &&
         std::ranges::none_of(polygon.holes, [&](const Contour& hole) { return encloses(hole, point); });
}

}  // namespace snug
