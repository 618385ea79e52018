#include "instances/read/drawings/parts/joining.hpp"

#include <array>
#include <set>
#include <tuple>

#include "instances/error.hpp"
#include "instances/read/drawings/areas/clipping.hpp"
#include "instances/read/drawings/areas/enclosure.hpp"
#include "instances/read/drawings/areas/line_graph.hpp"

namespace snug {
namespace {

/// In the steps of Sketch::charge.
constexpr Count kPairCost = 20;
/// Of a contour's length. A line with more gaps is a perforation.
constexpr double kMostGaps = 0.05;

/// Strands that follow each other.
struct Chain : Circuit {
  double gaps = 0;
};

/// Whether `other` draws all of `curve`.
bool covers(const Curve& other, const Curve& curve, double reach) {
  reach = std::min(reach, norm(curve.at(0.5) - curve.from) / 4);
  if (other.kind == Curve::Kind::Line && curve.kind == Curve::Kind::Line) {
    const Chord line{other.from, other.to};
    return line.distance(curve.from) <= reach && line.distance(curve.to) <= reach;
  }
  return std::ranges::any_of(std::array{0.0, 1.0}, [&](double flip) {
    return std::ranges::all_of(std::array{0.0, 0.3, 0.7, 1.0},
                               [&](double t) { return norm(curve.at(t) - other.at(std::abs(flip - t))) <= reach; });
  });
}

class Joiner {
 public:
  explicit Joiner(Tracing& tracing) : tracing_(tracing), sketch_(tracing.sketch), reach_(sketch_.reach()) {}

  void join() {
    // By the group, and the first pen that is the same tool.
    std::map<std::pair<int, int>, std::vector<Chain>> by_tool;
    std::map<std::pair<int, int>, std::vector<int>> closed;
    for (int index = 0; index < size_of(tracing_.strands); ++index) {
      const Strand& strand = tracing_.strands[index];
      if (strand.spent || !tracing_.is_line(strand.figure)) continue;
      const std::pair key{sketch_.figures()[strand.figure].group, tracing_.tool_of(strand.figure)};
      strand.path.closed ? closed[key].push_back(index) : by_tool[key].push_back(chain_of(index));
    }
    std::map<int, std::vector<Chain>> by_group;
    const double wide = sketch_.first_release ? reach_ : std::max(kWidestGap * sketch_.millimetre, reach_);
    for (auto& [key, chains] : by_tool) {
      std::vector<int>& drawn = closed[key];
      chains = without_doubles(join_runs(std::move(chains), drawn), drawn);
      for (Chain& chain : join_closing(join_closing(chains, reach_, true), wide, false))
        by_group[key.first].push_back(std::move(chain));
    }
    for (const auto& entry : by_group) join_closing(entry.second, reach_, false);
  }

  std::vector<Circuit> circuits_among(const std::vector<int>& strands) {
    std::map<std::pair<int, int>, std::vector<Chain>> by_tool;
    for (const int strand : strands) {
      const int figure = tracing_.strands[strand].figure;
      by_tool[{sketch_.figures()[figure].group, tracing_.tool_of(figure)}].push_back(chain_of(strand));
    }
    std::vector<Circuit> circuits;
    for (const auto& entry : by_tool) {
      for (Chain& chain : joined_chains(entry.second, reach_)) {
        if (chain.strands.size() < 2 || norm(chain.path.end() - chain.path.start()) > reach_) continue;
        close_up(chain.path, reach_);
        circuits.push_back(static_cast<Circuit&&>(chain));
      }
    }
    return circuits;
  }

  void refuse_if_outline(const std::vector<int>& strays, const std::vector<Region>& regions) {
    constexpr double kWidestSlip = 2;
    std::vector<Chain> chains;
    chains.reserve(strays.size());
    for (const int strand : strays) chains.push_back(chain_of(strand));
    for (const Chain& chain : joined_chains(chains, kWidestSlip * sketch_.millimetre)) {
      const double length = length_of({chain.path}, reach_);
      const double opening = norm(chain.path.end() - chain.path.start());
      const double missing = (chain.gaps + opening) / std::max(length, reach_);
      const Polyline points = points_along(chain.path, reach_);
      if (missing > 0.4 || std::abs(area_within(points)) < length * sketch_.millimetre / 2) continue;
      // The holes of an outline that is left out would pass for parts.
      const bool holds_part = std::ranges::any_of(regions, [&](const Region& region) {
        sketch_.charge(size_of(points));
        const int tool = tracing_.tool_of(tracing_.outline_figure(region));
        return (tool == tracing_.tool_of(chain.figure) || sketch_.use_of(chain.figure) >= PenUse::Cut) &&
               encloses(points, region.path.front().start());
      });
      if (missing > 0.1 && !regions.empty() && !holds_part) {
        sketch_.remark("an open shape was left out; close it if it is meant as a part",
                       sketch_.place(chain.path.start(), chain.figure));
        continue;
      }
      if (opening < chain.gap)
        refuse("an outline is open at {}; close it, or leave it out", sketch_.place(chain.gap_at, chain.figure));
      refuse("an outline is open: it starts at {} and ends at {}; close it, or leave it out",
             sketch_.place(chain.path.start()), sketch_.place(chain.path.end(), chain.figure));
    }
  }

