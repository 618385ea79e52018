#include "hybrid/runs/pricing.hpp"

#include <algorithm>
#include <cmath>

#include "hybrid/runs/stacks.hpp"

namespace snug {
namespace {

/// Raises each of `best` to `sum` of its index. It goes in batches, which the compiler turns into vector instructions.
template <class Sum>
void raise_each(std::span<float> best, const Sum& sum) {
  constexpr std::size_t kLanes = 4;
  std::size_t index = 0;
  for (; index + kLanes <= best.size(); index += kLanes) {
    std::array<float, kLanes> raised{};
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const float other = sum(index + lane);
      const float own = best[index + lane];
      raised[lane] = own > other ? own : other;
    }
    std::ranges::copy(raised, &best[index]);
  }
  for (; index < best.size(); ++index) best[index] = std::max(best[index], sum(index));
}

/// What each rectangle within a strip is worth at most, if it is filled by edge-to-edge cuts. The worths are whole
/// numbers below 2^24. Floats hold those exactly, and any processor compares several of them at once.
class CutTable {
 public:
  CutTable(const Problem& problem, Length highest, std::span<const double> prices, Budget& budget)
      : shapes_(priced_shapes(problem, prices, highest)),
        grain_{ceil_div(problem.frame.width, kMostSteps.width), ceil_div(highest, kMostSteps.height)},
        width_(problem.frame.width / grain_.width),
        row_of_(highest / grain_.height + 1),
        rows_{{0, std::vector<float>(width_ + 1)}} {
    double densest = 0;
    for (const Placement& shape : shapes_)
      densest = std::max(densest, prices[shape.kind] / static_cast<double>(steps_of(shape).area()));
    const double unit = densest * static_cast<double>(width_ * size_of(row_of_)) / (1 << 23);
    for (const Placement& shape : shapes_) worths_.push_back(static_cast<float>(std::floor(prices[shape.kind] / unit)));
    for (Length height = 1; height < size_of(row_of_) && budget.spend(0); ++height) add_row(height, budget);
  }

  /// The strips that are worth more than any two lower ones, and of those the densest.
  [[nodiscard]] Layout strips(Budget& budget) const {
    constexpr int kMostStrips = 80;
    std::vector<std::pair<float, Length>> ranked;
    for (const Row& row : rows_) {
      if (row.worths.back() > row.stacked)
        ranked.emplace_back(-row.worths.back() / static_cast<float>(row.height), row.height);
    }
    std::ranges::sort(ranked);
    Layout strips(std::min(size_of(ranked), kMostStrips));
    for (int index = 0; index < size_of(strips); ++index) {
      fill({width_, ranked[index].second}, {0, 0}, strips[index]);
      budget.spend((width_ + size_of(row_of_)) * size_of(strips[index].placements) / 2);
    }
    return strips;
  }

 private:
  static constexpr Size kMostSteps{2000, 1000};

  /// A height at which some width is worth more than just below.
  struct Row {
    Length height;
    std::vector<float> worths;  // of each width
    float stacked = 0;          // the most that two lower strips are worth
    Length first_new = 0;       // any narrower rectangle is worth no more than two lower ones
  };

  [[nodiscard]] Size steps_of(const Placement& shape) const {
    return {ceil_div(shape.width, grain_.width), ceil_div(shape.height, grain_.height)};
  }
  [[nodiscard]] const std::vector<float>& worths(Length height) const { return rows_[row_of_[height]].worths; }

