#include "hybrid/runs/run_bound.hpp"

#include <algorithm>

#include "hybrid/columns/column_generation.hpp"
#include "hybrid/runs/coarse_run.hpp"

namespace snug {
namespace {

/// A bound this close to the linear program's value ends a stage.
constexpr double kCloseEnough = 1.0003;
/// The prices of the best bound so far weigh this much against the program's, which swing (Wentges 1997).
constexpr double kSteadiness = 0.5;
constexpr int kMostRanges = 40'000;
/// Each stage counts smaller shapes in whole copies: those of which the highest strip has the area of so many.
constexpr std::array kWholeUpTo{0, 12, 24, 48, 96, 192};

/// Column generation over nests of loads. Its prices only steer: each bound comes from `prove`.
class RunBound {
 public:
  RunBound(const CoarseRun& run, Incumbent& best, Budget& budget)
      : problem_(best.problem()), run_(run), best_(best), budget_(budget), relaxation_(run.shapes, run.strip, budget) {
    for (const Kind& kind : problem_.kinds) {
      demands_.push_back(static_cast<double>(kind.count));
      steady_.push_back(static_cast<double>(kind.ways.least_area()) / static_cast<double>(problem_.frame.area()));
    }
    // A single copy is a strip, which nothing refutes. So any demand can always be met.
    for (int shape = 0; shape < size_of(run.shapes); ++shape) {
      StripLoad single{run.shapes[shape].height, std::vector<double>(run.shapes.size())};
      single.copies[shape] = 1;
      add_load(std::move(single));
    }
    lp_.emplace(demands_);
    for (int load = 0; load < size_of(loads_); ++load) add_nest({{load, 1}});
  }

  void run(const WishListener& tell) {
    for (const int most : kWholeUpTo) {
      relaxation_.count_whole(most);
      for (Candidate& candidate : loads_) candidate.examined = false;
      drop_excluded();
      for (bool open = true; open && !best_.solved() && budget_.spend(kMicro);) open = step();
      if (best_.solved() || !budget_.spend(0)) return;
      tell(new_wishes());
    }
  }

 private:
  struct Candidate {
    StripLoad load;
    bool examined = false, excluded = false, told = false;
  };

  std::vector<Wish> new_wishes() {
    std::vector<std::pair<double, int>> used;
    for (int column = 0; column < size_of(lp_->amounts()); ++column) {
      for (const Batch batch : (*lp_)[column]) {
        if (lp_->amounts()[column] > 1e-9 && !std::exchange(loads_[batch.kind].told, true))
          used.emplace_back(-lp_->amounts()[column] * static_cast<double>(batch.count), batch.kind);
      }
    }
    std::ranges::sort(used);
    std::vector<Wish> wishes;
    for (const auto& [amount, index] : used) {
      const StripLoad& load = loads_[index].load;
      Wish& wish = wishes.emplace_back(Wish{(load.height + 1) * run_.grain.height - 1, {}});
      for (int shape = 0; shape < size_of(load.copies); ++shape) {
        const auto copies = static_cast<Count>(load.copies[shape] + 1e-6);
        if (copies > 0) wish.copies.push_back({run_.ways[shape], {run_.kinds[shape], copies}});
      }
    }
    return wishes;
  }

  /// Says whether another step of this stage may gain.
  bool step() {
    if (!lp_->generate(budget_, [&](std::span<const double> prices) { return add_nests(prices); })) return false;
    // More loads only make the program cheaper, so it is no use to price while its value proves nothing new.
    const double known = std::max(proved_, run_.price(best_.bound()) / StripRelaxation::kDearest);
    const bool promises = lp_->cost() > known * kCloseEnough;
    if (!promises) return refute_loads_in_use();
    std::vector<double> prices(lp_->prices().begin(), lp_->prices().end());
    for (int kind = 0; kind < size_of(prices); ++kind) prices[kind] += kSteadiness * (steady_[kind] - prices[kind]);
    const double before = proved_;
    const int loads = size_of(loads_);
    if (!price(prices)) return false;
    return size_of(loads_) > loads || proved_ > before || refute_loads_in_use();
  }

  static std::vector<Count> whole_prices(std::span<const double> prices) {
    std::vector<Count> whole;
    for (const double price : prices)
      whole.push_back(price > 0 ? static_cast<Count>(std::min(price, 1.0) * StripRelaxation::kDearest) : 0);
    return whole;
  }

  void add_load(StripLoad load) {
    if (known_.insert(load).second) loads_.push_back({std::move(load)});
  }

