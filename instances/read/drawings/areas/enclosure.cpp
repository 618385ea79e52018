#include "instances/read/drawings/areas/enclosure.hpp"

#include "instances/read/drawings/areas/clipping.hpp"

namespace snug {

double Chord::share_nearest(Vec2 point) const {
  const Vec2 along = to - from;
  return dot(along, along) > 0 ? std::clamp(dot(point - from, along) / dot(along, along), 0.0, 1.0) : 0;
}

std::optional<double> Chord::share_at(const Chord& other) const {
  const double turn = cross(to - from, other.to - other.from);
  if (turn == 0) return std::nullopt;
  const double own = cross(other.from - from, other.to - other.from) / turn;
  const double others = cross(other.from - from, to - from) / turn;
  if (std::max(std::abs(own - 0.5), std::abs(others - 0.5)) > 0.5 + 1e-9) return std::nullopt;
  return std::clamp(own, 0.0, 1.0);
}

std::vector<Chord> chords_of(const std::vector<Curve>& curves, double tolerance) {
  std::vector<Chord> chords;
  for (int index = 0; index < size_of(curves); ++index) {
    const int count = curves[index].chords(tolerance);
    for (int step = 0; step < count; ++step) {
      const double start = 1.0 * step / count;
      const double end = (step + 1.0) / count;
      chords.push_back({curves[index].at(start), curves[index].at(end), index, start, end});
    }
  }
  return chords;
}

ExtentTree tree_of(const std::vector<Chord>& chords) {
  std::vector<Extent> extents;
  extents.reserve(chords.size());
  for (const Chord& chord : chords) extents.push_back(chord.extent());
  return ExtentTree(extents);
}

double length_of(const Path& path, double tolerance) {
  double length = 0;
  for (const Subpath& subpath : path) {
    for (const Chord& chord : chords_of(subpath.curves, tolerance)) length += norm(chord.to - chord.from);
  }
  return length;
}

Enclosure::Enclosure(const Path& contours, double margin, double tolerance) : tolerance_(tolerance) {
  for (const Polyline& ring : grown_polygons(contours, margin, tolerance)) {
    for (std::size_t i = 0; i < ring.size(); ++i) edges_.push_back({ring[i], ring[(i + 1) % ring.size()]});
  }
  tree_ = tree_of(edges_);
}

bool Enclosure::holds(Vec2 point) const {
  bool inside = false;
  tree_.near({point, {Extent::kFar, point.y}}, [&](int index) {
    const Chord& edge = edges_[index];
    const bool rises = edge.to.y > point.y;
    if (rises != (edge.from.y > point.y) && rises == (cross(edge.to - edge.from, point - edge.from) > 0))
      inside = !inside;
  });
  return inside;
}

double Enclosure::distance(Vec2 point, double limit) const {
  tree_.near(Extent{point, point}.grown(limit),
             [&](int index) { limit = std::min(limit, edges_[index].distance(point)); });
  return limit;
}

Enclosure::Sides Enclosure::split(const Subpath& line) const {
  std::vector<std::vector<double>> stops(line.curves.size(), {0, 1});
  for (const Chord& chord : chords_of(line.curves, tolerance_)) {
    tree_.near(chord.extent(), [&](int index) {
      if (const auto share = chord.share_at(edges_[index])) stops[chord.curve].push_back(chord.parameter(*share));
    });
  }
  Sides sides;
  Path* side = nullptr;
  for (int index = 0; index < size_of(stops); ++index) {
    std::vector<double>& at = stops[index];
    std::ranges::sort(at);
    for (std::size_t next = 1; next < at.size(); ++next) {
      if (at[next] - at[next - 1] < 1e-9) continue;
      const Curve stretch = line.curves[index].part(at[next - 1], at[next]);
      Path* now = side != nullptr && at.size() == 2 ? side : holds(stretch.at(0.5)) ? &sides.inside : &sides.outside;
      if (now != side) now->emplace_back();
      now->back().curves.push_back(stretch);
      side = now;
    }
  }
  if (side != nullptr && (sides.inside.empty() || sides.outside.empty())) *side = {line};
  return sides;
}

bool Enclosure::holds(const Path& path) const {
  return std::ranges::all_of(path, [&](const Subpath& line) { return split(line).outside.empty(); });
}

}  // namespace snug
