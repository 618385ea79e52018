#include "instances/read/drawings/regions.hpp"

#include "instances/error.hpp"
#include "instances/read/drawings/outline.hpp"
#include "instances/read/drawings/parts/clipping.hpp"
#include "instances/read/drawings/parts/joining.hpp"

namespace snug {
namespace {

/// In the steps of Sketch::charge: what one point costs to keep, and to clip.
constexpr Count kKeepingCost = 60;
constexpr Count kClippingCost = 3;

/// A subpath, with a polygon close to it.
struct Loop {
  enum class Role : std::uint8_t { None, Outer, Hole };

  const Subpath* subpath;
  int figure;
  Polyline points;
  Extent extent;
  double area = 0, length = 0, tolerance = 0;
  int direction = 1;
  std::optional<Vec2> crossing;  // of itself, which matters only if it is cut
  int parent = -1;               // the smallest loop around it
  int winding = 0, depth = 0;    // of its own figure, just inside it
  bool figure_cuts = false;      // it, or a loop of its figure around it, is an edge of a part
  Role role = Role::None;
  int owner = -1;  // the outer loop of the material just inside it, or of which it is a hole
  bool solid = false;
};

/// How a loop lies to the larger ones.
struct Surroundings {
  int parent = -1, own_parent = -1;
  bool doubled = false;                        // it is its parent again
  std::vector<std::pair<int, Vec2>> overlaps;  // with edges of parts, and where
};

class RegionFinder {
 public:
  explicit RegionFinder(Sketch& sketch) : sketch_(sketch), figures_(sketch.figures()) {}

  std::vector<Region> regions() {
    for (int figure = 0; figure < size_of(figures_); ++figure) {
      for (const Subpath& subpath : figures_[figure].path) add(subpath, figure);
    }
    std::ranges::stable_sort(loops_, std::greater(), &Loop::area);
    std::vector<Extent> extents;
    extents.reserve(loops_.size());
    for (const Loop& loop : loops_) extents.push_back(loop.extent);
    tree_ = ExtentTree(extents);
    for (int index = 0; index < size_of(loops_); ++index) settle(index);
    for (const Loop& line : lines_) check_line(line);
    return collected();
  }

 private:
  [[nodiscard]] std::string place(Vec2 point, const Loop& loop) const {
    return sketch_.place(point, figures_[loop.figure]);
  }

  void add(const Subpath& subpath, int figure) {
    Loop loop{&subpath, figure, {}, extent_of(subpath)};
    loop.tolerance = std::max(std::min(sketch_.tolerance, loop.extent.longer_side() / 200) / 5, 1e-6);
    for (const Curve& curve : subpath.curves) sketch_.charge(kKeepingCost * curve.chords(loop.tolerance));
    loop.points = points_along(subpath, loop.tolerance);
    for (std::size_t i = 1; i < loop.points.size(); ++i) loop.length += norm(loop.points[i] - loop.points[i - 1]);
    loop.direction = area_within(loop.points) < 0 ? -1 : 1;
    loop.area = std::abs(area_within(loop.points));
    if (subpath.closed) find_crossing(loop);
    (subpath.closed && loop.area > loop.tolerance * loop.length / 20 ? loops_ : lines_).push_back(std::move(loop));
  }

  /// Chords may cross at a cusp, and traced artwork has tiny curls. Only a crossing that changes the area counts.
  void find_crossing(Loop& loop) {
    const Polyline& points = loop.points;
    std::vector<Extent> sides;
    for (std::size_t i = 1; i < points.size(); ++i) sides.push_back(extent_between(points[i - 1], points[i]));
    const ExtentTree tree(sides);
    std::optional<Vec2> crossing;
    for (int i = 0; i < size_of(sides); ++i) {
      tree.near(sides[i], [&](int j) {
        sketch_.charge(1);
        if (j <= i + 1 || j - i == size_of(sides) - 1) return;
        const Vec2 a = points[i + 1] - points[i];
        const Vec2 b = points[j + 1] - points[j];
        if (cross(a, b) == 0) return;
        const double s = cross(points[j] - points[i], b) / cross(a, b);
        const double t = cross(points[j] - points[i], a) / cross(a, b);
        if (std::max(std::abs(s - 0.5), std::abs(t - 0.5)) > 0.5 + 1e-9) return;
        sketch_.charge(4 * kKeepingCost);
        if (!crossing) crossing = points[i] + a * s;
      });
    }
    const double covered = crossing ? covered_area(points) : loop.area;
    if (std::abs(covered - loop.area) <= loop.tolerance * loop.length / 20) return;
    loop.crossing = crossing;
    loop.area = covered;
  }

