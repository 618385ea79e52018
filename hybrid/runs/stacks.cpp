#include "hybrid/runs/stacks.hpp"

#include <algorithm>
#include <set>

namespace snug {
namespace {

constexpr Length kLargestKnapsack = 3000;
constexpr int kMostHeights = 120;

}  // namespace

std::vector<Placement> priced_shapes(const Problem& problem, std::span<const double> prices, Length highest) {
  std::vector<Placement> shapes;
  for (int kind = 0; kind < size_of(prices); ++kind) {
    for (const Size size : problem.kinds[kind].ways) {
      if (whole_price(prices[kind]) > 0 && size.height <= highest)
        shapes.push_back({kind, 0, 0, size.width, size.height});
    }
  }
  std::ranges::stable_sort(shapes, {}, &Placement::height);
  return shapes;
}

Stacks::Stacks(const Problem& problem, Length highest, Length steps, std::span<const double> prices, Budget& budget)
    : shapes_(priced_shapes(problem, prices, highest)),
      highest_(highest),
      grain_{ceil_div(problem.frame.width, steps), ceil_div(highest, kLargestKnapsack)},
      room_(problem.frame.width / grain_.width) {
  std::set<Length> widths;
  for (const Placement& shape : shapes_) widths.insert(shape.width);
  for (const Length width : widths) {
    std::vector<Placement> rows;
    std::vector<Good> goods;
    // The shapes rise in height, so a row that is worth no more than an earlier one is of no use.
    for (const Placement& shape : shapes_) {
      const Count worth = whole_price(prices[shape.kind]) * (width / shape.width);
      if (worth <= (goods.empty() ? 0 : goods.back().values[0])) continue;
      goods.push_back({{ceil_div(shape.height, grain_.height)}, {worth}, kUnboundedCount});
      rows.push_back(shape);
    }
    stacks_.push_back({width, std::move(rows), Knapsack(goods, highest / grain_.height)});
    budget.spend(stacks_.back().knapsack.work());
  }
}

std::vector<Length> Stacks::promising_heights() const {
  std::vector<Length> heights{highest_};
  for (Length copies = 1; copies <= 12 && size_of(heights) < kMostHeights; ++copies) {
    for (const Placement& shape : shapes_) {
      const Length height = ceil_div(shape.height, grain_.height) * grain_.height * copies;
      if (height <= highest_ && std::ranges::count(heights, height) == 0) heights.push_back(height);
    }
  }
  std::ranges::sort(heights);
  return heights;
}

std::vector<Good> Stacks::goods(Length height) const {
  std::vector<Good> goods;
  Count dearest = 0;
  for (const Stack& stack : stacks_) {
    const Count worth = stack.knapsack.best(height / grain_.height);
    goods.push_back({{ceil_div(stack.width, grain_.width)}, {worth > dearest ? worth : 0}, kUnboundedCount});
    dearest = std::max(dearest, worth);
  }
  return goods;
}

void Stacks::place(const Stack& stack, Length x, Length height, Nest& strip) const {
  Length y = 0;
  const auto counts = stack.knapsack.choice(height / grain_.height);
  for (int index = size_of(stack.rows) - 1; index >= 0; --index) {
    const Placement& shape = stack.rows[index];
    for (Count row = 0; row < counts[index][0]; ++row, y += shape.height) {
      for (Length left = x; left + shape.width <= x + stack.width; left += shape.width)
        strip.placements.push_back({shape.kind, left, y, shape.width, shape.height});
    }
  }
}

Nest Stacks::strip(Length height, const Knapsack::Choice& counts) const {
  Nest strip;
  Length x = 0;
  for (int index = size_of(stacks_) - 1; index >= 0; --index) {
    for (Count copy = 0; copy < counts[index][0]; ++copy, x += stacks_[index].width)
      place(stacks_[index], x, height, strip);
  }
  return strip;
}

}  // namespace snug
