#include "instances/geometry/growing.hpp"

#include <clipper.hpp>
#include <cmath>
#include <numbers>
#include <utility>

namespace snug {
namespace {

/// Covers the rounding of a vertex, here and in Clipper.
constexpr long double kRoundingRoom = 2;
constexpr long double kWidestStep = std::numbers::pi_v<long double> / 4 + 1e-9L;

/// A line at `distance` from a vertex, square to the direction `x`, `y`.
struct Tangent {
  long double x, y, distance;
};

class Grower {
 public:
  Grower(Length distance, Round round)
      : exact_(distance), slanted_(distance + (round == Round::Up ? kRoundingRoom : -kRoundingRoom)), round_(round) {}

  /// The moved edges, joined. It crosses itself at concave corners, where it winds backwards.
  ClipperLib::Path around(const Contour& contour) {
    for (std::size_t i = 0; i < contour.size(); ++i) {
      const Point before = contour[(i + contour.size() - 1) % contour.size()];
      const Point after = contour[(i + 1) % contour.size()];
      vertex_ = contour[i];
      const Tangent first = beside(vertex_ - before);
      const Tangent last = beside(after - vertex_);
      if (turn(before, vertex_, after) > 0) {
        add_arc(first, last);
      } else {
        add_foot(first);
        add(0, 0);
        add_foot(last);
      }
    }
    return std::exchange(path_, {});
  }

 private:
  [[nodiscard]] Tangent beside(Point edge) const {
    const long double length = std::hypot(static_cast<long double>(edge.x), static_cast<long double>(edge.y));
    return {edge.y / length, -edge.x / length, edge.x == 0 || edge.y == 0 ? exact_ : slanted_};
  }

  void add(long double x, long double y) {
    path_.emplace_back(vertex_.x + std::llround(x), vertex_.y + std::llround(y));
  }
  void add_foot(Tangent line) { add(line.x * line.distance, line.y * line.distance); }

  void add_crossing(Tangent a, Tangent b) {
    const long double sine = a.x * b.y - a.y * b.x;
    if (sine > 1e-2L) {
      add((a.distance * b.y - b.distance * a.y) / sine, (b.distance * a.x - a.distance * b.x) / sine);
      return;
    }
    const long double scale = slanted_ / (1 + a.x * b.x + a.y * b.y);
    add((a.x + b.x) * scale, (a.y + b.y) * scale);
  }

  void add_arc(Tangent first, Tangent last) {
    const long double angle = std::atan2(first.x * last.y - first.y * last.x, first.x * last.x + first.y * last.y);
    const int steps = std::max(1, static_cast<int>(std::ceil(angle / kWidestStep)));
    if (round_ == Round::Down) add_foot(first);
    Tangent previous = first;
    for (int step = 1; step <= steps; ++step) {
      Tangent next = last;
      if (step < steps) {
        const long double cosine = std::cos(angle * step / steps);
        const long double sine = std::sin(angle * step / steps);
        next = {first.x * cosine - first.y * sine, first.x * sine + first.y * cosine, slanted_};
      }
      if (round_ == Round::Up) {
        add_crossing(previous, next);
      } else {
        add_foot(next);
      }
      previous = next;
    }
  }

  long double exact_, slanted_;
  Round round_;
  Point vertex_;
  ClipperLib::Path path_;
};

}  // namespace

Polygon grown(const Polygon& polygon, Length distance, Round round) {
  if (distance == 0 || (round == Round::Down && distance <= kRoundingRoom)) return polygon;
  Grower grower(distance, round);
  ClipperLib::Clipper clipper;
  clipper.AddPath(grower.around(polygon.outer), ClipperLib::ptSubject, true);
  for (const Contour& hole : polygon.holes) clipper.AddPath(grower.around(hole), ClipperLib::ptSubject, true);
  ClipperLib::Paths paths;
  clipper.Execute(ClipperLib::ctUnion, paths, ClipperLib::pftPositive, ClipperLib::pftPositive);
  Polygon result;
  for (const ClipperLib::Path& path : paths) {
    Contour contour;
    for (const ClipperLib::IntPoint point : path) contour.push_back({point.X, point.Y});
    const Wide area = twice_area(contour);
    // Rounding leaves slivers, which hold nothing.
    const Size size = bounds_of(contour).size();
    if (area < -8 * Wide{size.width + size.height}) {
      result.holes.push_back(std::move(contour));
    } else if (area > twice_area(result.outer)) {
      result.outer = std::move(contour);
    }
  }
  return normalised(std::move(result));
}

}  // namespace snug
