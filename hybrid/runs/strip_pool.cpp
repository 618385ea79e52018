#include "hybrid/runs/strip_pool.hpp"

#include <algorithm>
#include <set>

#include "encodings/rectangles/prover.hpp"
#include "fallback/search/tidy.hpp"
#include "hybrid/columns/knapsack.hpp"

namespace snug {
namespace {

constexpr Length kLargestKnapsack = 3000;
constexpr int kMostHeights = 120;

/// The dearest stack of each height within one width. Each of its rows holds copies of one shape.
class Stacks {
 public:
  Stacks(std::span<const Placement> shapes, std::span<const double> prices, Length width, Length highest)
      : width_(width), grain_(ceil_div(highest, kLargestKnapsack)), knapsack_(rows(shapes, prices), highest / grain_) {}

  [[nodiscard]] Length width() const { return width_; }
  [[nodiscard]] Count worth(Length height) const { return knapsack_.best(height / grain_); }
  [[nodiscard]] Work work() const { return knapsack_.work(); }

  void place(Length x, Length height, Nest& strip) const {
    Length y = 0;
    const auto counts = knapsack_.choice(height / grain_);
    for (int index = size_of(shapes_) - 1; index >= 0; --index) {
      const Placement& shape = shapes_[index];
      for (Count row = 0; row < counts[index][0]; ++row, y += shape.height) {
        for (Length left = x; left + shape.width <= x + width_; left += shape.width)
          strip.placements.push_back({shape.kind, left, y, shape.width, shape.height});
      }
    }
  }

 private:
  /// The shapes rise in height, so a row that is worth no more than an earlier one is of no use.
  std::vector<Good> rows(std::span<const Placement> shapes, std::span<const double> prices) {
    std::vector<Good> goods;
    for (const Placement& shape : shapes) {
      const Count worth = whole_price(prices[shape.kind]) * (width_ / shape.width);
      if (worth <= (goods.empty() ? 0 : goods.back().values[0])) continue;
      goods.push_back({{ceil_div(shape.height, grain_)}, {worth}, kUnboundedCount});
      shapes_.push_back(shape);
    }
    return goods;
  }

  Length width_, grain_;
  std::vector<Placement> shapes_;
  Knapsack knapsack_;
};

}  // namespace

double Strip::worth(std::span<const double> prices) const {
  double worth = 0;
  for (const Batch batch : contents) worth += prices[batch.kind] * static_cast<double>(batch.count);
  return worth;
}

int StripPool::add(Nest nest) {
  nest.repeat = 1;
  const auto [known, fresh] = known_.try_emplace({nest.reach(), nest.contents()}, size());
  if (fresh) strips_.push_back({std::move(nest), known->first.first, known->first.second});
  return known->second;
}

int StripPool::without(int index, int kind, Count count) {
  Nest nest = strips_[index].nest;
  for (int i = size_of(nest.placements) - 1; i >= 0 && count > 0; --i) {
    if (nest.placements[i].kind != kind) continue;
    nest.placements.erase(nest.placements.begin() + i);
    --count;
  }
  return nest.placements.empty() ? -1 : add(std::move(nest));
}

/// One or more of a shape on top of each other, the lowest multiples first.
std::vector<Length> StripPool::promising_heights(std::span<const Placement> shapes) const {
  std::vector<Length> heights{highest_};
  for (Length copies = 1; copies <= 12 && size_of(heights) < kMostHeights; ++copies) {
    for (const Placement& shape : shapes) {
      if (shape.height * copies <= highest_ && std::ranges::count(heights, shape.height * copies) == 0)
        heights.push_back(shape.height * copies);
    }
  }
  std::ranges::sort(heights);
  return heights;
}

std::vector<int> StripPool::price_by_knapsack(std::span<const double> prices, Budget& budget) {
  std::vector<Placement> shapes;
  std::set<Length> widths;
  for (int kind = 0; kind < size_of(prices); ++kind) {
    for (const Size size : problem_.kinds[kind].ways) {
      if (whole_price(prices[kind]) <= 0 || size.height > highest_) continue;
      shapes.push_back({kind, 0, 0, size.width, size.height});
      widths.insert(size.width);
    }
  }
  std::ranges::stable_sort(shapes, {}, &Placement::height);
  std::vector<Stacks> stacks;
  for (const Length width : widths) budget.spend(stacks.emplace_back(shapes, prices, width, highest_).work());
  const Length grain = ceil_div(problem_.frame.width, 2 * kLargestKnapsack);
  std::vector<int> found;
  for (const Length height : promising_heights(shapes)) {
    std::vector<Good> goods;
    Count dearest = 0;
    for (const Stacks& stack : stacks) {
      goods.push_back({{ceil_div(stack.width(), grain)},
                       {stack.worth(height) > dearest ? stack.worth(height) : 0},
                       kUnboundedCount});
      dearest = std::max(dearest, stack.worth(height));
    }
    const Knapsack across(goods, problem_.frame.width / grain);
    const auto counts = across.choice(problem_.frame.width / grain);
    Nest strip;
    Length x = 0;
    for (int index = size_of(stacks) - 1; index >= 0; --index) {
      for (Count copy = 0; copy < counts[index][0]; ++copy, x += stacks[index].width())
        stacks[index].place(x, height, strip);
    }
    if (!budget.spend(across.work() + Work{100} * size_of(strip.placements))) break;
    if (!strip.placements.empty()) found.push_back(add(std::move(strip)));
  }
  return found;
}

std::optional<int> StripPool::price_by_z3(int index, std::span<const double> prices, const Setup& setup,
                                          Budget& budget) {
  constexpr Count kMostInStrip = 16;
  constexpr double kValueUnit = 10'000;
  const Strip& known = strips_[index];
  if (size_of(known.nest.placements) > kMostInStrip / 2 || known.worth(prices) <= 0) return std::nullopt;
  Subproblem part{{{Goal::Value, {problem_.frame.width, known.height}}}};
  for (const Batch batch : known.contents) {
    const auto value = static_cast<Wide>(std::max(0.0, prices[batch.kind]) / known.worth(prices) * kValueUnit);
    part.problem.kinds.push_back({problem_.kinds[batch.kind].ways.within(part.problem.frame), batch.count + 1, value});
    part.origin.push_back(batch.kind);
  }
  const Cost limit = -static_cast<Cost>(kValueUnit) - 1;
  const Encoding* encoding = choose_encoding(part.problem, limit, setup, 30'000);
  if (encoding == nullptr) return std::nullopt;
  const Answer answer = Prover(part.problem, limit, *encoding, setup).ask(limit, budget);
  if (answer.verdict != Verdict::Fits) return std::nullopt;
  Nest strip = restored(answer.layout, part.origin).front();
  push_into_corner(strip);
  return add(std::move(strip));
}

}  // namespace snug
