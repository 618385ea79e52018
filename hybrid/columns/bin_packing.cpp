#include "hybrid/columns/bin_packing.hpp"

#include <algorithm>

#include "hybrid/columns/column_generation.hpp"
#include "hybrid/columns/knapsack.hpp"
#include "instances/random.hpp"

namespace snug {
namespace {

constexpr int kColumnsPerRound = 30;
constexpr int kFreeLooks = 5;  // failed choices at one node before they count as discrepancies

constexpr int kMostRows = 600;
constexpr double kPriceUnit = 1 << 30;
constexpr int kMostDiscrepancies = 12;

using Pattern = std::vector<Batch>;

class Diver {
 public:
  Diver(std::span<const Bar> bars, Length capacity, BinPacking& best, Budget& budget, std::uint64_t seed,
        const std::function<void(const Bins&)>& found)
      : left_(bars.begin(), bars.end()),
        capacity_(capacity),
        grain_(ceil_div(capacity, Knapsack::kLargest)),
        best_(best),
        budget_(budget),
        random_(seed),
        found_(found),
        lp_(std::vector<double>(bars.size())) {
    for (int bar = 0; bar < size_of(bars); ++bar) add({{bar, 1}});
    for (const Bin& bin : best.bins) add(bin.contents);
  }

  void run() {
    if (!relax(0)) return;
    for (int discrepancies = 0; discrepancies <= kMostDiscrepancies && going(); ++discrepancies) {
      cut_short_ = false;
      dive(discrepancies);
      if (!cut_short_) return;
    }
  }

 private:
  bool going() { return budget_.spend(kMicro) && best_.bound < bin_count(best_.bins); }

  bool add(Pattern pattern) {
    std::ranges::sort(pattern);
    return lp_.add(pattern, 1, entries_of(pattern));
  }

  [[nodiscard]] Count times_possible(const Pattern& pattern) const {
    Count times = kUnboundedCount;
    for (const Batch batch : pattern) times = std::min(times, left_[batch.kind].count / batch.count);
    return times;
  }

  /// Adds the best pattern, and good ones around other bars. Returns a bound on the bins for what is left.
  Count price(bool& added) {
    std::vector<Good> goods;
    Wide total = 0;
    for (int bar = 0; bar < size_of(left_); ++bar) {
      const auto value = static_cast<Count>(std::clamp(lp_.prices()[bar], 0.0, 1.0) * kPriceUnit);
      goods.push_back({{ceil_div(left_[bar].size, grain_)}, {value}, left_[bar].count});
      total += Wide{value} * left_[bar].count;
    }
    const Length room = capacity_ / grain_;
    const Knapsack knapsack(goods, room);
    budget_.spend(knapsack.work());
    const auto take = [&](const Knapsack::Choice& counts) {
      Pattern pattern;
      for (int bar = 0; bar < size_of(counts); ++bar) {
        if (counts[bar][0] > 0) pattern.push_back({bar, counts[bar][0]});
      }
      budget_.spend(Work{8} * size_of(counts));
      return add(std::move(pattern));
    };
    added = knapsack.offer_choices(goods, static_cast<Count>(kPriceUnit * (1 + 1e-7)), kColumnsPerRound, take) > 0;
    // No bin is worth more than the best pattern, whatever errors the prices have. Rounded sizes would miss patterns.
    return grain_ > 1 || total == 0 ? 0 : static_cast<Count>(ceil_div<Wide>(total, knapsack.best(room)));
  }

  /// Solves the relaxation of what is left, as far as needed to tell whether it could beat the best packing.
  bool relax(Count used) {
    for (int bar = 0; bar < size_of(left_); ++bar) lp_.set_demand(bar, static_cast<double>(left_[bar].count));
    for (int column = 0; column < lp_.size(); ++column) lp_.allow(column, times_possible(lp_[column]) > 0);
    budget_.spend(Work{20} * lp_.size());
    bool promising = false;
    const auto price_more = [&](std::span<const double> /*prices*/) {
      bool added = false;
      if (used == 0 || lp_.cost() >= static_cast<double>(best_.bound - used) + 1e-6) {
        const Count bound = used + price(added);
        if (used == 0) best_.bound = std::max(best_.bound, bound);
        if (bound >= bin_count(best_.bins)) return false;
      }
      promising = !added && lp_.cost() < static_cast<double>(bin_count(best_.bins) - 1 - used) + 1e-4;
      return added;
    };
    return going() && lp_.generate(budget_, price_more) && promising;
  }