  void add_row(Length height, Budget& budget) {
    row_of_[height] = size_of(rows_) - 1;
    std::vector<float> stacked = rows_.back().worths;
    Work cells = 8 * width_;
    // If a cut across gains, then also one whose parts both have a row of their own, as their sum is new at this
    // height.
    for (const Row& lower : std::span(rows_).subspan(1)) {
      if (2 * lower.height > height) break;
      const Row& upper = rows_[row_of_[height - lower.height]];
      if (lower.height + upper.height < height) continue;
      const Length from = std::min(lower.first_new, upper.first_new);
      raise_each(std::span(stacked).subspan(from), [a = lower.worths.data() + from, b = upper.worths.data() + from](
                                                       std::size_t x) { return a[x] + b[x]; });
      cells += width_ - from;
    }
    std::vector<float> uncut = stacked;
    for (int index = 0; index < size_of(shapes_); ++index) {
      const Size size = steps_of(shapes_[index]);
      if (size.height == height && size.width <= width_)
        uncut[size.width] = std::max(uncut[size.width], worths_[index]);
    }
    Row row{height, side_by_side(uncut, cells), stacked.back()};
    budget.spend(cells / 3);
    if (row.worths == rows_.back().worths) return;
    row.first_new = std::ranges::mismatch(row.worths, stacked).in1 - row.worths.begin();
    row_of_[height] = size_of(rows_);
    rows_.push_back(std::move(row));
  }

  /// An unbounded knapsack, in which only a part that is worth more than narrower ones together is a good.
  std::vector<float> side_by_side(std::span<const float> parts, Work& cells) const {
    std::vector<float> best(parts.size());
    for (Length width = 1; width <= width_; ++width) {
      if (parts[width] <= best[width]) continue;
      for (Length x = width; x <= width_; x += width)
        raise_each(
            std::span(best).subspan(x, std::min(width, width_ + 1 - x)),
            [before = &best[x - width], part = parts[width]](std::size_t index) { return before[index] + part; });
      cells += width_ - width;
    }
    return best;
  }

  /// Finds again the cuts that gave a rectangle its worth. Its corner is in steps too.
  void fill(Size size, Size corner, Nest& strip) const {
    const std::vector<float>& row = worths(size.height);
    const float worth = row[size.width];
    if (worth == 0) return;
    for (int index = 0; index < size_of(shapes_); ++index) {
      const Placement& shape = shapes_[index];
      if (worths_[index] < worth || !steps_of(shape).fits(size)) continue;
      strip.placements.push_back(
          {shape.kind, corner.width * grain_.width, corner.height * grain_.height, shape.width, shape.height});
      return;
    }
    for (Length x = 1; 2 * x <= size.width; ++x) {
      if (row[x] == 0 || row[x] + row[size.width - x] < worth) continue;
      fill({x, size.height}, corner, strip);
      return fill({size.width - x, size.height}, {corner.width + x, corner.height}, strip);
    }
    for (Length y = 1; y < size.height; ++y) {
      const float lower = worths(y)[size.width];
      if (lower == 0 || lower + worths(size.height - y)[size.width] < worth) continue;
      fill({size.width, y}, corner, strip);
      return fill({size.width, size.height - y}, {corner.width, corner.height + y}, strip);
    }
  }

  std::vector<Placement> shapes_;
  std::vector<float> worths_;  // of each shape
  Size grain_;
  Length width_;
  std::vector<int> row_of_;  // for each height, the highest row within it
  std::vector<Row> rows_;
};

}  // namespace

Layout strips_by_knapsack(const Problem& problem, Length highest, std::span<const double> prices, Budget& budget) {
  const Stacks stacks(problem, highest, Knapsack::kLargest / 2, prices, budget);
  Layout strips;
  for (const Length height : stacks.promising_heights()) {
    const Knapsack across(stacks.goods(height), stacks.room());
    Nest strip = stacks.strip(height, across.choice(stacks.room()));
    if (!budget.spend(across.work() + Work{100} * size_of(strip.placements))) break;
    if (!strip.placements.empty()) strips.push_back(std::move(strip));
  }
  return strips;
}

Layout strips_by_cuts(const Problem& problem, Length highest, std::span<const double> prices, Budget& budget) {
  return CutTable(problem, highest, prices, budget).strips(budget);
}

}  // namespace snug
