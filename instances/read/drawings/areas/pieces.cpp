#include "instances/read/drawings/areas/pieces.hpp"

#include <map>

#include "instances/read/drawings/areas/clipper_grid.hpp"

namespace snug {
namespace {

/// Turns curves into polygons, and remembers enough to turn what is left of those into curves again.
class Flattening {
 public:
  explicit Flattening(double tolerance) : tolerance_(tolerance) {}

  /// The path must outlive this.
  cl::Paths add(const Path& path) {
    cl::Paths rings;
    for (const Subpath& subpath : path) {
      cl::Path& ring = rings.emplace_back(cl::Path{to_grid(subpath.start())});
      for (const Curve& curve : subpath.curves) {
        const int count = curve.chords(tolerance_);
        for (int step = 0; step <= count; ++step) {
          const cl::IntPoint point = to_grid(curve.at(1.0 * step / count));
          std::vector<Stop>& stops = stops_[{point.X, point.Y}];
          if (stops.size() < kMostStops) stops.push_back({&curve, 1.0 * step / count});
          if (step > 0) ring.push_back(point);
        }
      }
    }
    return rings;
  }

  [[nodiscard]] std::vector<AreaPiece> pieces(cl::Clipper& clipper, cl::ClipType operation, bool even_odd) const {
    cl::PolyTree tree;
    clipper.Execute(operation, tree, even_odd ? cl::pftEvenOdd : cl::pftNonZero, cl::pftNonZero);
    std::vector<AreaPiece> all;
    for (const cl::PolyNode* node = tree.GetFirst(); node != nullptr; node = node->GetNext()) {
      if (node->IsHole()) continue;
      AreaPiece& piece = all.emplace_back(Path{restored(node->Contour)});
      for (const cl::PolyNode* hole : node->Childs) piece.push_back(restored(hole->Contour));
    }
    return all;
  }

 private:
  static constexpr std::size_t kMostStops = 8;

  struct Stop {
    const Curve* curve;
    double t;
  };
  /// Some of a curve, or else a new line.
  struct Stretch {
    const Curve* curve = nullptr;
    double start = 0, end = 0;
    Curve line;

    [[nodiscard]] bool leads_to(const Stretch& next) const {
      return curve != nullptr && curve == next.curve && end == next.start && (start < end) == (next.start < next.end);
    }
  };

  [[nodiscard]] const std::vector<Stop>& stops_at(cl::IntPoint point) const {
    static const std::vector<Stop> kNone;
    const auto found = stops_.find({point.X, point.Y});
    return found == stops_.end() ? kNone : found->second;
  }

  [[nodiscard]] Vec2 exactly(cl::IntPoint point) const {
    const std::vector<Stop>& stops = stops_at(point);
    return stops.empty() ? from_grid(point) : stops.front().curve->at(stops.front().t);
  }

  [[nodiscard]] Stretch stretch_between(cl::IntPoint from, cl::IntPoint to) const {
    Stretch best{.line = Curve::line(exactly(from), exactly(to))};
    for (const Stop& a : stops_at(from)) {
      for (const Stop& b : stops_at(to)) {
        if (a.curve != b.curve || a.curve->kind == Curve::Kind::Line) continue;
        const bool neighbours = std::abs(a.t - b.t) * a.curve->chords(tolerance_) < 1.5;
        if (neighbours) best = {a.curve, a.t, b.t};
      }
    }
    return best;
  }

  [[nodiscard]] Subpath restored(const cl::Path& ring) const {
    std::vector<Stretch> stretches;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Stretch next = stretch_between(ring[i], ring[(i + 1) % ring.size()]);
      if (!stretches.empty() && stretches.back().leads_to(next)) {
        stretches.back().end = next.end;
      } else {
        stretches.push_back(next);
      }
    }
    if (stretches.size() > 1 && stretches.back().leads_to(stretches.front())) {
      stretches.front().start = stretches.back().start;
      stretches.pop_back();
    }
    Subpath contour{{}, true};
    for (const Stretch& stretch : stretches) {
      Curve curve = stretch.curve != nullptr ? stretch.curve->part(stretch.start, stretch.end) : stretch.line;
      if (!contour.curves.empty()) curve.from = contour.end();
      contour.curves.push_back(curve);
    }
    contour.curves.back().to = contour.start();
    return contour;
  }

  double tolerance_;
  std::map<std::pair<cl::cInt, cl::cInt>, std::vector<Stop>> stops_;
};

cl::Paths offset_by(const cl::Paths& rings, double by) {
  cl::ClipperOffset offset;
  offset.AddPaths(rings, cl::jtMiter, cl::etClosedPolygon);
  cl::Paths moved;
  offset.Execute(moved, by * kClipperSteps);
  return moved;
}

}  // namespace

std::vector<AreaPiece> painted_pieces(const Path& path, bool even_odd, double tolerance) {
  Flattening flat(tolerance);
  cl::Clipper clipper(cl::ioPreserveCollinear);
  clipper.AddPaths(flat.add(path), cl::ptSubject, true);
  return flat.pieces(clipper, cl::ctUnion, even_odd);
}

std::vector<AreaPiece> pieces_within(const Path& path, bool even_odd, const Path& window, double tolerance) {
  Flattening flat(tolerance);
  cl::Clipper clipper(cl::ioPreserveCollinear);
  clipper.AddPaths(flat.add(path), cl::ptSubject, true);
  clipper.AddPaths(flat.add(window), cl::ptClip, true);
  return flat.pieces(clipper, cl::ctIntersection, even_odd);
}

std::vector<AreaPiece> united_pieces(const Path& contours, double seam, double tolerance) {
  Flattening flat(tolerance);
  cl::Clipper first(cl::ioPreserveCollinear);
  first.AddPaths(flat.add(contours), cl::ptSubject, true);
  cl::Paths rings;
  first.Execute(cl::ctUnion, rings, cl::pftNonZero, cl::pftNonZero);
  cl::Clipper clipper(cl::ioPreserveCollinear);
  clipper.AddPaths(rings, cl::ptSubject, true);
  // Grown and shrunk a little more, the area has lost its cracks, and stays clear of the points of its true edge.
  clipper.AddPaths(offset_by(offset_by(rings, seam / 2), -seam * 0.55), cl::ptClip, true);
  return flat.pieces(clipper, cl::ctUnion, false);
}

Path all_contours(const std::vector<AreaPiece>& pieces) {
  Path contours;
  for (const AreaPiece& piece : pieces) contours.insert(contours.end(), piece.begin(), piece.end());
  return contours;
}

double area_of_contours(const Path& contours, double tolerance) {
  double area = 0;
  for (const Subpath& contour : contours) area += area_within(points_along(contour, tolerance));
  return area;
}

}  // namespace snug
