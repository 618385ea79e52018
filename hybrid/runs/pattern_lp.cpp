#include "fallback/search/searches.hpp"
#include "fallback/slices/slicer.hpp"
#include "hybrid/bounds/bounds.hpp"
#include "hybrid/columns/column_generation.hpp"
#include "hybrid/exact/searches.hpp"
#include "hybrid/runs/searches.hpp"
#include "instances/model/constraints.hpp"
#include "instances/random.hpp"

namespace snug {
namespace {

constexpr int kMostKinds = 300;
constexpr int kMostStocks = 30;
constexpr double kPriceSteps = 1e7;  // in the dearest nest's cost
constexpr double kShortfallCost = 1000;
constexpr Work kFirstPricing = 200 * kMicro;
constexpr Work kExactPricing = 1 * kMilli;  // by then the heuristics have found nothing three times
constexpr Work kLongestPricing = 100 * kMilli;

/// Packs a problem that is part of a search, for `work`.
void pack_part(Incumbent& part, Work work, Budget& budget, std::uint64_t seed) {
  budget.within(work, [&](Budget& slice) { pack_in_slices(part, slice); });
  const bool small = suits_ruin(part.problem());
  budget.within(small ? work / 4 : work, [&](Budget& slice) { search_slices(part, slice, seed); });
  if (small) budget.within(work, [&](Budget& slice) { ruin_and_recreate(part, slice, seed); });
}

/// The heuristics often miss a nest without waste, which the exact search for free rectangles finds. Pinned copies are
/// left out of it, and its nest counts if it keeps the other constraints.
void select_freely(Incumbent& richest, Work work, Budget& budget) {
  const Problem& problem = richest.problem();
  std::vector<Count> counts = problem.counts();
  for (int kind = 0; kind < size_of(counts); ++kind) {
    if (problem.kinds[kind].at) counts[kind] = 0;
  }
  const Subproblem free = subproblem(relaxed(problem), counts);
  if (problem.stages > 0 || free.origin.empty() || !suits_selection(free.problem)) return;
  Incumbent exact(free.problem);
  budget.within(work, [&](Budget& slice) { search_selections(exact, {}, slice); });
  const Layout layout = exact.has_layout() ? restored(exact.layout(), free.origin) : Layout();
  if (!layout.empty() && obeys(problem, layout.front())) richest.offer(layout, exact.layout_source());
}

/// A row for each kind, and then one for each stock, which says that minus its nests are at least minus its count.
std::vector<double> demands_of(const Problem& problem) {
  std::vector<double> demands;
  demands.reserve(problem.kinds.size() + problem.media.size());
  for (const Kind& kind : problem.kinds) demands.push_back(static_cast<double>(kind.count));
  for (const Stock& stock : problem.media)
    demands.push_back(-static_cast<double>(std::min(stock.count, problem.copies())));
  return demands;
}

class PatternSearch {
 public:
  PatternSearch(Incumbent& best, Budget& budget, std::uint64_t seed)
      : best_(best),
        budget_(budget),
        problem_(with_media(best.problem())),
        random_(seed),
        kinds_(size_of(problem_.kinds)),
        lp_(demands_of(problem_)) {
    for (const Stock& stock : problem_.media)
      dearest_ = std::max(dearest_, static_cast<double>(stock.cost(stock.frame.height)));
    for (int kind = 0; kind < kinds_; ++kind) lp_.add({}, kShortfallCost, {{kind, 1}});
  }

  void run() {
    Work work = kFirstPricing;
    Work rounded_at = budget_.spent();
    Work period = 50 * kMilli;
    take_best_nests();
    lp_.generate(budget_, [&](std::span<const double> prices) {
      const bool grown = price(prices, work);
      if (!grown || budget_.spent() - rounded_at >= period) {
        round_down(lp_.amounts(), std::max(4 * work, period / 4));
        rounded_at = budget_.spent();
        period = std::min(period * 5 / 4, 2000 * kMilli);
      }
      if (!grown) work = std::min(2 * work, kLongestPricing);
      take_best_nests();
      return !best_.solved();
    });
  }

 private:
  [[nodiscard]] double cost_of(const Nest& nest) const {
    return problem_.goal == Goal::Material
               ? static_cast<double>(problem_.media[nest.medium].cost(nest.reach())) / dearest_
               : 1;
  }

  bool add(const Nest& nest) {
    std::vector<CoveringLp::Entry> entries = entries_of(nest.contents());
    entries.push_back({kinds_ + nest.medium, -1});
    return lp_.add(nest, cost_of(nest), std::move(entries));
  }

