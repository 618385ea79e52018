#include "instances/job/curves/path.hpp"

#include <utility>

namespace snug {
namespace {

/// A parameter this near to an end is that end.
constexpr double kEndOfCurve = 1e-7;

bool is_inner(double t) { return t > kEndOfCurve && t < 1 - kEndOfCurve; }

/// Of a t² + b t + c.
void add_roots(double a, double b, double c, std::vector<double>& roots) {
  const double discriminant = b * b - 4 * a * c;
  if (discriminant < 0) return;
  const double q = -(b + std::copysign(std::sqrt(discriminant), b)) / 2;
  if (a != 0) roots.push_back(q / a);
  if (q != 0) roots.push_back(c / q);
}

Vec2 between(Vec2 a, Vec2 b, double t) { return a + (b - a) * t; }

/// The cubic's polar form: with three equal arguments it is a point of the curve, and otherwise a control point.
Vec2 blossom(const Curve& cubic, double r, double s, double t) {
  const Vec2 middle = between(cubic.u, cubic.v, r);
  return between(between(between(cubic.from, cubic.u, r), middle, s), between(middle, between(cubic.v, cubic.to, r), s),
                 t);
}

}  // namespace

Affine Affine::rotation(double degrees) {
  const double angle = std::fmod(degrees, 360) * kHalfTurn / 180;
  Vec2 axis{std::cos(angle), std::sin(angle)};
  if (std::fmod(degrees, 90) == 0) axis = {std::round(axis.x), std::round(axis.y)};
  return {axis.x, axis.y, -axis.y, axis.x, 0, 0};
}

Affine Affine::operator*(const Affine& inner) const {
  const Vec2 x = direction({inner.a, inner.b});
  const Vec2 y = direction({inner.c, inner.d});
  const Vec2 origin = (*this)({inner.e, inner.f});
  return {x.x, x.y, y.x, y.y, origin.x, origin.y};
}

Curve Curve::quadratic(Vec2 from, Vec2 control, Vec2 to) {
  return cubic(from, between(from, control, 2.0 / 3), between(to, control, 2.0 / 3), to);
}

Curve Curve::arc(Vec2 centre, Vec2 u, Vec2 v, double start, double sweep) {
  const Vec2 first = u * std::cos(start) + v * std::sin(start);
  const Vec2 second = (v * std::cos(start) - u * std::sin(start)) * (sweep < 0 ? -1 : 1);
  const double angle = std::abs(sweep);
  const Vec2 end = centre + first * std::cos(angle) + second * std::sin(angle);
  return {Kind::Arc, centre + first, end, first, second, centre, angle};
}

Vec2 Curve::at(double t) const {
  if (t == 0 || t == 1) return t == 0 ? from : to;
  if (kind == Kind::Arc) return centre + u * std::cos(t * sweep) + v * std::sin(t * sweep);
  return kind == Kind::Line ? between(from, to, t) : blossom(*this, t, t, t);
}

Curve Curve::part(double start, double end) const {
  Curve piece = *this;
  if (kind == Kind::Arc) piece = arc(centre, u, v, start * sweep, (end - start) * sweep);
  if (kind == Kind::Cubic) piece = cubic({}, blossom(*this, start, start, end), blossom(*this, start, end, end), {});
  piece.from = at(start);
  piece.to = at(end);
  return piece;
}

Curve Curve::reversed() const { return kind == Kind::Cubic ? cubic(to, v, u, from) : part(1, 0); }

std::vector<double> Curve::extremes() const {
  std::vector<double> found;
  for (const auto axis : {&Vec2::x, &Vec2::y}) {
    if (kind == Kind::Arc) {
      for (int half = 0; half < 3; ++half) found.push_back((std::atan2(v.*axis, u.*axis) + half * kHalfTurn) / sweep);
    } else if (kind == Kind::Cubic) {
      add_roots((to - from + (u - v) * 3).*axis, 2 * (from - u * 2 + v).*axis, (u - from).*axis, found);
    }
  }
  std::erase_if(found, [](double t) { return !is_inner(t); });
  return found;
}

std::vector<double> Curve::inflections() const {
  std::vector<double> found;
  const Vec2 first = u - from;
  const Vec2 second = from - u * 2 + v;
  const Vec2 third = to - from + (u - v) * 3;
  if (kind == Kind::Cubic) add_roots(cross(second, third), cross(first, third), cross(first, second), found);
  std::erase_if(found, [](double t) { return !is_inner(t); });
  return found;
}

Curve::Axes Curve::axes() const {
  const double t = is_circular() ? 0 : std::atan2(2 * dot(u, v), dot(u, u) - dot(v, v)) / 2;
  return {u * std::cos(t) + v * std::sin(t), v * std::cos(t) - u * std::sin(t), -t};
}

bool Curve::is_circular() const {
  return kind == Kind::Arc && std::abs(dot(u, u) - dot(v, v)) + std::abs(dot(u, v)) <= 1e-9 * dot(u, u);
}

void Subpath::close() {
  const double noise = 1e-12 * (norm(start()) + extent_of(*this).longer_side());
  if (norm(end() - start()) > noise) curves.push_back(Curve::line(end(), start()));
  curves.back().to = start();
  closed = true;
}

void Subpath::reverse() {
  std::ranges::reverse(curves);
  for (Curve& curve : curves) curve = curve.reversed();
}

void PathBuilder::move_to(Vec2 point) {
  here_ = point;
  drawing_ = false;
}

void PathBuilder::add(const Curve& curve) {
  if (curve.from == curve.to && curve.at(0.25) == curve.to && curve.at(0.5) == curve.to) return;
  if (!drawing_) path_.emplace_back();
  path_.back().curves.push_back(curve);
  here_ = curve.to;
  drawing_ = true;
}

void PathBuilder::close() {
  if (!drawing_) return;
  path_.back().close();
  move_to(path_.back().start());
}

Subpath polygon_subpath(const std::vector<Vec2>& corners) {
  Subpath polygon{{}, true};
  for (std::size_t i = 0; i < corners.size(); ++i)
    polygon.curves.push_back(Curve::line(corners[i], corners[(i + 1) % corners.size()]));
  return polygon;
}

Subpath rectangle_subpath(const Extent& extent) {
  return polygon_subpath({extent.low, {extent.high.x, extent.low.y}, extent.high, {extent.low.x, extent.high.y}});
}

Subpath ellipse_subpath(Vec2 centre, Vec2 radii) {
  Curve whole = Curve::arc(centre, {radii.x, 0}, {0, radii.y}, 0, 2 * kHalfTurn);
  whole.to = whole.from;
  return {{whole}, true};
}

Path transformed(Path path, const Affine& transform) {
  for (Subpath& subpath : path) {
    for (Curve& curve : subpath.curves) {
      for (Vec2* point : {&curve.from, &curve.to, &curve.centre}) *point = transform(*point);
      for (Vec2* v : {&curve.u, &curve.v})
        *v = curve.kind == Curve::Kind::Arc ? transform.direction(*v) : transform(*v);
    }
  }
  return path;
}

Extent extent_of(const Subpath& subpath) {
  Extent extent;
  for (const Curve& curve : subpath.curves) {
    extent.add(extent_between(curve.from, curve.to));
    for (const double t : curve.extremes()) extent.add(curve.at(t));
  }
  return extent;
}

Extent extent_of(const Path& path) {
  Extent extent;
  for (const Subpath& subpath : path) extent.add(extent_of(subpath));
  return extent;
}

bool is_within(const Path& path, double reach) {
  const auto near = [](Vec2 point, double most) { return std::abs(point.x) <= most && std::abs(point.y) <= most; };
  return std::ranges::all_of(path, [&](const Subpath& subpath) {
    return std::ranges::all_of(subpath.curves, [&](const Curve& curve) {
      return near(curve.from, reach) && near(curve.to, reach) && near(curve.at(0.5), reach) &&
             near(curve.u, 1000 * reach) && near(curve.v, 1000 * reach);
    });
  });
}

Path without_arcs(Path path) {
  for (Subpath& subpath : path) {
    for (const Curve& curve : std::exchange(subpath.curves, {})) {
      if (curve.kind != Curve::Kind::Arc) {
        subpath.curves.push_back(curve);
        continue;
      }
      for (const Curve& arc : curve.pieces(kHalfTurn / 8)) {
        const double handle = std::tan(arc.sweep / 4) * 4 / 3;
        subpath.curves.push_back(
            Curve::cubic(arc.from, arc.from + arc.v * handle, arc.to + arc.reversed().v * handle, arc.to));
      }
    }
  }
  return path;
}

std::vector<Curve> Curve::pieces(double widest) const {
  const int count = std::max(1, static_cast<int>(std::ceil(sweep / widest - 1e-6)));
  std::vector<Curve> all;
  all.reserve(count);
  for (int i = 0; i < count; ++i) all.push_back(part(1.0 * i / count, (i + 1.0) / count));
  return all;
}

int Curve::chords(double tolerance) const {
  if (kind == Kind::Line) return 1;
  // A chord misses by at most an eighth of the second derivative, over its share of the parameter squared.
  const double bend = kind == Kind::Arc ? norm(axes().major) * sweep * sweep
                                        : 6 * std::max(norm(from - u * 2 + v), norm(u - v * 2 + to));
  const double count = std::ceil(std::max(std::sqrt(bend / (8 * tolerance)), 2 * sweep));
  return count >= 1 ? static_cast<int>(std::min(count, 2000.0)) : 1;
}

std::vector<Vec2> points_along(const Subpath& subpath, double tolerance) {
  std::vector<Vec2> points{subpath.start()};
  for (const Curve& curve : subpath.curves) {
    const int count = curve.chords(tolerance);
    for (int i = 1; i <= count; ++i) points.push_back(curve.at(1.0 * i / count));
  }
  return points;
}

bool is_rectangle(const Subpath& contour) {
  const Extent box = extent_of(contour);
  const double area = box.size().x * box.size().y;
  return std::ranges::all_of(contour.curves, [](const Curve& curve) { return curve.kind == Curve::Kind::Line; }) &&
         std::abs(std::abs(area_within(points_along(contour, 1))) - area) <= 1e-9 * area;
}

double area_within(const std::vector<Vec2>& points) {
  double twice = 0;
  for (std::size_t i = 2; i < points.size(); ++i) twice += cross(points[i - 1] - points[0], points[i] - points[0]);
  return twice / 2;
}

}  // namespace snug
