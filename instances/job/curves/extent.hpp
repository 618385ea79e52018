#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "instances/numbers.hpp"

namespace snug {

/// A point or a direction of a drawing.
struct Vec2 {
  double x = 0, y = 0;

  bool operator==(const Vec2&) const = default;
};

constexpr Vec2 operator+(Vec2 a, Vec2 b) { return {a.x + b.x, a.y + b.y}; }
constexpr Vec2 operator-(Vec2 a, Vec2 b) { return {a.x - b.x, a.y - b.y}; }
constexpr Vec2 operator*(Vec2 a, double times) { return {a.x * times, a.y * times}; }
constexpr double cross(Vec2 a, Vec2 b) { return a.x * b.y - a.y * b.x; }
constexpr double dot(Vec2 a, Vec2 b) { return a.x * b.x + a.y * b.y; }
inline double norm(Vec2 a) { return std::sqrt(dot(a, a)); }

/// A bounding box. It is empty until a point is added.
struct Extent {
  static constexpr double kFar = std::numeric_limits<double>::infinity();

  Vec2 low{kFar, kFar}, high{-kFar, -kFar};

  void add(Vec2 point) { add(Extent{point, point}); }
  void add(const Extent& other) {
    low = {std::min(low.x, other.low.x), std::min(low.y, other.low.y)};
    high = {std::max(high.x, other.high.x), std::max(high.y, other.high.y)};
  }
  [[nodiscard]] Vec2 size() const { return high - low; }
  [[nodiscard]] Vec2 centre() const { return (low + high) * 0.5; }
  [[nodiscard]] double longer_side() const { return std::max(size().x, size().y); }
  [[nodiscard]] Extent grown(double by) const { return {low - Vec2{by, by}, high + Vec2{by, by}}; }
  [[nodiscard]] bool meets(const Extent& other) const {
    return low.x <= other.high.x && other.low.x <= high.x && low.y <= other.high.y && other.low.y <= high.y;
  }
  [[nodiscard]] bool holds(const Extent& other) const {
    return low.x <= other.low.x && other.high.x <= high.x && low.y <= other.low.y && other.high.y <= high.y;
  }
};

inline Extent extent_between(Vec2 a, Vec2 b) {
  Extent extent{a, a};
  extent.add(b);
  return extent;
}

/// Finds, among many boxes, those that meet a given one.
class ExtentTree {
 public:
  ExtentTree() = default;
  explicit ExtentTree(const std::vector<Extent>& extents);

  /// Calls `visit` with the index of each box that meets `window`.
  template <class Visit>
  void near(const Extent& window, const Visit& visit) const {
    for (int at = 0; at < size_of(nodes_);) {
      const Node& node = nodes_[at];
      const bool met = node.extent.meets(window);
      if (met && node.index >= 0) visit(node.index);
      at = met ? at + 1 : node.after;
    }
  }

 private:
  struct Node {
    Extent extent;
    int index;  // -1: it has children, which follow it
    int after;  // the first node that is not below it
  };

  void build(std::vector<Node>::iterator first, std::vector<Node>::iterator last);

  std::vector<Node> nodes_;
};

}  // namespace snug