  bool add_nest(std::vector<Batch> stack) {
    std::vector<double> copies(demands_.size());
    Length length = 0;
    for (const Batch batch : stack) {
      const StripLoad& load = loads_[batch.kind].load;
      length += load.height * batch.count;
      for (int shape = 0; shape < size_of(load.copies); ++shape)
        copies[run_.kinds[shape]] += load.copies[shape] * static_cast<double>(batch.count);
    }
    std::vector<CoveringLp::Entry> entries;
    for (int kind = 0; kind < size_of(copies); ++kind) {
      if (copies[kind] > 0) entries.push_back({kind, copies[kind]});
    }
    return lp_->add(std::move(stack), run_.price(run_.cost(length)) / StripRelaxation::kDearest, std::move(entries));
  }

  /// The nests of known loads that pay best, each around one load. Says whether any is new.
  bool add_nests(std::span<const double> prices) {
    constexpr int kMostAtOnce = 20;
    std::vector<Layer> layers;
    for (int index = 0; index < size_of(loads_); ++index) {
      if (loads_[index].excluded) continue;
      const StripLoad& load = loads_[index].load;
      double worth = 0;
      for (int shape = 0; shape < size_of(load.copies); ++shape)
        worth += load.copies[shape] * prices[run_.kinds[shape]];
      layers.push_back(
          {load.height, static_cast<Count>(std::clamp(worth, 0.0, 1e3) * StripRelaxation::kDearest), index});
    }
    budget_.spend(Work{2} * size_of(layers) * size_of(run_.shapes));
    const DearestNests nests(run_, layers, budget_);
    const auto gains = nests.gains(1);
    std::vector<std::tuple<double, Batch, Length>> ranked;
    for (const Layer& layer : nests.layers()) {
      for (const Count copies : {Count{1}, run_.nest / layer.height}) {
        const auto [gain, rest] = gains[run_.nest - copies * layer.height];
        const double loss =
            run_.price(run_.cost(copies * layer.height)) - static_cast<double>(copies * layer.worth) - gain;
        if (loss < -2e-5 * StripRelaxation::kDearest) ranked.emplace_back(loss, Batch{layer.index, copies}, rest);
      }
    }
    std::ranges::sort(ranked);
    int added = 0;
    for (const auto& [loss, first, rest] : ranked) {
      std::vector<Batch> stack = nests.stack(rest);
      stack.push_back(first);
      if (add_nest(std::move(stack)) && ++added == kMostAtOnce) break;
    }
    return added > 0;
  }

  /// Says whether one of them is now excluded.
  bool refute_loads_in_use() {
    bool refuted = false;
    for (int column = 0; column < size_of(lp_->amounts()); ++column) {
      for (const Batch batch : (*lp_)[column]) {
        Candidate& candidate = loads_[batch.kind];
        if (lp_->amounts()[column] <= 1e-9 || std::exchange(candidate.examined, true) || !budget_.spend(0)) continue;
        candidate.excluded =
            relaxation_.excludes(candidate.load, budget_) || relaxation_.refute(candidate.load, budget_);
        refuted = refuted || candidate.excluded;
      }
    }
    if (refuted) drop_excluded();
    return refuted;
  }

  /// Drops the loads that what is now known excludes, and their nests.
  void drop_excluded() {
    for (Candidate& candidate : loads_)
      candidate.excluded = candidate.excluded || relaxation_.excludes(candidate.load, budget_);
    std::vector<int> dropped;
    for (int column = 0; column < size_of(lp_->amounts()); ++column) {
      if (std::ranges::any_of((*lp_)[column], [&](Batch batch) { return loads_[batch.kind].excluded; }))
        dropped.push_back(column);
    }
    lp_->remove(std::move(dropped));
  }

  /// Splits the range of all strips until the dearest nest is made of settled loads, or does not pay. It then keeps
  /// those loads and proves a bound. False if the ranges have become too many.
  bool price(std::span<const double> prices) {
    const std::vector<Count> whole = whole_prices(prices);
    std::vector<Count> of_shapes;
    of_shapes.reserve(run_.kinds.size());
    for (const int kind : run_.kinds) of_shapes.push_back(whole[kind]);
    std::vector<StripRange> ranges{relaxation_.all(std::move(of_shapes), budget_)};
    while (true) {
      const DearestNests nests(run_, layers_of(ranges, false), budget_);
      const bool room = size_of(ranges) < kMostRanges && budget_.spend(0);
      if (room && nests.yield() > 1 && split_dearest(ranges, nests)) continue;
      prove(whole, nests);
      const DearestNests settled(run_, layers_of(ranges, true), budget_);
      for (const Layer& layer : settled.layers()) add_load({layer.height, ranges[layer.index].copies});
      return room;
    }
  }

