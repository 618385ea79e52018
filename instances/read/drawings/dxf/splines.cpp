#include "instances/read/drawings/dxf/splines.hpp"

#include "instances/error.hpp"

namespace snug {
namespace {

constexpr int kHighestDegree = 15;
constexpr int kMostControls = 100'000;
constexpr int kMostHalvings = 6;
constexpr double kCloseness = 1e-7;

/// A point times its weight, and that weight.
struct Weighted {
  Vec2 sum;
  double weight;

  [[nodiscard]] Vec2 point() const { return {sum.x / weight, sum.y / weight}; }
  [[nodiscard]] Weighted towards(const Weighted& other, double t) const {
    return {sum * (1 - t) + other.sum * t, weight + (other.weight - weight) * t};
  }
};

using Bezier = std::vector<Weighted>;

/// The Bézier form of the span that starts at knot `span`: de Boor's algorithm, at each mix of the span's two ends.
Bezier bezier_of(const Spline& spline, int span) {
  const int degree = spline.degree;
  Bezier bezier;
  for (int ends = 0; ends <= degree; ++ends) {
    Bezier points;
    for (int i = span - degree; i <= span; ++i) {
      const double weight = spline.weights.empty() ? 1 : spline.weights[i];
      points.push_back({spline.controls[i] * weight, weight});
    }
    for (int level = 1; level <= degree; ++level) {
      const double t = spline.knots[level <= ends ? span + 1 : span];
      for (int i = degree; i >= level; --i) {
        const double low = spline.knots[span - degree + i];
        points[i] = points[i - 1].towards(points[i], (t - low) / (spline.knots[span + i + 1 - level] - low));
      }
    }
    bezier.push_back(points.back());
  }
  return bezier;
}

std::pair<Bezier, Bezier> split_at(Bezier points, double t) {
  Bezier first;
  for (int last = size_of(points) - 1; last >= 0; --last) {
    first.push_back(points.front());
    for (int i = 0; i < last; ++i) points[i] = points[i].towards(points[i + 1], t);
  }
  return {first, points};
}

/// With the same ends and the same speeds there, which is exact for a polynomial of up to the third degree.
void add_cubics(const Bezier& bezier, double tolerance, int halvings, PathBuilder& path) {
  const auto handle = [&](const Weighted& end, const Weighted& next) {
    return end.point() + (next.point() - end.point()) * (next.weight / end.weight * (size_of(bezier) - 1) / 3);
  };
  const Curve cubic = Curve::cubic(path.here(), handle(bezier.front(), bezier[1]),
                                   handle(bezier.back(), bezier[bezier.size() - 2]), bezier.back().point());
  const auto misses = [&](double t) { return norm(cubic.at(t) - split_at(bezier, t).second[0].point()) > tolerance; };
  if (halvings == 0 || !(misses(0.35) || misses(0.65))) return path.add(cubic);
  const auto [first, second] = split_at(bezier, 0.5);
  add_cubics(first, tolerance, halvings - 1, path);
  add_cubics(second, tolerance, halvings - 1, path);
}

void add_span(const Bezier& bezier, double tolerance, PathBuilder& path) {
  const Vec2 from = path.here();
  const Vec2 to = bezier.back().point();
  const Vec2 chord = to - from;
  if (std::ranges::all_of(bezier, [&](const Weighted& control) {
        const Vec2 offset = control.point() - from;
        return std::abs(cross(chord, offset)) <= tolerance * norm(chord) / 100 &&
               norm(offset) <= norm(chord) + tolerance;
      })) {
    return path.line_to(to);
  }
  // Of a conic with weights of 1 at its ends, the middle weight is the cosine of half its sweep.
  const double cosine = bezier[1].weight / std::sqrt(bezier.front().weight * bezier.back().weight);
  if (bezier.size() != 3 || cosine > 0.9999) return add_cubics(bezier, tolerance, kMostHalvings, path);
  const Vec2 centre =
      from + (chord * 0.5 - (bezier[1].point() - from) * (cosine * cosine)) * (1 / (1 - cosine * cosine));
  const double half = std::acos(cosine);
  path.add(
      {Curve::Kind::Arc, from, to, from - centre, (bezier[1].point() - from) * (1 / std::tan(half)), centre, 2 * half});
}

}  // namespace

Path spline_path(const Spline& spline) {
  const int count = size_of(spline.controls);
  if (count > kMostControls) refuse("it has more than {} control points", kMostControls);
  if (spline.degree < 1 || spline.degree > kHighestDegree) refuse("its degree is not from 1 to {}", kHighestDegree);
  if (count <= spline.degree || size_of(spline.knots) != count + spline.degree + 1 ||
      !std::ranges::is_sorted(spline.knots))
    refuse("its {} knots do not suit its {} control points", spline.knots.size(), count);
  if ((!spline.weights.empty() && size_of(spline.weights) != count) ||
      std::ranges::any_of(spline.weights, [](double weight) { return weight < 1e-9; }))
    refuse("it does not have a weight above 0 for each control point");
  Extent extent;
  for (const Vec2 control : spline.controls) extent.add(control);
  const double tolerance = kCloseness * extent.longer_side() + 1e-14 * norm(extent.high);
  PathBuilder path;
  bool started = false;
  for (int span = spline.degree; span < count; ++span) {
    if (spline.knots[span] == spline.knots[span + 1]) continue;
    const Bezier bezier = bezier_of(spline, span);
    if (!started || norm(bezier.front().point() - path.here()) > tolerance) path.move_to(bezier.front().point());
    started = true;
    add_span(bezier, tolerance, path);
  }
  return path.finish();
}

Path spline_through(std::vector<Vec2> points, bool closed, std::optional<Vec2> start, std::optional<Vec2> end) {
  if (closed && !points.empty()) points.push_back(points.front());
  points.erase(std::unique(points.begin(), points.end()), points.end());
  const int spans = size_of(points) - 1;
  if (spans < 1) refuse("it has neither control points nor two points to pass through");
  const auto length = [&](int span) { return norm(points[span + 1] - points[span]); };
  const auto slope = [&](int span) { return (points[span + 1] - points[span]) * (1 / length(span)); };
  // The speeds solve a system whose diagonal is twice the rest, so that each sweep halves the error at least.
  std::vector<Vec2> speeds(points.size());
  for (int sweep = 0; sweep < 50; ++sweep) {
    for (int i = closed ? 0 : 1; i < spans; ++i) {
      const int before = (i + spans - 1) % spans;
      speeds[i] = ((slope(before) * 3 - speeds[before]) * length(i) + (slope(i) * 3 - speeds[i + 1]) * length(before)) *
                  (0.5 / (length(before) + length(i)));
    }
    if (!closed) speeds[0] = start.value_or((slope(0) * 3 - speeds[1]) * 0.5);
    speeds[spans] = closed ? speeds[0] : end.value_or((slope(spans - 1) * 3 - speeds[spans - 1]) * 0.5);
  }
  PathBuilder path;
  path.move_to(points.front());
  for (int i = 0; i < spans; ++i)
    path.cubic_to(points[i] + speeds[i] * (length(i) / 3), points[i + 1] - speeds[i + 1] * (length(i) / 3),
                  points[i + 1]);
  return path.finish();
}

}  // namespace snug
