#include "instances/read/drawings/parts/joining.hpp"

#include <array>
#include <tuple>
#include <utility>

#include "instances/error.hpp"

namespace snug {
namespace {

/// In the steps of Sketch::charge.
constexpr Count kPairCost = 20;

struct Stroke {
  Subpath subpath;
  int figure;
};

/// An arc cannot stretch, so a gap between two arcs takes a line.
void bridge(std::vector<Curve>& curves, Curve& next, double reach) {
  Curve& last = curves.back();
  if (next.kind != Curve::Kind::Arc || norm(next.from - last.to) < 1e-7 * reach) {
    next.from = last.to;
  } else if (last.kind != Curve::Kind::Arc) {
    last.to = next.from;
  } else {
    curves.push_back(Curve::line(last.to, next.from));
  }
}

double distance_to_line(Vec2 point, const Curve& line) {
  const Vec2 along = line.to - line.from;
  const double t = dot(along, along) > 0 ? std::clamp(dot(point - line.from, along) / dot(along, along), 0.0, 1.0) : 0;
  return norm(point - line.at(t));
}

/// Whether `other` draws all of `curve`.
bool covers(const Curve& other, const Curve& curve, double reach) {
  reach = std::min(reach, norm(curve.at(0.5) - curve.from) / 4);
  if (other.kind == Curve::Kind::Line && curve.kind == Curve::Kind::Line)
    return distance_to_line(curve.from, other) <= reach && distance_to_line(curve.to, other) <= reach;
  return std::ranges::any_of(std::array{0.0, 1.0}, [&](double flip) {
    return std::ranges::all_of(std::array{0.0, 0.3, 0.7, 1.0},
                               [&](double t) { return norm(curve.at(t) - other.at(std::abs(flip - t))) <= reach; });
  });
}

class Joiner {
 public:
  explicit Joiner(Sketch& sketch) : sketch_(sketch), figures_(sketch.figures()), reach_(sketch.tolerance / 2) {}

  void join() {
    std::vector<Stroke> strokes;
    for (int figure = 0; figure < size_of(figures_); ++figure) {
      for (Subpath& subpath : std::exchange(figures_[figure].path, {})) {
        if (!subpath.closed && closes(subpath)) close(subpath);
        if (subpath.closed) {
          figures_[figure].path.push_back(std::move(subpath));
        } else {
          strokes.push_back({std::move(subpath), figure});
        }
      }
    }
    strokes = join_runs(strokes);
    if (!strokes.empty()) join_nearest(without_doubles(strokes));
    for (int index = 0; Figure & figure : std::exchange(figures_, {})) {
      const auto [first, last] = chains_.equal_range(index++);
      for (auto chain = first; chain != last; ++chain)
        figures_.push_back(
            {{std::move(chain->second)}, FillRule::None, OnPart::Cut, figure.name, figure.source, figure.group});
      if (!figure.path.empty()) figures_.push_back(std::move(figure));
    }
  }

 private:
  [[nodiscard]] bool closes(const Subpath& chain) const {
    if (norm(chain.end() - chain.start()) > reach_) return false;
    const double size = extent_of(chain).longer_side();
    return size > 4 * reach_ && std::abs(area_within(points_along(chain, size / 100))) > reach_ * size / 4;
  }

  void close(Subpath& chain) const {
    Curve first = chain.curves.front();
    bridge(chain.curves, first, reach_);
    chain.curves.front().from = first.from;
    chain.closed = true;
  }

  void append(Subpath& chain, Subpath next) const {
    if (!chain.curves.empty()) bridge(chain.curves, next.curves.front(), reach_);
    chain.curves.insert(chain.curves.end(), next.curves.begin(), next.curves.end());
  }

  /// Most programs write the lines of an outline one after the other. Trusting that keeps parts apart that touch.
  /// Returns the strokes that close no such run.
  std::vector<Stroke> join_runs(const std::vector<Stroke>& strokes) {
    std::vector<Stroke> left;
    for (std::size_t first = 0, next = 1; first < strokes.size(); first = next++) {
      const auto gap_to_next = [&](Vec2 point) {
        if (next == strokes.size()) return Extent::kFar;
        return std::min(norm(strokes[next].subpath.start() - point), norm(strokes[next].subpath.end() - point));
      };
      Subpath chain = strokes[first].subpath;
      if (gap_to_next(chain.start()) < gap_to_next(chain.end())) chain.reverse();
      for (; gap_to_next(chain.end()) <= reach_; ++next) {
        if (norm(chain.end() - chain.start()) <= gap_to_next(chain.end()) + 1e-6 * reach_) break;
        Subpath stroke = strokes[next].subpath;
        if (norm(stroke.end() - chain.end()) < norm(stroke.start() - chain.end())) stroke.reverse();
        append(chain, std::move(stroke));
      }
      if (closes(chain)) {
        close(chain);
        chains_.emplace(strokes[first].figure, std::move(chain));
      } else {
        for (std::size_t i = first; i < next; ++i) left.push_back(strokes[i]);
      }
    }
    return left;
  }