  void take_best_nests() {
    if (!best_.has_layout() || std::exchange(seen_cost_, best_.cost()) == best_.cost()) return;
    for (const Nest& nest : best_.layout()) add(nest);
  }

  /// Looks on each stock for a nest that is worth more at the program's prices than it costs.
  bool price(std::span<const double> prices, Work work) {
    bool grown = false;
    for (int medium = 0; medium < size_of(problem_.media); ++medium) {
      const Subproblem offer = priced(medium, prices);
      if (offer.problem.kinds.empty()) continue;
      Incumbent richest(offer.problem);
      pack_part(richest, work, budget_, random_.next());
      if (work >= kExactPricing) select_freely(richest, work, budget_);
      if (!richest.has_layout() || richest.layout().empty()) continue;
      Nest nest = restored(richest.layout(), offer.origin).front();
      nest.medium = medium;
      const double worth = -static_cast<double>(richest.cost()) / kPriceSteps - prices[kinds_ + medium];
      grown = (worth > cost_of(nest) + 1e-4 && add(nest)) || grown;
    }
    return grown;
  }

  /// One nest of the stock, to be filled for value.
  Subproblem priced(int index, std::span<const double> prices) {
    Stock stock = problem_.media[index];
    // A shorter piece of a roll may be the better one.
    if (problem_.trims_nests() && random_.chance(0.5))
      stock.frame.height -= static_cast<Length>(0.5 * random_.unit() * static_cast<double>(stock.frame.height));
    stock.per_length = 0;
    Subproblem offer = subproblem(problem_, {});
    offer.problem.goal = Goal::Value;
    offer.problem.frame = stock.frame;
    offer.problem.nests = 1;
    for (int kind = 0; kind < kinds_; ++kind) {
      const Kind& whole = problem_.kinds[kind];
      const Ways ways = ways_on(stock, whole);
      const auto value = static_cast<Wide>(prices[kind] * kPriceSteps);
      if (ways.empty() || value <= 0) continue;
      const auto count = static_cast<Count>(std::min<Wide>(whole.count, stock.frame.area() / ways.least_area()));
      Kind& priced = offer.problem.kinds.emplace_back(whole);
      std::tie(priced.ways, priced.count, priced.value, priced.spare) = std::tuple(ways, count, value, 0);
      offer.origin.push_back(kind);
    }
    offer.problem.media = {std::move(stock)};
    return offer;
  }

  void round_down(std::span<const double> amounts, Work work) {
    Layout layout;
    Problem rest = problem_;
    std::vector<Count> left = problem_.counts();
    for (int column = kinds_; column < size_of(amounts); ++column) {
      const Nest& nest = lp_[column];
      // Giving a few nests back leaves the rest more ways to close without waste.
      const auto wanted = static_cast<Count>(amounts[column] + 1e-6) - (random_.chance(0.15) ? 1 : 0);
      Count& in_stock = rest.media[nest.medium].count;
      const Count most = std::min({wanted, in_stock, problem_.goal == Goal::Material ? wanted : rest.nests});
      const Count made = most > 0 ? append_repeated(layout, nest, left, most) : 0;
      in_stock -= made;
      rest.nests -= problem_.goal == Goal::Material ? 0 : made;
    }
    const Subproblem part = subproblem(rest, left);
    if (!part.problem.kinds.empty()) {
      if (rest.nests == 0) return;
      Incumbent closing(part.problem);
      raise_quick_bound(closing, {}, budget_);
      if (!closing.solved()) pack_part(closing, work, budget_, random_.next());
      if (!closing.has_layout()) return;
      std::ranges::move(restored(closing.layout(), part.origin), std::back_inserter(layout));
    }
    best_.offer(std::move(layout), "column generation");
  }

  Incumbent& best_;
  Budget& budget_;
  Problem problem_;
  Random random_;
  int kinds_;
  ColumnGeneration<Nest> lp_;
  double dearest_ = 1;
  Cost seen_cost_ = kImpossible;
};

}  // namespace

bool suits_pattern_lp(const Problem& problem) {
  const double frames = static_cast<double>(problem.area()) / static_cast<double>(problem.frame.area());
  const auto copies = static_cast<double>(problem.copies());
  return problem.goal != Goal::Value && size_of(problem.kinds) <= kMostKinds && size_of(problem.media) <= kMostStocks &&
         copies >= 4 * size_of(problem.kinds) && copies > 60 && frames >= 6 && copies / frames < 5000;
}

void search_patterns(Incumbent& best, Budget& budget, std::uint64_t seed) { PatternSearch(best, budget, seed).run(); }

}  // namespace snug
