#include "instances/fitting/no_fit.hpp"

#include "instances/geometry/growing.hpp"

namespace snug {

NoFit::NoFit(std::span<const Contour> fixed_pieces, std::span<const Contour> moving_pieces) {
  Contour corners;
  for (const Contour& fixed : fixed_pieces) {
    for (const Contour& moving : moving_pieces) {
      const Box bounds = pieces.emplace_back(convex_no_fit(fixed, moving)).box;
      corners.insert(corners.end(), {bounds.low, bounds.high});
    }
  }
  if (!corners.empty()) box = bounds_of(corners);
  // Large pieces hide most of the others' sides, so they are tried first.
  std::ranges::stable_sort(pieces, std::greater(), [](const OpenConvex& piece) { return piece.box.size().area(); });
}

bool NoFit::forbids(Point position) const {
  return reaches(box, {position, position}) &&
         std::ranges::any_of(pieces, [&](const OpenConvex& piece) { return piece.holds(position); });
}

void NoFit::trace(Budget& budget) {
  rim.clear();
  for (int i = 0; i < size_of(pieces); ++i) {
    std::vector<Stretch> left;
    for (const Flank& side : pieces[i].sides) left.emplace_back(side);
    Work work = 60 * size_of(left);
    for (int other = 0; other < size_of(pieces) && !left.empty(); ++other) {
      if (other == i) continue;
      work += 4 * size_of(left) + 30 * cut_out(left, pieces[other], {}, other < i ? Shared::Yield : Shared::Keep);
    }
    rim.insert(rim.end(), left.begin(), left.end());
    if (!budget.spend(work)) break;
  }
  drop_repeated_points(rim);
}

const Polygon& polygon_of(const Pose& pose, Form form) { return form == Form::Core ? pose.core : pose.footprint; }

NoFits::NoFits(const ShapeProblem& problem, Form form, Count most_pieces)
    : problem_(problem),
      form_(form),
      most_pieces_(most_pieces),
      pieces_(problem.poses.size() + problem.obstacles.size()) {}

const Polygon& NoFits::polygon(int shape) const {
  const int poses = size_of(problem_.poses);
  return shape < poses ? polygon_of(problem_.poses[shape], form_) : problem_.obstacles[shape - poses];
}

std::vector<Occupant> NoFits::fixtures(bool first_nest) const {
  std::vector<Occupant> occupants;
  for (int shape = size_of(problem_.poses); shape < size_of(pieces_); ++shape) occupants.push_back({shape, {}});
  if (!first_nest) return occupants;
  for (const Placement& pin : problem_.pinned) occupants.push_back({pin.kind, {pin.x, pin.y}});
  return occupants;
}

const std::vector<Contour>& NoFits::pieces(int shape, Budget& budget) {
  const Polygon& whole = polygon(shape);
  if (pieces_[shape].empty() && whole.outer.size() >= 3) {
    // Only what proves nothing may be enlarged.
    const bool covered = form_ == Form::Footprint && !problem_.exact && vertex_count(whole) > kMostNoFitVertices;
    pieces_[shape] = convex_pieces(covered ? cover_for_no_fits(whole, problem_.least_twice_area()) : whole);
    budget.spend(kMicro * size_of(whole.outer) + 50 * size_of(pieces_[shape]) * size_of(whole.outer));
  }
  return pieces_[shape];
}

NoFit& NoFits::find(int fixed, int moving, Budget& budget) {
  const Count key = Count{fixed} * size_of(pieces_) + moving;
  if (const auto found = no_fits_.find(key); found != no_fits_.end()) return found->second;
  const std::array shapes{fixed, moving};
  std::array<std::span<const Contour>, 2> parts{pieces(fixed, budget), pieces(moving, budget)};
  std::array<Contour, 2> hulls;
  const int smaller = twice_area(polygon(fixed).outer) < twice_area(polygon(moving).outer) ? 0 : 1;
  for (const int i : {smaller, 1 - smaller}) {
    if (Count{size_of(parts[0])} * size_of(parts[1]) <= most_pieces_) break;
    hulls[i] = convex_hull(polygon(shapes[i]).outer);
    parts[i] = std::span(&hulls[i], 1);
  }
  NoFit& no_fit = no_fits_.try_emplace(key, parts[0], parts[1]).first->second;
  for (const OpenConvex& piece : no_fit.pieces) {
    sides_ += size_of(piece.sides);
    budget.spend(300 + 150 * size_of(piece.sides));
  }
  return no_fit;
}

const NoFit& NoFits::of(int fixed, int moving, Budget& budget) { return find(fixed, moving, budget); }

const NoFit& NoFits::traced(int fixed, int moving, Budget& budget) {
  NoFit& no_fit = find(fixed, moving, budget);
  if (no_fit.rim.empty()) {
    no_fit.trace(budget);
    sides_ += 3 * size_of(no_fit.rim);
  }
  return no_fit;
}

}  // namespace snug
