#include "instances/read/drawings/areas/line_graph.hpp"

#include <map>
#include <set>

#include "instances/read/drawings/areas/enclosure.hpp"

namespace snug {
namespace {

constexpr Count kMostMeetings = 200'000;
constexpr Count kMostPairs = 20'000'000;
/// The sine of the least angle at which chords cross. At less they are taken to follow one curve.
constexpr double kLeastCrossing = 0.02;

/// Link i is walked forwards as the step 2 i, and backwards as 2 i + 1.
class GraphBuilder {
 public:
  GraphBuilder(const Path& lines, double reach) : reach_(reach) {
    for (int line = 0; line < size_of(lines); ++line) {
      curves_.insert(curves_.end(), lines[line].curves.begin(), lines[line].curves.end());
      line_of_.resize(curves_.size(), line);
    }
  }

  std::optional<LineGraph> graph() {
    if (!find_stops()) return std::nullopt;
    make_links();
    // A link with one face on both sides leads nowhere, or only from one mesh to another.
    walk_faces();
    for (int link = 0; link < size_of(live_); ++link)
      live_[link] = live_[link] && face_of_[2 * link] != face_of_[2 * link + 1];
    walk_faces();
    collect_meshes();
    return std::move(result_);
  }

 private:
  bool find_stops() {
    const std::vector<Chord> chords = chords_of(curves_, reach_ / 10);
    const ExtentTree tree = tree_of(chords);
    stops_.assign(curves_.size(), {0, 1});
    Count pairs = 0;
    Count meetings = 0;
    for (const Chord& chord : chords) {
      tree.near(chord.extent().grown(reach_), [&](int index) {
        const Chord& other = chords[index];
        ++pairs;
        if (other.curve == chord.curve) return;
        const auto stop_at = [&](double share) {
          const Curve& curve = curves_[chord.curve];
          if (std::min(norm(chord.at(share) - curve.from), norm(chord.at(share) - curve.to)) <= reach_) return;
          stops_[chord.curve].push_back(chord.parameter(share));
          ++meetings;
        };
        if (other.start == 0 && chord.distance(other.from) <= reach_) stop_at(chord.share_nearest(other.from));
        if (other.end == 1 && chord.distance(other.to) <= reach_) stop_at(chord.share_nearest(other.to));
        const Vec2 a = chord.to - chord.from;
        const Vec2 b = other.to - other.from;
        if (const auto share = chord.share_at(other);
            share && std::abs(cross(a, b)) > kLeastCrossing * norm(a) * norm(b))
          stop_at(*share);
      });
      if (pairs > kMostPairs || meetings > kMostMeetings) return false;
    }
    return true;
  }

  /// Points within reach of each other are one vertex.
  int vertex_at(Vec2 point) {
    const std::pair cell{std::llround(point.x / reach_), std::llround(point.y / reach_)};
    for (int near = 0; near < 9; ++near) {
      const auto found = vertices_.find({cell.first + near % 3 - 1, cell.second + near / 3 - 1});
      if (found != vertices_.end() && norm(found->second.second - point) <= 1.5 * reach_) return found->second.first;
    }
    return vertices_.try_emplace(cell, size_of(vertices_), point).first->second.first;
  }

  void make_links() {
    std::multimap<std::pair<int, int>, int> between;
    for (int index = 0; index < size_of(curves_); ++index) {
      std::ranges::sort(stops_[index]);
      double start = 0;
      for (const double end : stops_[index]) {
        const Curve curve = curves_[index].part(start, end);
        const int from = vertex_at(curve.from);
        const int to = vertex_at(curve.to);
        const bool speck = from == to && norm(curve.at(0.5) - curve.from) <= 2 * reach_;
        if (speck && end < 1) continue;
        start = end;
        int first = size_of(result_.links);
        for (auto [twin, last] = between.equal_range(std::minmax(from, to)); twin != last; ++twin) {
          if (norm(result_.links[twin->second].curve.at(0.5) - curve.at(0.5)) <= 2 * reach_) first = twin->second;
        }
        live_.push_back(!speck && first == size_of(result_.links));
        if (live_.back()) between.emplace(std::minmax(from, to), first);
        result_.links.push_back({curve, line_of_[index], first});
        origins_.insert(origins_.end(), {from, to});
      }
    }
  }

  [[nodiscard]] Curve curve_of(int step) const {
    const Curve& curve = result_.links[step / 2].curve;
    return step % 2 == 0 ? curve : curve.reversed();
  }

