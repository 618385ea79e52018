#include "instances/read/drawings/parts/regions.hpp"

#include "instances/read/drawings/areas/clipping.hpp"
#include "instances/read/drawings/areas/enclosure.hpp"
#include "instances/read/drawings/colours.hpp"

namespace snug {
namespace {

/// In the steps of Sketch::charge: what one point costs to keep, and to clip.
constexpr Count kKeepingCost = 30;
constexpr Count kClippingCost = 3;
/// Of a contour's area: the most that its loops may take, as those for the kerf at inner corners do.
constexpr double kMostInLoops = 0.1;
constexpr std::string_view kWhite = "#ffffff";

/// A contour, with a polygon close to it.
struct Loop {
  enum class Role : std::uint8_t { None, Outer, Hole };

  int contour, figure;
  Polyline points;
  Extent extent;
  double area = 0, length = 0, tolerance = 0;
  int direction = 1;
  std::optional<Vec2> crossing;  // of itself, which matters only if it is cut
  bool falls_apart = false;      // at that crossing
  Role role = Role::None;
  int parent = -1;  // the smallest edge around it
  int owner = -1;   // its outline, or itself
  bool colourful = false;
};

/// How a loop lies to the larger edges.
struct Surroundings {
  struct Overlap {
    int loop;
    CommonPart common;
  };

  int parent = -1, own_parent = -1;
  bool doubled = false;  // it is its parent again
  std::vector<Overlap> overlaps;
};

class RegionFinder {
 public:
  explicit RegionFinder(const Tracing& tracing) : tracing_(tracing), sketch_(tracing.sketch) {}

  Regions regions() {
    for (const Circuit& contour : tracing_.contours) {
      if (!sketch_.pen_of(contour.figure).ink.empty() && !sketch_.first_release)
        dies_.push_back(extent_of(contour.path));
    }
    for (int index = 0; index < size_of(tracing_.contours); ++index) {
      if (!tracing_.is_spent(tracing_.contours[index]) && !is_under_die(tracing_.contours[index].figure)) add(index);
    }
    // Of two that are alike, the one that is surer to cut comes first.
    std::ranges::stable_sort(loops_, std::greater(), [&](const Loop& loop) {
      const int rank =
          2 * static_cast<int>(sketch_.use_of(loop.figure)) + (sketch_.looks_like_cut(pen_of(loop)) ? 1 : 0);
      return loop.area * (1 + 1e-5 * rank);
    });
    std::vector<Extent> extents;
    extents.reserve(loops_.size());
    for (const Loop& loop : loops_) extents.push_back(loop.extent);
    tree_ = ExtentTree(extents);
    extents.clear();
    for (int figure = 0; figure < size_of(sketch_.figures()); ++figure) {
      if (sketch_.pen_of(figure).fill.empty() || sketch_.use_of(figure) == PenUse::Omit) continue;
      fills_.push_back(figure);
      extents.push_back(extent_of(sketch_.figures()[figure].path));
    }
    fill_tree_ = ExtentTree(extents);
    for (int index = 0; index < size_of(loops_); ++index) settle(index);
    collect();
    return std::move(found_);
  }

 private:
  [[nodiscard]] const Pen& pen_of(const Loop& loop) const { return sketch_.pen_of(loop.figure); }
  [[nodiscard]] int group_of(int figure) const { return sketch_.figures()[figure].group; }
  void remark(const char* what, Vec2 point, const Loop& loop) {
    found_.remarks.emplace_back(what, sketch_.place(point, loop.figure));
  }

  /// Beside a line in a cutter's ink, a shape that is filled and stroked is print.
  [[nodiscard]] bool is_under_die(int figure) const {
    if (!sketch_.pen_of(figure).ink.empty() || sketch_.use_of(figure) != PenUse::Unknown ||
        sketch_.pen_of(figure).stroke.empty() || sketch_.pen_of(figure).fill.empty())
      return false;
    sketch_.charge(size_of(dies_));
    const Extent box = extent_of(sketch_.figures()[figure].path);
    return std::ranges::any_of(dies_, [&](const Extent& die) { return die.meets(box); });
  }

  void add(int index) {
    const Circuit& contour = tracing_.contours[index];
    Loop loop{index, contour.figure, {}, extent_of(contour.path)};
    loop.tolerance = std::max(std::min(sketch_.tolerance, loop.extent.longer_side() / 200) / 5, 1e-6);
    for (const Curve& curve : contour.path.curves) sketch_.charge(kKeepingCost * curve.chords(loop.tolerance));
    loop.points = points_along(contour.path, loop.tolerance);
    loop.length = length_of({contour.path}, loop.tolerance);
    loop.direction = area_within(loop.points) < 0 ? -1 : 1;
    loop.area = std::abs(area_within(loop.points));
    find_crossing(loop);
    if (loop.area > loop.tolerance * loop.length / 20 && loop.length >= sketch_.tolerance)
      loops_.push_back(std::move(loop));
  }