 private:
  [[nodiscard]] Chain chain_of(int strand) const {
    return {{tracing_.strands[strand].path, tracing_.strands[strand].figure, {strand}}};
  }

  static void count_gap(Chain& chain, double gap, Vec2 at) {
    if (gap > chain.gap) std::tie(chain.gap, chain.gap_at) = std::pair{gap, at};
  }

  void append(Chain& chain, const Chain& next) const {
    const double gap = norm(next.path.start() - chain.path.end());
    count_gap(chain, gap, chain.path.end());
    count_gap(chain, next.gap, next.gap_at);
    chain.gaps += next.gaps + (gap > reach_ ? gap : 0);
    for (const Curve& curve : next.path.curves) continue_with(chain.path.curves, curve, reach_);
    chain.strands.insert(chain.strands.end(), next.strands.begin(), next.strands.end());
    chain.figure = std::min(chain.figure, next.figure);
  }

  /// Makes a contour of the chain, if it is one.
  bool close(const Chain& chain, double reach) {
    const double gap = norm(chain.path.end() - chain.path.start());
    if (gap > reach) return false;
    const double size = extent_of(chain.path).longer_side();
    if (size <= 4 * reach_ || std::abs(area_within(points_along(chain.path, size / 100))) <= reach_ * size / 4 ||
        chain.gaps + (gap > reach_ ? gap : 0) > kMostGaps * length_of({chain.path}, size / 100))
      return false;
    Chain whole = chain;
    count_gap(whole, gap, chain.path.end());
    close_up(whole.path, reach_);
    tracing_.contours.push_back(static_cast<Circuit&&>(whole));
    return true;
  }

  /// Most programs write the lines of an outline one after the other. Trusting that keeps parts apart that touch.
  /// Returns the lines that close no such run, and adds the strands of the others to `closed`.
  std::vector<Chain> join_runs(std::vector<Chain> lines, std::vector<int>& closed) {
    std::erase_if(lines, [&](const Chain& line) {
      if (!close(line, reach_)) return false;
      closed.push_back(line.strands.front());
      return true;
    });
    std::vector<Chain> left;
    for (std::size_t first = 0, next = 1; first < lines.size(); first = next++) {
      const auto gap_to_next = [&](Vec2 point) {
        if (next == lines.size()) return Extent::kFar;
        return std::min(norm(lines[next].path.start() - point), norm(lines[next].path.end() - point));
      };
      Chain chain = lines[first];
      if (gap_to_next(chain.path.start()) < gap_to_next(chain.path.end())) chain.path.reverse();
      for (; gap_to_next(chain.path.end()) <= reach_; ++next) {
        const Vec2 end = chain.path.end();
        if (norm(end - chain.path.start()) <= gap_to_next(end) + 1e-6 * reach_) break;
        Chain line = lines[next];
        if (norm(line.path.end() - end) < norm(line.path.start() - end)) line.path.reverse();
        append(chain, line);
      }
      if (close(chain, reach_)) {
        closed.insert(closed.end(), chain.strands.begin(), chain.strands.end());
      } else {
        left.insert(left.end(), lines.begin() + first, lines.begin() + next);
      }
    }
    return left;
  }