  /// Towards a point at a fixed distance, which also tells apart curves that start out the same way.
  [[nodiscard]] double heading(int step) const {
    const Curve curve = curve_of(step);
    const double length = norm(curve.at(0.5) - curve.from) + norm(curve.to - curve.at(0.5));
    const Vec2 way = curve.at(std::min(0.5, 5 * reach_ / length)) - curve.from;
    return std::atan2(way.y, way.x);
  }

  /// Each face lies to the left of its steps.
  void walk_faces() {
    std::vector<std::vector<std::pair<double, int>>> fans(vertices_.size());
    for (int step = 0; step < size_of(origins_); ++step) {
      if (live_[step / 2]) fans[origins_[step]].emplace_back(heading(step), step);
    }
    std::vector<int> next(origins_.size());
    for (auto& fan : fans) {
      std::ranges::sort(fan);
      for (std::size_t i = 0; i < fan.size(); ++i) next[fan[(i + 1) % fan.size()].second ^ 1] = fan[i].second;
    }
    walks_.clear();
    face_of_.assign(origins_.size(), -1);
    for (int first = 0; first < size_of(origins_); ++first) {
      if (!live_[first / 2] || face_of_[first] >= 0) continue;
      std::vector<int>& walk = walks_.emplace_back();
      for (int step = first; face_of_[step] < 0; step = next[step]) {
        face_of_[step] = size_of(walks_) - 1;
        walk.push_back(step);
      }
    }
  }

  [[nodiscard]] LineGraph::Face face_along(const std::vector<int>& walk) const {
    LineGraph::Face face;
    std::set<int> passed;
    for (const int step : walk) {
      continue_with(face.contour.curves, curve_of(step), 2 * reach_);
      face.links.push_back(step / 2);
      face.simple = passed.insert(origins_[step]).second && face.simple;
    }
    close_up(face.contour, 2 * reach_);
    return face;
  }

  void collect_meshes() {
    std::vector<bool> met(walks_.size());
    for (int first = 0; first < size_of(walks_); ++first) {
      if (met[first]) continue;
      met[first] = true;
      std::vector<LineGraph::Face> faces;
      for (std::vector<int> open{first}; !open.empty();) {
        const std::vector<int>& walk = walks_[open.back()];
        open.pop_back();
        faces.push_back(face_along(walk));
        for (const int step : walk) {
          if (!met[face_of_[step ^ 1]]) open.push_back(face_of_[step ^ 1]);
          met[face_of_[step ^ 1]] = true;
        }
      }
      // The rim alone runs clockwise.
      const auto rim = std::ranges::min_element(
          faces, {}, [&](const LineGraph::Face& face) { return area_within(points_along(face.contour, reach_)); });
      LineGraph::Mesh& mesh = result_.meshes.emplace_back(LineGraph::Mesh{std::move(*rim)});
      faces.erase(rim);
      mesh.faces = std::move(faces);
    }
  }

  double reach_;
  std::vector<Curve> curves_;
  std::vector<int> line_of_;
  std::vector<std::vector<double>> stops_;
  std::map<std::pair<long long, long long>, std::pair<int, Vec2>> vertices_;  // by their cell of a grid
  std::vector<int> origins_, face_of_;                                        // of each step
  std::vector<bool> live_;                                                    // of each link
  std::vector<std::vector<int>> walks_;
  LineGraph result_;
};

void bridge(std::vector<Curve>& curves, Curve& next, double reach) {
  Curve& last = curves.back();
  const double gap = norm(next.from - last.to);
  if (gap < 1e-7 * reach || (gap <= reach && next.kind != Curve::Kind::Arc)) {
    next.from = last.to;
  } else if (gap <= reach && last.kind != Curve::Kind::Arc) {
    last.to = next.from;
  } else {
    curves.push_back(Curve::line(last.to, next.from));
  }
}

}  // namespace

std::optional<LineGraph> line_graph_of(const Path& lines, double reach) { return GraphBuilder(lines, reach).graph(); }

void continue_with(std::vector<Curve>& curves, Curve next, double reach) {
  if (!curves.empty()) bridge(curves, next, reach);
  curves.push_back(next);
}

void close_up(Subpath& chain, double reach) {
  Curve first = chain.curves.front();
  bridge(chain.curves, first, reach);
  chain.curves.front().from = first.from;
  chain.closed = true;
}

}  // namespace snug