  void finish_greedily() {
    Bins bins = fixed_;
    std::ranges::move(first_fit_decreasing(left_, capacity_), std::back_inserter(bins));
    budget_.spend(Work{200} * size_of(left_));
    if (bin_count(bins) >= bin_count(best_.bins)) return;
    best_.bins = std::move(bins);
    if (found_) found_(best_.bins);
  }

  void dive(int discrepancies) {
    finish_greedily();
    if (!relax(bin_count(fixed_))) return;
    std::vector<std::tuple<double, double, int>> choices;
    for (int column = 0; column < size_of(lp_.amounts()); ++column) {
      const double amount = lp_.amounts()[column];
      if (amount < 1e-6 || std::ranges::count(tabu_, column) != 0) continue;
      choices.emplace_back(amount + 0.05 * random_.unit(), amount, column);
    }
    std::ranges::sort(choices, std::greater());
    const std::size_t tabu_before = tabu_.size();
    for (const auto& [rank, amount, column] : choices) {
      cut_short_ = cut_short_ || discrepancies < 0;
      if (discrepancies < 0 || !going()) break;
      const Bin bin{lp_[column],
                    std::min(std::max<Count>(1, static_cast<Count>(amount + 1e-6)), times_possible(lp_[column]))};
      if (bin.repeat == 0) continue;
      for (const Batch batch : bin.contents) left_[batch.kind].count -= batch.count * bin.repeat;
      fixed_.push_back(bin);
      const Count before = nodes_++;
      dive(discrepancies);
      fixed_.pop_back();
      for (const Batch batch : bin.contents) left_[batch.kind].count += batch.count * bin.repeat;
      tabu_.push_back(column);
      // A choice that failed at once was only a look ahead.
      if (nodes_ > before + 1 || size_of(tabu_) - static_cast<int>(tabu_before) > kFreeLooks) --discrepancies;
    }
    tabu_.resize(tabu_before);
  }

  std::vector<Bar> left_;
  Length capacity_, grain_;
  BinPacking& best_;
  Budget& budget_;
  Random random_;
  const std::function<void(const Bins&)>& found_;
  ColumnGeneration<Pattern> lp_;
  Bins fixed_;
  std::vector<int> tabu_;
  Count nodes_ = 0;
  bool cut_short_ = false;
};

}  // namespace

Count martello_toth_bound(std::span<const Bar> bars, Length capacity) {
  std::vector<Bar> rising(bars.begin(), bars.end());
  std::ranges::sort(rising, {}, &Bar::size);
  Count large = 0;
  Wide total = 0;
  for (const Bar bar : rising) {
    total += Wide{bar.size} * bar.count;
    if (bar.size > capacity / 2) large += bar.count;
  }
  // Leave out the bars below some size. Those with no room for that size beside them then count as a whole bin.
  Count bound = std::max(large, static_cast<Count>(ceil_div<Wide>(total, capacity)));
  auto top = rising.rbegin();
  for (const Bar bar : rising) {
    if (bar.size > capacity / 2) break;
    for (; top->size > capacity - bar.size; ++top) total += Wide{capacity - top->size} * top->count;
    bound = std::max(bound, static_cast<Count>(ceil_div<Wide>(total, capacity)));
    total -= Wide{bar.size} * bar.count;
  }
  return bound;
}

BinPacking pack_bars(std::span<const Bar> bars, Length capacity, Budget& budget, std::uint64_t seed,
                     const std::function<void(const Bins&)>& found) {
  BinPacking best{first_fit_decreasing(bars, capacity), martello_toth_bound(bars, capacity)};
  if (Bins other = best_fit_decreasing(bars, capacity); bin_count(other) < bin_count(best.bins))
    best.bins = std::move(other);
  if (found) found(best.bins);
  if (budget.spend(Work{600} * size_of(bars)) && best.bound < bin_count(best.bins) && size_of(bars) <= kMostRows) {
    Diver(bars, capacity, best, budget, seed, found).run();
  }
  return best;
}

}  // namespace snug
