#include "hybrid/runs/pattern_lp.hpp"

#include <cmath>
#include <set>

#include "fallback/search/nest_search.hpp"
#include "fallback/slices/slicing.hpp"
#include "hybrid/bounds/stock_bounds.hpp"
#include "hybrid/columns/covering_lp.hpp"
#include "instances/model/media.hpp"
#include "instances/random.hpp"

namespace snug {
namespace {

constexpr int kMostKinds = 300;
constexpr int kMostStocks = 30;
constexpr double kPriceSteps = 1e7;  // in the dearest nest's cost
constexpr double kShortfallCost = 1000;
constexpr Work kFirstPricing = 200 * kMicro;
constexpr Work kLongestPricing = 100 * kMilli;

/// Packs a problem that is part of a search, for `work`.
void pack_part(Incumbent& part, Work work, Budget& budget, std::uint64_t seed) {
  budget.within(work, [&](Budget& slice) { pack_in_slices(part, slice); });
  const bool small = suits_nest_search(part.problem());
  budget.within(small ? work / 4 : work, [&](Budget& slice) { search_slices(part, slice, seed); });
  if (small) budget.within(work, [&](Budget& slice) { search_nests(part, slice, seed); });
}

/// A row for each kind, and then one for each stock, which says that minus its nests are at least minus its count.
std::vector<double> demands_of(const Problem& problem) {
  std::vector<double> demands;
  demands.reserve(problem.kinds.size() + problem.stocks.size());
  for (const Kind& kind : problem.kinds) demands.push_back(static_cast<double>(kind.count));
  for (const Stock& stock : problem.stocks)
    demands.push_back(-static_cast<double>(std::min(stock.count, problem.copies())));
  return demands;
}

class PatternSearch {
 public:
  PatternSearch(Incumbent& best, Budget& budget, std::uint64_t seed)
      : best_(best),
        budget_(budget),
        problem_(best.problem()),
        random_(seed),
        kinds_(size_of(problem_.kinds)),
        lp_(demands_of(problem_)) {
    for (const Stock& stock : problem_.stocks)
      dearest_ = std::max(dearest_, static_cast<double>(stock.cost(stock.frame.height)));
    for (int kind = 0; kind < kinds_; ++kind) lp_.add_column(kShortfallCost, std::array{CoveringLp::Entry{kind, 1}});
  }

  void run() {
    Work work = kFirstPricing;
    for (Work rounded_at = budget_.spent(), period = 50 * kMilli; !best_.solved() && !budget_.exhausted();) {
      for (const Nest& nest : best_.has_layout() && best_.cost() != seen_cost_ ? best_.layout() : Layout()) add(nest);
      seen_cost_ = best_.cost();
      if (!lp_.solve(budget_)) return;
      const std::vector<double> amounts(lp_.amounts().begin(), lp_.amounts().end());
      const bool grown = price(work);
      if (grown && budget_.spent() - rounded_at < period) continue;
      round_down(amounts, std::max(4 * work, period / 4));
      rounded_at = budget_.spent();
      period = std::min(period * 5 / 4, 2000 * kMilli);
      if (!grown) work = std::min(2 * work, kLongestPricing);
    }
  }

 private:
  [[nodiscard]] double cost_of(const Nest& nest) const {
    return problem_.goal == Goal::Material
               ? static_cast<double>(problem_.stocks[nest.stock].cost(nest.reach())) / dearest_
               : 1;
  }

  bool add(const Nest& nest) {
    const std::vector<Batch> contents = nest.contents();
    if (!known_.emplace(nest.stock, problem_.trims_nests() ? nest.reach() : 0, contents).second) return false;
    std::vector<CoveringLp::Entry> entries{{kinds_ + nest.stock, -1}};
    for (const Batch batch : contents) entries.push_back({batch.kind, static_cast<double>(batch.count)});
    lp_.add_column(cost_of(nest), entries);
    patterns_.push_back(nest);
    return true;
  }