  /// Chords may cross at a cusp, and traced artwork has tiny curls. Only a crossing that changes the area counts.
  void find_crossing(Loop& loop) {
    const std::vector<Chord> sides = chords_of(tracing_.contours[loop.contour].path.curves, loop.tolerance);
    const ExtentTree tree = tree_of(sides);
    std::optional<Vec2> crossing;
    for (int i = 0; i < size_of(sides); ++i) {
      tree.near(sides[i].extent(), [&](int j) {
        sketch_.charge(1);
        const auto share = j <= i + 1 || j - i == size_of(sides) - 1 ? std::nullopt : sides[i].share_at(sides[j]);
        if (share) sketch_.charge(4 * kKeepingCost);
        if (share && !crossing) crossing = sides[i].at(*share);
      });
    }
    const double covered = crossing ? covered_area(loop.points) : loop.area;
    if (std::abs(covered - loop.area) <= loop.tolerance * loop.length / 20) return;
    loop.crossing = crossing;
    loop.falls_apart = covered - loop.area > kMostInLoops * covered;
    loop.area = covered;
  }

  Surroundings surroundings(int index) {
    const Loop& loop = loops_[index];
    std::vector<int> larger;
    tree_.near(loop.extent, [&](int other) {
      sketch_.charge(1);
      if (other < index && loops_[other].role != Loop::Role::None &&
          group_of(loops_[other].figure) == group_of(loop.figure))
        larger.push_back(other);
    });
    std::ranges::sort(larger, std::greater());
    Surroundings found;
    for (const int at : larger) {
      const Loop& other = loops_[at];
      const bool own = other.figure == loop.figure;
      if (found.parent >= 0 && (!own || found.own_parent >= 0)) continue;
      sketch_.charge(kClippingCost * (size_of(other.points) + size_of(loop.points)));
      const CommonPart common = common_part(loop.points, other.points);
      const double slack = std::min((loop.tolerance + other.tolerance) * loop.length / 2, loop.area / 4);
      if (loop.area - common.area > slack) {
        if (common.area > slack) found.overlaps.push_back({at, common});
        continue;
      }
      if (own) found.own_parent = at;
      if (found.parent >= 0) continue;
      found.parent = at;
      found.doubled = other.area - loop.area <= slack && loop.extent.grown(4 * loop.tolerance).holds(other.extent);
    }
    // Where figures overlap, a hole stays with its own.
    int above = found.parent;
    while (above > found.own_parent) above = loops_[above].parent;
    if (above != found.own_parent) found = {found.own_parent, found.own_parent};
    return found;
  }

  /// Decides what a loop is, once all larger ones are known.
  void settle(int index) {
    const Surroundings around = surroundings(index);
    Loop& loop = loops_[index];
    loop.parent = around.parent;
    const Loop* parent = around.parent >= 0 ? &loops_[around.parent] : nullptr;
    if (around.doubled && !fills_hole(loop, *parent)) {
      if (tracing_.tool_of(loop.figure) == tracing_.tool_of(parent->figure) &&
          pen_of(loop).fill == pen_of(*parent).fill)
        found_.doubles.push_back(loop.contour);
      return;
    }
    if (parent != nullptr && parent->role == Loop::Role::Outer) {
      const bool crosses_hole = std::ranges::any_of(
          around.overlaps, [&](const auto& overlap) { return loops_[overlap.loop].owner == around.parent; });
      if (loop.falls_apart || crosses_hole || !cuts_through(loop, *parent)) return;
      loop.role = Loop::Role::Hole;
      loop.owner = around.parent;
      return;
    }
    if (parent != nullptr && sketch_.use_of(loop.figure) == PenUse::Shallow) return;
    if (std::ranges::any_of(around.overlaps, [&](const auto& overlap) { return hangs_over(loop, overlap); })) return;
    loop.role = Loop::Role::Outer;
    loop.owner = index;
    loop.colourful = is_colourful(loop);
    if (loop.falls_apart && found_.fault.empty())
      found_.fault = "an outline crosses itself at " + sketch_.place(*loop.crossing, loop.figure);
    if (loop.crossing) remark("an outline with loops is nested by its outer edge", *loop.crossing, loop);
    for (const auto& overlap : around.overlaps)
      remark("outlines that overlap were read as separate parts", overlap.common.corner, loop);
  }

  /// A filled shape that fills the hole of another is no repeat of it.
  [[nodiscard]] bool fills_hole(const Loop& loop, const Loop& twin) const {
    const bool filled = !pen_of(loop).fill.empty() && !pen_of(twin).fill.empty();
    return filled && twin.role == Loop::Role::Hole && loops_[twin.owner].figure == twin.figure &&
           pen_of(loop).stroke.empty() == pen_of(twin).stroke.empty() && loop.direction > 0;
  }