  /// The lines, without the curves that another of them or a closed strand draws too.
  std::vector<Chain> without_doubles(const std::vector<Chain>& lines, const std::vector<int>& closed) {
    std::vector<Curve> curves;
    for (const Chain& line : lines) std::ranges::copy(line.path.curves, std::back_inserter(curves));
    if (curves.empty()) return {};
    for (const int strand : closed) std::ranges::copy(tracing_.strands[strand].path.curves, std::back_inserter(curves));
    std::vector<Extent> extents;
    extents.reserve(curves.size());
    for (const Curve& curve : curves) extents.push_back(extent_of(Subpath{{curve}}).grown(reach_));
    const ExtentTree tree(extents);
    std::vector<bool> dropped(curves.size());
    std::vector<Chain> single;
    for (int index = 0; const Chain& line : lines) {
      PathBuilder rest;
      rest.move_to(line.path.start());
      bool whole = true;
      for (const Curve& curve : line.path.curves) {
        tree.near({curve.from, curve.from}, [&](int other) {
          sketch_.charge(kPairCost);
          if (other != index && !dropped[other] && covers(curves[other], curve, reach_)) dropped[index] = true;
        });
        dropped[index] ? rest.move_to(curve.to) : rest.add(curve);
        whole = !dropped[index++] && whole;
      }
      // A fill needs its whole edge.
      if (whole || !sketch_.pen_of(line.figure).fill.empty()) {
        single.push_back(line);
        continue;
      }
      sketch_.remark("a line that is drawn twice was read once", sketch_.place(line.path.start(), line.figure));
      tracing_.spend(line);
      for (Subpath& stretch : rest.finish()) {
        tracing_.strands.push_back({std::move(stretch), line.figure});
        single.push_back(chain_of(size_of(tracing_.strands) - 1));
      }
    }
    return single;
  }

  /// Ends are numbered 2 i and 2 i + 1 for chain i. The nearest are paired first, so that short lines keep their order.
  std::vector<int> partners(const std::vector<Chain>& chains, double reach) {
    std::vector<Extent> ends;
    for (const Chain& chain : chains) {
      for (const Vec2 end : {chain.path.start(), chain.path.end()}) ends.push_back({end, end});
    }
    const ExtentTree tree(ends);
    std::vector<std::tuple<double, int, int>> pairs;
    std::vector<int> crowd(ends.size());
    for (int end = 0; end < size_of(ends); ++end) {
      tree.near(ends[end].grown(reach), [&](int other) {
        sketch_.charge(kPairCost);
        const double gap = norm(ends[end].low - ends[other].low);
        if (gap <= reach_ / 50) ++crowd[end];
        if (other / 2 > end / 2 && gap <= reach) pairs.emplace_back(gap, end, other);
      });
    }
    std::ranges::sort(pairs);
    std::vector<int> partner(ends.size(), -1);
    for (const auto& [gap, a, b] : pairs) {
      if (partner[a] >= 0 || partner[b] >= 0 || std::max(crowd[a], crowd[b]) > 2) continue;
      partner[a] = b;
      partner[b] = a;
    }
    return partner;
  }

  std::vector<Chain> joined_chains(const std::vector<Chain>& chains, double reach) {
    const std::vector<int> partner = partners(chains, reach);
    std::vector<bool> used(chains.size());
    std::vector<Chain> longer;
    for (const bool open : {true, false}) {
      for (int start = 0; start < size_of(partner); ++start) {
        if (used[start / 2] || (partner[start] < 0) != open) continue;
        for (int end = start; end >= 0 && !used[end / 2]; end = partner[end ^ 1]) {
          used[end / 2] = true;
          Chain next = chains[end / 2];
          if (end % 2 == 1) next.path.reverse();
          end == start ? longer.push_back(std::move(next)) : append(longer.back(), next);
        }
      }
    }
    return longer;
  }

  /// Returns what closes no contour: joined as far as it goes if `keep_joined`, and otherwise as it came.
  std::vector<Chain> join_closing(std::vector<Chain> chains, double reach, bool keep_joined) {
    std::vector<Chain> open;
    std::set<int> closed;
    for (Chain& chain : joined_chains(chains, reach)) {
      if (close(chain, reach)) {
        closed.insert(chain.strands.begin(), chain.strands.end());
      } else {
        open.push_back(std::move(chain));
      }
    }
    std::erase_if(chains, [&](const Chain& chain) { return closed.contains(chain.strands.front()); });
    return keep_joined ? open : chains;
  }

  Tracing& tracing_;
  Sketch& sketch_;
  double reach_;
};

}  // namespace

void join_lines(Tracing& tracing) { Joiner(tracing).join(); }

std::vector<Circuit> circuits_among(Tracing& tracing, const std::vector<int>& strands) {
  return Joiner(tracing).circuits_among(strands);
}

void refuse_open_outline(Tracing& tracing, const std::vector<int>& strays, const std::vector<Region>& regions) {
  Joiner(tracing).refuse_if_outline(strays, regions);
}

}  // namespace snug
