#include "hybrid/exact/one_axis.hpp"

#include <algorithm>

namespace snug {
namespace {

class Arrangement {
 public:
  Arrangement(std::span<Placement> placements, Length width, Budget& budget) : width_(width), budget_(budget) {
    std::vector<Length> edges;
    for (const Placement& placed : placements) edges.insert(edges.end(), {placed.y, placed.top()});
    std::ranges::sort(edges);
    edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
    rows_ = size_of(edges) - 1;
    load_.resize(rows_);
    fronts_.resize(rows_);
    const auto row_at = [&](Length y) { return static_cast<int>(std::ranges::lower_bound(edges, y) - edges.begin()); };
    for (Placement& placed : placements) {
      items_.push_back({row_at(placed.y), row_at(placed.top()), placed.width, &placed});
      load(items_.back(), placed.width);
    }
    std::ranges::sort(items_, {}, [](const Item& item) {
      return std::tuple{item.low, -item.high, -item.width, item.placed};
    });
    budget.spend(500 + Work{80} * size_of(items_));
  }

  Verdict solve() { return fill(0, size_of(items_)) ? Verdict::Fits : gave_up_ ? Verdict::GaveUp : Verdict::CannotFit; }

 private:
  struct Item {
    int low, high;  // the rows that it covers
    Length width;
    Placement* placed;
    bool done = false;
  };

  void load(const Item& item, Length width) {
    for (int row = item.low; row < item.high; ++row) load_[row] += width;
  }

  /// Copies the fronts at `base` to the next level, and moves some of them up. False if a row then overflows.
  bool advance(int base, int from, int to, Length front) {
    for (int row = from; row < to; ++row) {
      if (front + load_[row] > width_) return false;
    }
    if (size_of(fronts_) < base + 2 * rows_) fronts_.resize(base + 2 * rows_);
    const auto next = fronts_.begin() + base + rows_;
    std::copy_n(fronts_.begin() + base, rows_, next);
    std::fill(next + from, next + to, front);
    return true;
  }

  bool fill(int base, int left) {
    if (left == 0) return true;
    gave_up_ = gave_up_ || !budget_.spend(80 + 5 * rows_ + 4 * size_of(items_));
    if (gave_up_) return false;
    const auto front = [&](int row) { return row < 0 || row >= rows_ ? width_ : fronts_[base + row]; };
    const auto begin = fronts_.begin() + base;
    const int low = static_cast<int>(std::min_element(begin, begin + rows_) - begin);
    const Length x = front(low);
    int high = low + 1;
    while (high < rows_ && front(high) == x) ++high;
    const Item* tried = nullptr;
    for (Item& item : items_) {
      if (item.done || item.low < low || item.high > high) continue;
      // Equal items in equal rows can change places.
      if (tried != nullptr &&
          std::tie(tried->low, tried->high, tried->width) == std::tie(item.low, item.high, item.width))
        continue;
      tried = &item;
      // It is the lowest item that starts at x, so whatever lies below it in the niche rests on it or on the wall.
      if (!advance(base, low, item.low, std::min(front(low - 1), x + item.width))) continue;
      std::fill_n(fronts_.begin() + base + rows_ + item.low, item.high - item.low, x + item.width);
      item.done = true;
      item.placed->x = x;
      load(item, -item.width);
      if (fill(base + rows_, left - 1)) return true;
      load(item, item.width);
      item.done = false;
    }
    // Or no item starts here. As all can be pushed left, the niche is then empty up to its lower wall.
    return high - low < rows_ && advance(base, low, high, std::min(front(low - 1), front(high))) &&
           fill(base + rows_, left);
  }

  Length width_;
  Budget& budget_;
  int rows_ = 0;
  std::vector<Item> items_;
  std::vector<Length> load_;    // the widths that each row still has to take
  std::vector<Length> fronts_;  // how far each row is filled, for each level of the search
  bool gave_up_ = false;
};

}  // namespace

Verdict arrange_across(std::span<Placement> placements, Length width, Budget& budget) {
  return placements.empty() ? Verdict::Fits : Arrangement(placements, width, budget).solve();
}

}  // namespace snug
