#include "instances/model/problem.hpp"

#include <limits>
#include <utility>

namespace snug {

Ways Ways::within(Size frame) const {
  Ways fitting;
  for (const Size size : *this) {
    if (size.fits(frame)) fitting.add(size);
  }
  return fitting;
}

Length Problem::length_for(Cost cost) const {
  return static_cast<Length>(
      std::clamp<Wide>(floor_div(cost - per_nest, per_length), 0, std::numeric_limits<Length>::max() / 2));
}

Count Problem::copies() const {
  Count copies = 0;
  for (const Kind& kind : kinds) copies += kind.count;
  return copies;
}

Wide Problem::area() const {
  Wide area = 0;
  for (const Kind& kind : kinds) area += kind.ways.least_area() * kind.count;
  return area;
}

Length Problem::tallest(Length (Ways::*height)() const) const {
  Length tallest = 0;
  for (const Kind& kind : kinds) tallest = std::max(tallest, (kind.ways.*height)());
  return tallest;
}

std::vector<Count> Problem::counts() const {
  std::vector<Count> counts;
  counts.reserve(kinds.size());
  for (const Kind& kind : kinds) counts.push_back(kind.count);
  return counts;
}

std::vector<Batch> Problem::given_order() const {
  if (!given.empty()) return given;
  std::vector<Batch> order;
  order.reserve(kinds.size());
  for (int kind = 0; kind < size_of(kinds); ++kind) order.push_back({kind, kinds[kind].count});
  return order;
}

Problem Problem::transposed() const {
  Problem mirror = *this;
  mirror.frame = frame.turned();
  for (Kind& kind : mirror.kinds) {
    kind.ways = {kind.ways[0].turned(), kind.ways.back().turned()};
    if (kind.at) std::swap(kind.at->x, kind.at->y);
  }
  for (Stock& stock : mirror.media) {
    stock.frame = stock.frame.turned();
    for (Obstacle& defect : stock.defects) defect = {defect.bottom, defect.left, defect.top, defect.right};
  }
  if (first_axis) mirror.first_axis = other_axis(*first_axis);
  return mirror;
}

Subproblem subproblem(const Problem& whole, std::span<const Count> counts) {
  Subproblem part{{whole.terms()}};
  part.problem.setups = {};
  part.problem.strip_height = 0;
  part.problem.features = whole.features - Features{Feature::Strips, Feature::Setups};
  part.problem.in_stock = kUnboundedCount;
  for (int kind = 0; kind < size_of(counts); ++kind) {
    if (counts[kind] == 0) continue;
    part.problem.kinds.push_back(whole.kinds[kind]);
    part.problem.kinds.back().count = counts[kind];
    part.problem.kinds.back().spare = 0;
    part.origin.push_back(kind);
  }
  return part;
}

Problem with_media(Problem problem) {
  if (!problem.constrained()) problem.media = {{problem.frame, kUnboundedCount, problem.per_nest, problem.per_length}};
  return problem;
}

Problem what_must_fit(Problem problem) {
  for (Kind& kind : problem.kinds) {
    if (problem.goal == Goal::Value) kind.count = std::exchange(kind.least, 0);
  }
  problem.goal = Goal::Fit;
  return problem;
}

std::optional<Problem> as_fit(Problem problem, Size frame, Count nests) {
  problem.goal = Goal::Fit;
  problem.frame = frame;
  problem.nests = nests;
  for (Kind& kind : problem.kinds) {
    kind.ways = kind.ways.within(frame);
    if (kind.ways.empty()) return std::nullopt;
  }
  return problem;
}

}  // namespace snug