  Surroundings surroundings(int index) {
    const Loop& loop = loops_[index];
    std::vector<int> larger;
    tree_.near(loop.extent, [&](int other) {
      sketch_.charge(1);
      if (other < index && figures_[loops_[other].figure].group == figures_[loop.figure].group) larger.push_back(other);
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
        if (common.area > slack && other.role != Loop::Role::None) found.overlaps.emplace_back(at, common.corner);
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
    static const Loop kNothing{};
    const Surroundings around = surroundings(index);
    Loop& loop = loops_[index];
    const Figure& figure = figures_[loop.figure];
    const Loop& parent = around.parent >= 0 ? loops_[around.parent] : kNothing;
    const Loop& own = around.own_parent >= 0 ? loops_[around.own_parent] : kNothing;
    loop.parent = around.parent;
    loop.winding = own.winding + loop.direction;
    loop.depth = own.depth + 1;
    loop.figure_cuts = own.figure_cuts;
    loop.owner = parent.owner;
    loop.solid = parent.solid;
    const auto leave_out = [&](const char* why) { sketch_.remark(why, place(loop.points[0], loop)); };
    if (around.doubled && is_repeat(loop, parent)) {
      if (&own == &parent) loop.winding = own.winding;
      loop.figure_cuts = parent.figure_cuts;
      return leave_out("a contour that is drawn twice was read once");
    }
    if (figure.fill == FillRule::NonZero && own.winding != 0 && loop.winding != 0 && !loop.crossing)
      return leave_out("an inner contour is no hole by the fill rule \"nonzero\", and was left out");
    if (parent.solid && figure.on_part == OnPart::Print && !own.figure_cuts)
      return leave_out("a coloured shape on a part was taken for print and left out; a stroke would make it a hole");
    if (parent.solid && figure.on_part == OnPart::Blank && !own.figure_cuts)
      sketch_.remark("a white shape on a part was read as a hole", place(loop.points[0], loop));
    if (loop.crossing) refuse("an outline crosses itself at {}", place(*loop.crossing, loop));
    loop.figure_cuts = true;
    loop.solid = !parent.solid;
    loop.role = loop.solid ? Loop::Role::Outer : Loop::Role::Hole;
    if (loop.solid) loop.owner = index;
    for (const auto& [at, corner] : around.overlaps) {
      const Loop& other = loops_[at];
      if (other.owner == loop.owner || (other.figure == loop.figure && figure.fill != FillRule::None))
        refuse("two contours of one part cross at {}; unite them", place(corner, loop));
      sketch_.remark("outlines that overlap were read as separate parts", place(corner, loop));
    }
  }

  /// A filled shape that fills the hole of another is no repeat. Nor is the cut line around something printed.
  [[nodiscard]] bool is_repeat(const Loop& loop, const Loop& twin) const {
    const bool filled = figures_[loop.figure].fill != FillRule::None && figures_[twin.figure].fill != FillRule::None;
    if (filled && !twin.solid && twin.depth > 1 && loop.depth == 1) return false;
    return twin.figure_cuts || figures_[twin.figure].on_part != OnPart::Print ||
           figures_[loop.figure].on_part == OnPart::Print;
  }

  void check_line(const Loop& line) {
    if (line.length < sketch_.tolerance) return sketch_.remark("a dot was left out", place(line.points[0], line));
    if (line.subpath->closed && figures_[line.figure].on_part != OnPart::Cut)
      return sketch_.remark("a filled shape without area was left out", place(line.points[0], line));
    bool on_part = false;
    tree_.near(line.extent, [&](int index) {
      const Loop& loop = loops_[index];
      sketch_.charge(1);
      if (on_part || loop.role != Loop::Role::Outer || !loop.extent.grown(sketch_.tolerance).holds(line.extent)) return;
      sketch_.charge(size_of(loop.points));
      on_part = encloses(loop.points, line.subpath->curves[line.subpath->curves.size() / 2].at(0.5));
    });
    const double gap = norm(line.points.back() - line.points[0]);
    if (on_part && (line.subpath->closed || gap > line.length / 4))
      return sketch_.remark("an open line on a part was left out", place(line.points[0], line));
    if (line.subpath->closed) refuse("an outline has no area, at {}", place(line.points[0], line));
    refuse("an outline is open: it starts at {} and ends at {}; close it or delete it",
           sketch_.place(line.points[0], {}), place(line.points.back(), line));
  }

  [[nodiscard]] std::vector<Region> collected() const {
    std::map<std::pair<int, const Subpath*>, Region> found;
    for (const Loop& loop : loops_) {
      if (loop.role == Loop::Role::None) continue;
      const Loop& outer = loops_[loop.owner];
      Region& region = found[{outer.figure, outer.subpath}];
      region.figure = outer.figure;
      region.contours.push_back(*loop.subpath);
      if ((loop.direction > 0) != loop.solid) region.contours.back().reverse();
    }
    std::vector<Region> all;
    all.reserve(found.size());
    for (auto& entry : found) all.push_back(std::move(entry.second));
    return all;
  }

  Sketch& sketch_;
  const std::vector<Figure>& figures_;
  std::vector<Loop> loops_, lines_;
  ExtentTree tree_;
};

}  // namespace

std::vector<Region> find_regions(Sketch& sketch) { return RegionFinder(sketch).regions(); }

std::vector<Shape> shapes_of(const Path& path, FillRule fill, double tolerance) {
  Sketch sketch;
  sketch.unit = Unit::None;
  sketch.tolerance = tolerance;
  sketch.add({path, fill});
  join_lines(sketch);
  std::vector<Shape> shapes;
  for (Region& region : find_regions(sketch)) shapes.push_back(enclosing_shape(std::move(region.contours), tolerance));
  return shapes;
}

}  // namespace snug
