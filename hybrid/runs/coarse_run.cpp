#include "hybrid/runs/coarse_run.hpp"

#include <algorithm>

namespace snug {

CoarseRun::CoarseRun(const Problem& problem) : per_nest(problem.per_nest), per_length(problem.per_length) {
  constexpr Length kFinest = 3000;
  grain = {ceil_div(problem.frame.width, kFinest), ceil_div(problem.strip_height, kFinest)};
  Length height = problem.frame.height;
  // On a very long nest the margins hardly count. Without them, each strip may as well be a nest.
  if (problem.trims_nests() && height / grain.height > Knapsack::kLargest) {
    height = problem.strip_height;
    per_nest = 0;
  }
  grain.height = std::max(grain.height, ceil_div(height, Knapsack::kLargest));
  strip = {problem.frame.width / grain.width, problem.strip_height / grain.height};
  nest = height / grain.height;
  per_length *= grain.height;
  for (int kind = 0; kind < size_of(problem.kinds); ++kind) {
    for (const Size way : problem.kinds[kind].ways) {
      if (way.height > problem.strip_height) continue;
      shapes.push_back({way.width / grain.width, way.height / grain.height});
      kinds.push_back(kind);
      ways.push_back(way);
    }
  }
}

bool CoarseRun::has_dust() const {
  return std::ranges::any_of(shapes, [&](Size shape) {
    return shape.area() == 0 || shape.area() * StripRelaxation::kMostInStrip < strip.area();
  });
}

DearestNests::DearestNests(const CoarseRun& run, std::span<const Layer> layers, Budget& budget)
    : run_(run), knapsack_(useful(layers), run.nest) {
  budget.spend(knapsack_.work() + 8 * run.nest + Work{5} * size_of(layers));
  const double per_nest = run.price(run.per_nest);
  const double per_length = run.price(run.per_length);
  for (Length length = 1; length <= run.nest; ++length) {
    const double yield = static_cast<double>(worth(length)) / (per_nest + per_length * static_cast<double>(length));
    if (yield <= yield_) continue;
    yield_ = yield;
    length_ = length;
  }
}

std::vector<Batch> DearestNests::stack(Length length) const {
  std::vector<Batch> stack;
  const Knapsack::Choice counts = knapsack_.choice(length);
  for (int layer = 0; layer < size_of(layers_); ++layer) {
    if (counts[layer][0] > 0) stack.push_back({layers_[layer].index, counts[layer][0]});
  }
  return stack;
}

std::vector<std::pair<double, Length>> DearestNests::gains(double yield) const {
  const double per_length = yield * run_.price(run_.per_length);
  std::vector<std::pair<double, Length>> gains(1);
  for (Length length = 1; length <= run_.nest; ++length) {
    const double gain = static_cast<double>(worth(length)) - per_length * static_cast<double>(length);
    gains.push_back(gain > gains.back().first ? std::pair(gain, length) : gains.back());
  }
  return gains;
}

std::vector<Good> DearestNests::useful(std::span<const Layer> layers) {
  std::vector<Layer> dearest(run_.strip.height + 1);
  for (const Layer& layer : layers) {
    if (layer.worth > dearest[layer.height].worth) dearest[layer.height] = layer;
  }
  std::vector<Good> goods;
  for (const Layer& layer : dearest) {
    if (layer.worth <= (layers_.empty() ? 0 : layers_.back().worth)) continue;
    layers_.push_back(layer);
    goods.push_back({{layer.height}, {layer.worth}, kUnboundedCount});
  }
  return goods;
}

}  // namespace snug
