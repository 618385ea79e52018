#include "fallback/papers/shapes/graph/choices.hpp"

#include <cmath>

namespace snug {
namespace {

double real(Wide number) { return static_cast<double>(number); }

Box box_around(std::span<const Placement> placements) {
  Contour corners;
  for (const Placement& placed : placements) {
    corners.insert(corners.end(), {{placed.x, placed.y}, {placed.right(), placed.top()}});
  }
  return bounds_of(corners);
}

/// The area of `box` that lies in the union of the others' boxes.
double box_overlap(const Placement& box, std::span<const Placement> others, Budget& budget) {
  std::vector<Placement> near;
  std::vector<Length> xs;
  for (const Placement& other : others) {
    if (!box.overlaps(other)) continue;
    near.push_back(other);
    xs.insert(xs.end(), {std::max(box.x, other.x), std::min(box.right(), other.right())});
  }
  budget.spend(100 + 2 * size_of(others) + 10 * size_of(xs) * size_of(near));
  std::ranges::sort(xs);
  std::ranges::sort(near, {}, &Placement::y);
  Wide area = 0;
  for (int slab = 0; slab + 1 < size_of(xs); ++slab) {
    Length counted = box.y;
    for (const Placement& other : near) {
      const Length top = std::min(box.top(), other.top());
      if (other.x > xs[slab] || other.right() < xs[slab + 1] || top <= counted) continue;
      area += Wide{xs[slab + 1] - xs[slab]} * (top - std::max(counted, other.y));
      counted = top;
    }
  }
  return real(area);
}

/// How far a point lies inside a convex contour.
double depth_in(const Contour& convex, Point point) {
  double depth = std::numeric_limits<double>::max();
  for (int i = 0; i < size_of(convex); ++i) {
    const Point edge = convex[(i + 1) % convex.size()] - convex[i];
    depth = std::min(depth, real(cross(edge, point - convex[i])) / std::sqrt(real(dot(edge, edge))));
  }
  return depth;
}

void add_spaced(std::vector<Berth>& berths, const FreeRegion& domain, double spacing) {
  constexpr double kMostPerEdge = 200;
  for (const Stretch& stretch : domain.boundary()) {
    const double steps = stretch.end.approximate() - stretch.begin.approximate();
    const auto parts =
        static_cast<int>(std::min(kMostPerEdge, steps * std::sqrt(real(dot(stretch.step, stretch.step))) / spacing));
    for (int i = 1; i < parts; ++i) {
      constexpr Wide kFine = Wide{1} << 52;
      const Ratio t{static_cast<Wide>((stretch.begin.approximate() + steps * i / parts) * real(kFine)), kFine};
      if (stretch.begin < t && t < stretch.end) berths.push_back({stretch.at(t)});
    }
  }
}

/// The key positions: those at which a side of the part's box comes level with one of `other`.
void add_aligned(std::vector<Berth>& berths, const FreeRegion& domain, Size size, Box other) {
  const Point extent{size.width, size.height};
  for (const auto axis : {&Point::x, &Point::y}) {
    for (const Point level : {other.low, other.high - extent}) {
      for (const Stretch& stretch : domain.boundary()) {
        const Length rate = stretch.step.*axis;
        if (rate == 0 || level.*axis < stretch.box.low.*axis || level.*axis > stretch.box.high.*axis) continue;
        const Ratio t{(level.*axis - stretch.from.*axis) * (rate > 0 ? 1 : -1), std::abs(rate)};
        if (stretch.begin < t && t < stretch.end) berths.push_back({stretch.at(t)});
      }
    }
  }
}

/// Keeps those that score least, but for rounding.
template <class Score>
void keep_best(std::vector<Berth>& berths, const Score& score) {
  std::vector<double> scores;
  scores.reserve(berths.size());
  for (const Berth& berth : berths) scores.push_back(score(berth.at));
  const double least = std::ranges::min(scores);
  std::vector<Berth> best;
  for (int i = 0; i < size_of(berths); ++i) {
    if (scores[i] <= least + 1e-5 * std::abs(least) + 2) best.push_back(berths[i]);
  }
  berths = std::move(best);
}

}  // namespace

Chooser::Chooser(SearchSpace& space, NodeFilter& filter, const Settings& settings)
    : space_(space),
      filter_(filter),
      picker_(settings.word("picker")),
      variable_(settings.word("variable")),
      value_(settings.word("value")),
      spacing_(settings.real("spacing") * real(space.problem.base.frame.width)),
      balanced_(settings.on("balanced")) {}

Rating Chooser::rate_pose(const Partial& partial, int pose) {
  const Pose& own = space_.problem.poses[pose];
  if (variable_ == "area") return {-space_.area(own.part)};
  if (variable_ == "box") return {-real(own.box.area())};
  if (variable_ == "diameter") return {-real(dot({own.box.width, own.box.height}, {own.box.width, own.box.height}))};
  if (variable_ == "none") return {};
  space_.budget.spend(40 * size_of(partial.domains[pose].boundary()));
  return partial.domains[pose].measure();
}

Contour Chooser::hull_of(const Nest& nest) {
  Contour points;
  for (const Placement& placed : nest.placements) {
    for (const Point point : space_.hull(placed.kind)) points.push_back(point + Point{placed.x, placed.y});
  }
  space_.budget.spend(80 * size_of(points));
  return points.empty() ? points : convex_hull(std::move(points));
}

std::vector<Berth> Chooser::pick(const Partial& partial, int pose) {
  const FreeRegion& domain = partial.domains[pose];
  const std::vector<Placement>& others = partial.nest().placements;
  const Size size = space_.problem.poses[pose].box;
  const auto at = [&](Point point) { return space_.problem.placement(pose, point); };
  std::vector<Berth> berths = domain.vertices();
  space_.budget.spend(200 * size_of(domain.boundary()));
  if (picker_ == "convex") std::erase_if(berths, [](const Berth& berth) { return berth.room == Room::Concave; });
  if (picker_ == "regular") add_spaced(berths, domain, spacing_);
  if (others.empty() || berths.empty()) return berths;
  if (picker_ == "min-box") {
    const Box all = box_around(others);
    add_aligned(berths, domain, size, all);
    keep_best(berths, [&](Point point) {
      return real(bounds_of({all.low, all.high, point, point + Point{size.width, size.height}}).size().area());
    });
  } else if (picker_ == "box-overlap") {
    for (const Placement& other : others) add_aligned(berths, domain, size, box_around({&other, 1}));
    space_.budget.spend(10 * size_of(others) * size_of(domain.boundary()));
    keep_best(berths, [&](Point point) { return -box_overlap(at(point), others, space_.budget); });
  } else if (picker_ == "dominant") {
    const Contour hull = convex_no_fit(hull_of(partial.nest()), space_.hull(pose));
    space_.budget.spend(25 * size_of(hull) * size_of(berths));
    keep_best(berths, [&](Point point) { return -depth_in(hull, point); });
  }
  return berths;
}

Rating Chooser::look_ahead(const Partial& partial, const Placement& placed) {
  Partial next = space_.with(partial, placed);
  space_.set_limit(next, next.limit);
  if (value_ == "dead-area") return {filter_.dead_area(next), real(placed.top()), real(placed.x)};
  Rating room{};
  for (int pose = 0; pose < size_of(next.domains); ++pose) {
    const int part = space_.problem.poses[pose].part;
    const double weight = real(next.left[part]) / size_of(space_.problem.parts[part].poses);
    const FreeRegion::Measure measure = next.domains[pose].measure();
    for (int i = 0; i < size_of(room); ++i) room[i] -= weight * measure[i];
    space_.budget.spend(40 * size_of(next.domains[pose].boundary()));
  }
  return room;
}

Rating Chooser::rate_value(const Partial& partial, const Contour& hull, const Placement& placed, Room room) {
  if (value_ == "none") return {};
  if (value_ == "lcv" || value_ == "dead-area") return look_ahead(partial, placed);
  const std::vector<Placement>& others = partial.nest().placements;
  space_.budget.spend(2 * size_of(others));
  double first = 0;
  if (value_ == "length") {
    first = real(std::max<Length>(0, placed.top() - partial.nest().reach())) / (balanced_ ? real(placed.height) : 1);
  } else if (value_ == "box-overlap") {
    first = -box_overlap(placed, others, space_.budget) / (balanced_ ? real(placed.area()) : 1);
  } else if (value_ == "exact") {
    first = static_cast<int>(std::min(room, Room::Convex));
  } else {
    Contour points = hull;
    for (const Point point : space_.hull(placed.kind)) points.push_back(point + Point{placed.x, placed.y});
    double covered = space_.area(space_.problem.poses[placed.kind].part);
    for (const Placement& other : others) covered += space_.area(space_.problem.poses[other.kind].part);
    space_.budget.spend(70 * size_of(points));
    first = (real(twice_area(convex_hull(std::move(points)))) / 2 - covered) / (balanced_ ? covered : 1);
  }
  // Ties go to the bottom left.
  return {first, real(placed.top()), real(placed.x)};
}

std::vector<Chooser::Choice> Chooser::choices(const Partial& partial, int pose) {
  const Contour hull = value_ == "hull" ? hull_of(partial.nest()) : Contour();
  std::vector<Choice> all;
  for (const Berth& berth : pick(partial, pose)) {
    if (!space_.budget.spend(250)) break;
    const Placement placed = space_.problem.placement(pose, berth.at);
    all.push_back({placed, rate_value(partial, hull, placed, berth.room)});
  }
  return all;
}

}  // namespace snug