  /// A white shape is a hole in a plain plate, but the white of an eye in a cartoon.
  [[nodiscard]] bool is_cartoon(const Pen& edge) const {
    // In millimetres. Those who draw for a cutter choose finer lines.
    constexpr double kFinestDrawnLine = 0.2;
    const auto fill = find_colour(edge.fill);
    if (!fill || sketch_.first_release || edge.width < kFinestDrawnLine * sketch_.millimetre) return false;
    const auto [least, most] = std::minmax({fill->share(0), fill->share(1), fill->share(2)});
    return (most - least > 0.1 || sketch_.is_broad(edge)) &&
           !sketch_.looks_like_cut({.stroke = edge.stroke, .width = edge.width});
  }

  bool is_colourful(const Loop& outline) {
    const Pen& edge = pen_of(outline);
    const bool white_is_paint = sketch_.use_of(outline.figure) == PenUse::Unknown && is_cartoon(edge);
    const bool bare_line = edge.fill.empty() && !edge.is_plain();
    bool found = false;
    fill_tree_.near(outline.extent, [&](int index) {
      sketch_.charge(1);
      const Figure& figure = sketch_.figures()[fills_[index]];
      const Pen& pen = sketch_.pen_of(fills_[index]);
      const bool is_blank = (pen.fill == kWhite && !white_is_paint) || sketch_.is_same_paint(pen, edge);
      if (found || figure.group != group_of(outline.figure) || (!figure.rich && is_blank) ||
          (bare_line && figure.form == Mark::Form::Text))
        return;
      sketch_.charge(size_of(outline.points));
      found = encloses(outline.points, extent_of(figure.path).centre());
    });
    return found;
  }

  /// When in doubt it does not, which costs a little material and ruins nothing.
  [[nodiscard]] bool cuts_through(const Loop& loop, const Loop& outline) const {
    const Pen& outer = pen_of(outline);
    return std::ranges::all_of(tracing_.contours[loop.contour].strands, [&](int strand) {
      const int figure = tracing_.strands[strand].figure;
      const Pen& pen = sketch_.pen_of(figure);
      const PenUse use = sketch_.use_of(figure);
      if (use == PenUse::Through) return true;
      if (sketch_.first_release)
        return figure == outline.figure || !pen.stroke.empty() || pen.is_plain() || pen.fill == kWhite;
      if (figure == outline.figure && (pen.stroke.empty() || use > PenUse::Shallow)) return true;
      if (use <= PenUse::Shallow) return false;
      if (sketch_.cuts_by_name(figure, outline.figure)) return pen.dashes.empty();
      if (tracing_.tool_of(figure) != tracing_.tool_of(outline.figure)) return false;
      // In a picture, shapes are drawn with the pen of its edge, too.
      if (pen.fill.empty()) return !outline.colourful || outer.fill.empty() || sketch_.is_hairline(pen);
      return !outline.colourful && (pen.fill == kWhite || sketch_.is_same_paint(pen, outer));
    });
  }

  /// Whether a loop that crosses an edge is something on that part, as an open pocket or a notch is.
  [[nodiscard]] bool hangs_over(const Loop& loop, const Surroundings::Overlap& overlap) const {
    const Loop& other = loops_[overlap.loop];
    if (other.role == Loop::Role::Hole) return true;
    if (sketch_.first_release || sketch_.figures()[loop.figure].unstyled) return false;
    const double share = overlap.common.area / loop.area;
    if (share > 0.25 && loop.area < other.area / 10) return true;
    if (tracing_.tool_of(loop.figure) == tracing_.tool_of(other.figure)) return false;
    return share > 0.5 || sketch_.use_of(loop.figure) < sketch_.use_of(other.figure);
  }

  void collect() {
    std::map<std::pair<int, int>, Region> by_outline;
    for (const Loop& loop : loops_) {
      if (loop.role == Loop::Role::None) continue;
      const Loop& outer = loops_[loop.owner];
      Region& region = by_outline[{outer.figure, outer.contour}];
      region.colourful = outer.colourful;
      region.contours.push_back(loop.contour);
      region.path.push_back(tracing_.contours[loop.contour].path);
      if ((loop.direction > 0) != (loop.role == Loop::Role::Outer)) region.path.back().reverse();
    }
    for (auto& entry : by_outline) found_.regions.push_back(std::move(entry.second));
  }

  const Tracing& tracing_;
  Sketch& sketch_;
  std::vector<Loop> loops_;
  std::vector<int> fills_;
  std::vector<Extent> dies_;
  ExtentTree tree_, fill_tree_;
  Regions found_;
};

}  // namespace

Regions find_regions(const Tracing& tracing) { return RegionFinder(tracing).regions(); }

}  // namespace snug