  /// The strokes' single curves, but for those that another curve draws too.
  std::vector<Stroke> without_doubles(const std::vector<Stroke>& strokes) {
    std::vector<std::pair<const Curve*, int>> curves;
    for (const Stroke& stroke : strokes) {
      for (const Curve& curve : stroke.subpath.curves) curves.emplace_back(&curve, stroke.figure);
    }
    const int loose = size_of(curves);
    for (const Figure& figure : figures_) {
      for (const Subpath& subpath : figure.path) {
        for (const Curve& curve : subpath.curves) curves.emplace_back(&curve, -1);
      }
    }
    for (const auto& chain : chains_) {
      for (const Curve& curve : chain.second.curves) curves.emplace_back(&curve, -1);
    }
    std::vector<Extent> extents;
    extents.reserve(curves.size());
    for (const auto& entry : curves) extents.push_back(extent_of(Subpath{{*entry.first}}).grown(reach_));
    const ExtentTree tree(extents);
    std::vector<bool> dropped(curves.size());
    std::vector<Stroke> single;
    for (int index = 0; index < loose; ++index) {
      const Curve& curve = *curves[index].first;
      tree.near({curve.from, curve.from}, [&](int other) {
        sketch_.charge(kPairCost);
        if (other != index && !dropped[other] && covers(*curves[other].first, curve, reach_)) dropped[index] = true;
      });
      if (dropped[index]) {
        sketch_.remark("a line that is drawn twice was read once",
                       sketch_.place(curve.from, figures_[curves[index].second]));
      } else {
        single.push_back({{{curve}}, curves[index].second});
      }
    }
    return single;
  }

  /// Ends are numbered 2 i and 2 i + 1 for stroke i. The nearest are paired first, so that short lines keep their
  /// order.
  void join_nearest(const std::vector<Stroke>& strokes) {
    std::vector<Extent> ends;
    for (const Stroke& stroke : strokes) {
      for (const Vec2 end : {stroke.subpath.start(), stroke.subpath.end()}) ends.push_back({end, end});
    }
    const ExtentTree tree(ends);
    std::vector<std::tuple<double, int, int>> pairs;
    std::vector<int> crowd(ends.size());
    for (int end = 0; end < size_of(ends); ++end) {
      tree.near(ends[end].grown(reach_), [&](int other) {
        sketch_.charge(kPairCost);
        const double gap = norm(ends[end].low - ends[other].low);
        if (gap <= reach_ / 1000) ++crowd[end];
        if (other / 2 > end / 2 && gap <= reach_) pairs.emplace_back(gap, end, other);
      });
    }
    std::ranges::sort(pairs);
    std::vector<int> partner(ends.size(), -1);
    for (const auto& [gap, a, b] : pairs) {
      if (partner[a] >= 0 || partner[b] >= 0) continue;
      partner[a] = b;
      partner[b] = a;
    }
    std::vector<bool> used(strokes.size());
    for (const bool open : {true, false}) {
      for (int start = 0; start < size_of(ends); ++start) {
        if (used[start / 2] || (partner[start] < 0) != open) continue;
        Subpath chain;
        for (int end = start; end >= 0 && !used[end / 2]; end = partner[end ^ 1]) {
          used[end / 2] = true;
          Stroke stroke = strokes[end / 2];
          if (!open && crowd[end] > 3) {
            refuse("the lines of several outlines meet at {}; draw the parts apart",
                   sketch_.place(ends[end].low, figures_[stroke.figure]));
          }
          if (end % 2 == 1) stroke.subpath.reverse();
          append(chain, std::move(stroke.subpath));
        }
        if (!open) close(chain);
        chains_.emplace(strokes[start / 2].figure, std::move(chain));
      }
    }
  }

  Sketch& sketch_;
  std::vector<Figure>& figures_;
  double reach_;
  std::multimap<int, Subpath> chains_;  // by the figure of their first line
};

}  // namespace

void join_lines(Sketch& sketch) { Joiner(sketch).join(); }

}  // namespace snug
