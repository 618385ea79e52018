#include <cmath>
#include <queue>

#include "instances/geometry/growing.hpp"

namespace snug {
namespace {

/// Each step adds a triangle to the material: it bridges a concave corner, or replaces an edge between two convex
/// corners by the point where its neighbours meet.
class Simplifier {
 public:
  explicit Simplifier(const Polygon& polygon) {
    add_ring(polygon.outer);
    for (const Contour& hole : polygon.holes) add_ring(hole);
    for (int corner = 0; corner < size_of(corners_); ++corner) propose(corner);
  }

  Polygon run(int vertices, double allowance) {
    for (int left = size_of(corners_); left > vertices && !steps_.empty();) {
      const Step step = steps_.top();
      steps_.pop();
      if (step.area > allowance) break;
      if (step.version != corners_[step.corner].version || !possible(step)) continue;
      allowance -= step.area;
      --left;
      take(step);
    }
    Polygon polygon;
    for (int start = 0; start < size_of(corners_); ++start) {
      Contour ring;
      for (int corner = start; corners_[corner].version >= 0; corner = next(corner)) {
        corners_[corner].version = -1;
        ring.push_back(at(corner));
      }
      if (!ring.empty()) (polygon.outer.empty() ? polygon.outer : polygon.holes.emplace_back()) = std::move(ring);
    }
    return normalised(std::move(polygon));
  }

 private:
  struct Corner {
    Point at;
    int previous, next;
    int version = 0;  // below 0 once it is gone
  };
  struct Step {
    double area;
    int corner, version;
    std::optional<Point> tip;  // where the next corner moves to, as this one goes

    bool operator<(const Step& other) const { return std::pair(area, corner) > std::pair(other.area, other.corner); }
  };

  [[nodiscard]] Point at(int corner) const { return corners_[corner].at; }
  [[nodiscard]] int next(int corner) const { return corners_[corner].next; }
  [[nodiscard]] int previous(int corner) const { return corners_[corner].previous; }

  void add_ring(const Contour& ring) {
    const int first = size_of(corners_);
    const int count = size_of(ring);
    for (int i = 0; i < count; ++i)
      corners_.push_back({ring[i], first + (i + count - 1) % count, first + (i + 1) % count});
  }

  void propose(int corner) {
    const int version = ++corners_[corner].version;
    const Point a = at(previous(corner));
    const Point b = at(corner);
    const Point c = at(next(corner));
    const Point d = at(next(next(corner)));
    if (a == d) return;
    if (turn(a, b, c) <= 0) return steps_.push({static_cast<double>(-turn(a, b, c)), corner, version, {}});
    const Wide meeting = cross(b - a, d - c);
    if (turn(b, c, d) <= 0 || meeting <= 0) return;
    const double beyond = static_cast<double>(cross(c - b, d - c)) / static_cast<double>(meeting);
    const double x = beyond * static_cast<double>(b.x - a.x);
    const double y = beyond * static_cast<double>(b.y - a.y);
    if (std::hypot(x, y) > 2 * std::hypot(c.x - b.x, c.y - b.y)) return;
    // The nearest whole point that leaves both corners inside.
    for (const int dx : {0, -1, 1}) {
      for (const int dy : {0, -1, 1}) {
        const Point tip = b + Point{std::llround(x) + dx, std::llround(y) + dy};
        if (turn(a, tip, b) < 0 || turn(tip, d, c) < 0 || turn(b, tip, c) <= 0) continue;
        return steps_.push({static_cast<double>(turn(b, tip, c)), corner, version, tip});
      }
    }
  }

  /// No other vertex may lie in what is added.
  [[nodiscard]] bool possible(const Step& step) const {
    const int a = previous(step.corner);
    const int c = next(step.corner);
    const int d = next(c);
    if (a == d) return false;
    const Contour added = step.tip ? Contour{at(a), *step.tip, at(d)} : Contour{at(a), at(c), at(step.corner)};
    const Box box = bounds_of(added);
    for (int other = 0; other < size_of(corners_); ++other) {
      const Point point = at(other);
      if (point.x < box.low.x || point.x > box.high.x || point.y < box.low.y || point.y > box.high.y) continue;
      if (corners_[other].version < 0 || other == a || other == step.corner || other == c || (step.tip && other == d))
        continue;
      if (turn(added[0], added[1], point) >= 0 && turn(added[1], added[2], point) >= 0 &&
          turn(added[2], added[0], point) >= 0) {
        return false;
      }
    }
    return !step.tip || !crossed(at(a), *step.tip);
  }

  /// An edge may pass through a tip without ending in it.
  [[nodiscard]] bool crossed(Point a, Point b) const {
    return std::ranges::any_of(corners_, [&](const Corner& corner) {
      const Point c = corner.at;
      const Point d = at(corner.next);
      if (corner.version < 0 || std::max(c.x, d.x) < std::min(a.x, b.x) || std::min(c.x, d.x) > std::max(a.x, b.x) ||
          c == a || d == a) {
        return false;
      }
      return (turn(a, b, c) < 0) != (turn(a, b, d) < 0) && (turn(c, d, a) < 0) != (turn(c, d, b) <= 0);
    });
  }

  void take(const Step& step) {
    const int before = previous(step.corner);
    const int after = next(step.corner);
    if (step.tip) corners_[after].at = *step.tip;
    corners_[step.corner].version = -1;
    corners_[before].next = after;
    corners_[after].previous = before;
    for (const int corner : {previous(before), before, after, next(after)}) propose(corner);
  }

  std::vector<Corner> corners_;
  std::priority_queue<Step> steps_;
};

}  // namespace

Polygon simplified_outwards(const Polygon& polygon, int vertices, double share) {
  return Simplifier(polygon).run(vertices, share * static_cast<double>(twice_area(polygon)));
}

}  // namespace snug