  /// Each range counts with its lowest height and its highest worth.
  [[nodiscard]] std::vector<Layer> layers_of(std::span<const StripRange> ranges, bool settled_only) const {
    std::vector<Layer> layers;
    for (int index = 0; index < size_of(ranges); ++index) {
      const StripRange& range = ranges[index];
      if (range.settled || !settled_only) layers.push_back({relaxation_.height(range.lowest), range.worth, index});
    }
    return layers;
  }

  /// Splits the ranges that can be part of a nest that yields nearly the most. False if the best nest has none to
  /// split.
  bool split_dearest(std::vector<StripRange>& ranges, const DearestNests& nests) {
    std::vector<bool> chosen(ranges.size());
    bool open = false;
    bool rough = false;
    for (const Batch batch : nests.stack(nests.length())) {
      const StripRange& range = ranges[batch.kind];
      chosen[batch.kind] = true;
      open = open || !range.settled;
      rough = rough || range.lowest < range.highest;
    }
    if (!open) return false;
    const double yield = (1 + nests.yield()) / 2;
    const auto gains = nests.gains(yield);
    std::vector<StripRange> next;
    for (int index = 0; index < size_of(ranges); ++index) {
      StripRange& range = ranges[index];
      const Length height = relaxation_.height(range.lowest);
      // While the best nest rests on a range of heights, it flatters any partner. A range must then pay by itself.
      const double needed =
          rough ? yield * StripRelaxation::kDearest * static_cast<double>(height) / static_cast<double>(run_.nest)
                : yield * run_.price(run_.cost(height)) - gains[run_.nest - height].first;
      if (range.settled || (!chosen[index] && static_cast<double>(range.worth) <= needed)) {
        next.push_back(std::move(range));
      } else {
        std::ranges::move(relaxation_.split(range, budget_), std::back_inserter(next));
      }
    }
    budget_.spend(Work{40} * size_of(ranges));
    ranges = std::move(next);
    return true;
  }

  // Farley (1990). The ranges hold every strip, so no nest is worth more than the dearest one of its length. A layout
  // is worth all the items, so it costs at least that much at the least cost for worth that any length has.
  void prove(std::span<const Count> prices, const DearestNests& nests) {
    Wide total = 0;
    for (int kind = 0; kind < size_of(prices); ++kind) total += Wide{prices[kind]} * problem_.kinds[kind].count;
    Wide largest = 0;
    if (nests.yield() <= 0 || __builtin_mul_overflow(total, run_.cost(run_.nest), &largest) || largest >= kImpossible)
      return;
    const double proved = static_cast<double>(total) / StripRelaxation::kDearest / nests.yield();
    if (proved <= proved_) return;
    proved_ = proved;
    for (int kind = 0; kind < size_of(prices); ++kind)
      steady_[kind] = static_cast<double>(prices[kind]) / StripRelaxation::kDearest / nests.yield();
    Cost bound = kImpossible;
    for (Length length = 1; length <= run_.nest; ++length) {
      if (nests.worth(length) > nests.worth(length - 1))
        bound = std::min(bound, ceil_div<Wide>(total * run_.cost(length), nests.worth(length)));
    }
    if (!problem_.trims_nests()) bound = ceil_div(bound, problem_.per_nest) * problem_.per_nest;
    budget_.spend(20 * run_.nest);
    best_.raise_bound(bound, {Source::Kind::Bound, "a linear program over strips"});
  }

  const Problem& problem_;
  const CoarseRun& run_;
  Incumbent& best_;
  Budget& budget_;
  StripRelaxation relaxation_;
  std::vector<double> demands_;
  std::vector<Candidate> loads_;
  std::set<StripLoad> known_;
  std::optional<ColumnGeneration<std::vector<Batch>>> lp_;  // a column is a stack of loads
  double proved_ = 0;                                       // in full nests
  std::vector<double> steady_;                              // the prices that proved it
};

}  // namespace

void raise_run_bound(Incumbent& best, Budget& budget, const WishListener& tell) {
  const Problem& problem = best.problem();
  if (problem.goal != Goal::Material || problem.strip_height == 0 || problem.per_nest < 0) return;
  const CoarseRun run(problem);
  if (!run.has_dust() && run.cost(run.nest) > 0) RunBound(run, best, budget).run(tell);
}

}  // namespace snug
