#include "instances/model/problem.hpp"

#include <limits>

namespace snug {

Ways Ways::within(Size frame) const {
  Ways fitting;
  for (const Size size : *this) {
    if (size.width <= frame.width && size.height <= frame.height) fitting.add(size);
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
  for (Kind& kind : mirror.kinds) kind.ways = {kind.ways[0].turned(), kind.ways.back().turned()};
  return mirror;
}

Subproblem subproblem(const Problem& whole, std::span<const Count> counts) {
  Subproblem part{{whole.goal, whole.frame, whole.nests, whole.per_nest, whole.per_length, 0, 0, {}, {}}, {}};
  part.problem.stocks = whole.stocks;
  part.problem.stages = whole.stages;
  for (int kind = 0; kind < size_of(counts); ++kind) {
    if (counts[kind] == 0) continue;
    part.problem.kinds.push_back(whole.kinds[kind]);
    part.problem.kinds.back().count = counts[kind];
    part.problem.kinds.back().spare = 0;
    part.origin.push_back(kind);
  }
  return part;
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
