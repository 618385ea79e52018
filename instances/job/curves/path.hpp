#pragma once

#include <cstdint>
#include <numbers>

#include "instances/job/curves/extent.hpp"

namespace snug {

constexpr double kHalfTurn = std::numbers::pi;

/// Takes (x, y) to (a x + c y + e, b x + d y + f), as in SVG and PDF.
struct Affine {
  double a = 1, b = 0, c = 0, d = 1, e = 0, f = 0;

  static Affine translation(Vec2 by) { return {1, 0, 0, 1, by.x, by.y}; }
  static Affine scaling(double x, double y) { return {x, 0, 0, y, 0, 0}; }
  /// Counter-clockwise if y is upwards. Exact for quarter turns.
  static Affine rotation(double degrees);

  [[nodiscard]] Vec2 direction(Vec2 v) const { return {a * v.x + c * v.y, b * v.x + d * v.y}; }
  Vec2 operator()(Vec2 point) const { return direction(point) + Vec2{e, f}; }
  /// First `inner`, then this.
  Affine operator*(const Affine& inner) const;
};

/// A line, a cubic Bézier curve or an elliptical arc.
struct Curve {
  enum class Kind : std::uint8_t { Line, Cubic, Arc };

  Kind kind = Kind::Line;
  Vec2 from, to;
  /// A cubic's control points. An arc is `centre + u cos t + v sin t`, with t from 0 to `sweep`, which is above 0:
  /// a form that every affine transform keeps.
  Vec2 u, v, centre;
  double sweep = 0;

  static Curve line(Vec2 from, Vec2 to) { return {Kind::Line, from, to}; }
  static Curve cubic(Vec2 from, Vec2 first, Vec2 second, Vec2 to) { return {Kind::Cubic, from, to, first, second}; }
  static Curve quadratic(Vec2 from, Vec2 control, Vec2 to);
  /// `centre + u cos t + v sin t`, with t from `start` to `start + sweep`, in either direction.
  static Curve arc(Vec2 centre, Vec2 u, Vec2 v, double start, double sweep);

  /// `t` runs from 0 to 1.
  [[nodiscard]] Vec2 at(double t) const;
  [[nodiscard]] Curve part(double start, double end) const;
  [[nodiscard]] Curve reversed() const;
  /// The `t` strictly between the ends at which it runs along x or y, in no order.
  [[nodiscard]] std::vector<double> extremes() const;
  /// Likewise, those at which it starts to bend the other way.
  [[nodiscard]] std::vector<double> inflections() const;
  /// How many chords over equal steps of `t` stay within `tolerance` of it.
  [[nodiscard]] int chords(double tolerance) const;
  /// Of an arc: equal pieces that sweep at most `widest`.
  [[nodiscard]] std::vector<Curve> pieces(double widest) const;
  [[nodiscard]] bool is_circular() const;
  /// Of an arc: the same ellipse, by its half axes, the longer first, and the angle at which the arc starts on it.
  struct Axes {
    Vec2 major, minor;
    double start;
  };
  [[nodiscard]] Axes axes() const;
};

/// Curves that follow each other; never none. If it is closed, the last ends where the first starts.
struct Subpath {
  std::vector<Curve> curves;
  bool closed = false;

  [[nodiscard]] Vec2 start() const { return curves.front().from; }
  [[nodiscard]] Vec2 end() const { return curves.back().to; }
  /// With a line, if one is needed.
  void close();
  void reverse();
};

using Path = std::vector<Subpath>;

/// Draws a path with the operators of SVG and PDF. Curves without length are left out.
class PathBuilder {
 public:
  [[nodiscard]] Vec2 here() const { return here_; }
  void move_to(Vec2 point);
  void line_to(Vec2 point) { add(Curve::line(here_, point)); }
  void cubic_to(Vec2 first, Vec2 second, Vec2 point) { add(Curve::cubic(here_, first, second, point)); }
  /// The curve must start `here()`.
  void add(const Curve& curve);
  void close();
  [[nodiscard]] Path finish() { return std::move(path_); }

 private:
  Path path_;
  Vec2 here_;
  bool drawing_ = false;
};

Subpath polygon_subpath(const std::vector<Vec2>& corners);
Subpath rectangle_subpath(const Extent& extent);
Subpath ellipse_subpath(Vec2 centre, Vec2 radii);

Path transformed(Path path, const Affine& transform);
/// Of the curves themselves, not of their control points.
Extent extent_of(const Subpath& subpath);
Extent extent_of(const Path& path);
/// Whether its numbers are finite, and it stays about within `reach` of the origin.
bool is_within(const Path& path, double reach);
/// With cubics in place of the arcs, which they miss by less than a ten millionth of the radius.
Path without_arcs(Path path);
/// Points on the curves, from the start to the end, whose chords stay within `tolerance` of them.
std::vector<Vec2> points_along(const Subpath& subpath, double tolerance);
/// Whether it is an upright rectangle.
bool is_rectangle(const Subpath& contour);
/// Of the polygon through the points; negative if it runs clockwise.
double area_within(const std::vector<Vec2>& points);

}  // namespace snug