  /// Looks on each stock for a nest that is worth more at the program's prices than it costs.
  bool price(Work work) {
    const std::vector<double> prices(lp_.prices().begin(), lp_.prices().end());
    bool grown = false;
    for (int stock = 0; stock < size_of(problem_.stocks); ++stock) {
      const Subproblem offer = priced(stock, prices);
      if (offer.problem.kinds.empty()) continue;
      Incumbent richest(offer.problem);
      pack_part(richest, work, budget_, random_.next());
      if (!richest.has_layout() || richest.layout().empty()) continue;
      Nest nest = restored(richest.layout(), offer.origin).front();
      nest.stock = stock;
      const double worth = -static_cast<double>(richest.cost()) / kPriceSteps - prices[kinds_ + stock];
      grown = (worth > cost_of(nest) + 1e-4 && add(nest)) || grown;
    }
    return grown;
  }

  /// One nest of the stock, to be filled for value.
  Subproblem priced(int index, std::span<const double> prices) {
    Stock stock = problem_.stocks[index];
    // A shorter piece of a roll may be the better one.
    if (problem_.trims_nests() && random_.chance(0.5))
      stock.frame.height -= static_cast<Length>(0.5 * random_.unit() * static_cast<double>(stock.frame.height));
    stock.per_length = 0;
    Subproblem offer{{Goal::Value, stock.frame}, {}};
    offer.problem.stages = problem_.stages;
    for (int kind = 0; kind < kinds_; ++kind) {
      const Kind& whole = problem_.kinds[kind];
      const Ways ways = ways_on(stock, whole);
      const auto value = static_cast<Wide>(prices[kind] * kPriceSteps);
      if (ways.empty() || value <= 0) continue;
      const auto count = static_cast<Count>(std::min<Wide>(whole.count, stock.frame.area() / ways.least_area()));
      offer.problem.kinds.push_back({.ways = ways, .count = count, .value = value, .material = whole.material});
      offer.origin.push_back(kind);
    }
    offer.problem.stocks = {std::move(stock)};
    return offer;
  }

  void round_down(std::span<const double> amounts, Work work) {
    Layout layout;
    Problem rest = problem_;
    std::vector<Count> left = problem_.counts();
    for (int column = kinds_; column < size_of(amounts); ++column) {
      const Nest& nest = patterns_[column - kinds_];
      // Giving a few nests back leaves the rest more ways to close without waste.
      const auto wanted = static_cast<Count>(amounts[column] + 1e-6) - (random_.chance(0.15) ? 1 : 0);
      Count& in_stock = rest.stocks[nest.stock].count;
      const Count most = std::min({wanted, in_stock, problem_.goal == Goal::Material ? wanted : rest.nests});
      const Count made = most > 0 ? append_repeated(layout, nest, left, most) : 0;
      in_stock -= made;
      rest.nests -= problem_.goal == Goal::Material ? 0 : made;
    }
    const Subproblem part = subproblem(rest, left);
    if (!part.problem.kinds.empty()) {
      if (rest.nests == 0) return;
      Incumbent closing(part.problem);
      raise_constrained_bound(closing, {}, budget_);
      if (!closing.solved()) pack_part(closing, work, budget_, random_.next());
      if (!closing.has_layout()) return;
      std::ranges::move(restored(closing.layout(), part.origin), std::back_inserter(layout));
    }
    best_.offer(std::move(layout), "column generation");
  }

  Incumbent& best_;
  Budget& budget_;
  const Problem& problem_;
  Random random_;
  int kinds_;
  CoveringLp lp_;
  double dearest_ = 1;
  Cost seen_cost_ = kImpossible;
  Layout patterns_;
  std::set<std::tuple<int, Length, std::vector<Batch>>> known_;
};

}  // namespace

bool suits_pattern_lp(const Problem& problem) {
  const double frames = static_cast<double>(problem.area()) / static_cast<double>(problem.frame.area());
  const auto copies = static_cast<double>(problem.copies());
  return problem.goal != Goal::Value && problem.strip_height == 0 && !has_pins(problem) &&
         size_of(problem.kinds) <= kMostKinds && size_of(problem.stocks) <= kMostStocks &&
         copies >= 4 * size_of(problem.kinds) && copies > 60 && frames >= 6 && copies / frames < 5000;
}

void search_patterns(Incumbent& best, Budget& budget, std::uint64_t seed) { PatternSearch(best, budget, seed).run(); }

}  // namespace snug
