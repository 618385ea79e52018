#include <bit>
#include <cmath>
#include <limits>
#include <queue>
#include <utility>

#include "instances/geometry/growing.hpp"

namespace snug {
namespace {

/// A binary tree of boxes over runs of consecutive corners, which lie close together as they follow a ring.
class RunBoxes {
 public:
  static constexpr int kRun = 16;
  static constexpr Length kFar = std::numeric_limits<Length>::max();
  static constexpr Box kEmpty{{kFar, kFar}, {-kFar, -kFar}};

  explicit RunBoxes(int corners)
      : leaves_(static_cast<int>(std::bit_ceil<unsigned>(corners / kRun + 1))),
        boxes_(std::size_t{2} * leaves_, kEmpty) {}

  static Box around(const Box& a, const Box& b) {
    return {{std::min(a.low.x, b.low.x), std::min(a.low.y, b.low.y)},
            {std::max(a.high.x, b.high.x), std::max(a.high.y, b.high.y)}};
  }

  void set(int run, Box box) {
    for (int node = leaves_ + run; node >= 1 && (box.low != boxes_[node].low || box.high != boxes_[node].high);
         node /= 2) {
      boxes_[node] = box;
      box = around(box, boxes_[node ^ 1]);
    }
  }

  /// Whether `test` holds for a run whose box meets the window.
  template <class Test>
  [[nodiscard]] bool any_near(const Box& window, const Test& test, int node = 1) const {
    const Box& box = boxes_[node];
    if (box.high.x < window.low.x || box.low.x > window.high.x || box.high.y < window.low.y ||
        box.low.y > window.high.y)
      return false;
    return node >= leaves_ ? test(node - leaves_)
                           : any_near(window, test, 2 * node) || any_near(window, test, 2 * node + 1);
  }

 private:
  int leaves_;
  std::vector<Box> boxes_;
};

/// Each step adds a triangle to the material: it bridges a concave corner, or replaces an edge between two convex
/// corners by the point where its neighbours meet.
class Simplifier {
 public:
  explicit Simplifier(const Polygon& polygon) : edges_(vertex_count(polygon)) {
    add_ring(polygon.outer);
    for (const Contour& hole : polygon.holes) add_ring(hole);
    for (int corner = 0; corner < size_of(corners_); ++corner) propose(corner);
    for (int corner = 0; corner < size_of(corners_); corner += RunBoxes::kRun) measure_run_of(corner);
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

  /// A run's box holds the edges that leave its corners.
  void measure_run_of(int corner) {
    const int first = corner - corner % RunBoxes::kRun;
    Box box = RunBoxes::kEmpty;
    for (int own = first; own < std::min(first + RunBoxes::kRun, size_of(corners_)); ++own) {
      if (corners_[own].version < 0) continue;
      for (const Point end : {at(own), at(next(own))}) box = RunBoxes::around(box, {end, end});
    }
    edges_.set(corner / RunBoxes::kRun, box);
  }

  /// Whether `test` holds for a corner that is left. It sees at least those whose edges meet the window.
  template <class Test>
  [[nodiscard]] bool any_corner_near(const Box& window, const Test& test) const {
    return edges_.any_near(window, [&](int run) {
      const int end = std::min((run + 1) * RunBoxes::kRun, size_of(corners_));
      for (int corner = run * RunBoxes::kRun; corner < end; ++corner) {
        if (corners_[corner].version >= 0 && test(corner)) return true;
      }
      return false;
    });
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
    const auto is_inside = [&](int other) {
      const Point point = at(other);
      if (point.x < box.low.x || point.x > box.high.x || point.y < box.low.y || point.y > box.high.y) return false;
      if (other == a || other == step.corner || other == c || (step.tip && other == d)) return false;
      return turn(added[0], added[1], point) >= 0 && turn(added[1], added[2], point) >= 0 &&
             turn(added[2], added[0], point) >= 0;
    };
    return !any_corner_near(box, is_inside) && (!step.tip || !crossed(at(a), *step.tip));
  }

  /// An edge may pass through a tip without ending in it.
  [[nodiscard]] bool crossed(Point a, Point b) const {
    return any_corner_near(RunBoxes::around({a, a}, {b, b}), [&](int corner) {
      const Point c = at(corner);
      const Point d = at(next(corner));
      if (std::max(c.x, d.x) < std::min(a.x, b.x) || std::min(c.x, d.x) > std::max(a.x, b.x) || c == a || d == a) {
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
    measure_run_of(step.corner);
    for (const int corner : {before, after}) {
      if (corner / RunBoxes::kRun != step.corner / RunBoxes::kRun) measure_run_of(corner);
    }
  }

  std::vector<Corner> corners_;
  RunBoxes edges_;
  std::priority_queue<Step> steps_;
};

constexpr double kAnyArea = std::numeric_limits<double>::infinity();

}  // namespace

Polygon simplified_outwards(const Polygon& polygon, int vertices, double share) {
  if (vertex_count(polygon) <= vertices) return normalised(polygon);
  return Simplifier(polygon).run(vertices, share * static_cast<double>(twice_area(polygon)));
}

// With its rings reversed, the polygon stands for all that lies outside it, and that is what grows.
Polygon simplified_inwards(Polygon polygon, int vertices) {
  std::ranges::reverse(polygon.outer);
  std::ranges::for_each(polygon.holes, std::ranges::reverse);
  return Simplifier(polygon).run(vertices, kAnyArea);
}

Polygon cover_for_no_fits(Polygon polygon, Wide least_twice_area) {
  if (vertex_count(polygon) <= kMostNoFitVertices) return polygon;
  // Holes run clockwise, so the largest has the lowest area.
  std::ranges::stable_sort(polygon.holes, {}, [](const Contour& hole) { return twice_area(hole); });
  int kept = 0;
  for (Contour& hole : std::exchange(polygon.holes, {})) {
    if (-twice_area(hole) < least_twice_area || kept + size_of(hole) > kMostNoFitHoleVertices) continue;
    kept += size_of(hole);
    polygon.holes.push_back(std::move(hole));
  }
  return Simplifier(polygon).run(kMostNoFitVertices + kept, kAnyArea);
}

int vertex_count(const Polygon& polygon) {
  int count = size_of(polygon.outer);
  for (const Contour& hole : polygon.holes) count += size_of(hole);
  return count;
}

}  // namespace snug
