#include <cmath>

#include "hybrid/master/nest_lp.hpp"
#include "hybrid/master/searches.hpp"

namespace snug {
namespace {

constexpr int kMostPatternKinds = 300;
constexpr int kMostStocks = 30;
constexpr double kPriceSteps = 1e7;  // in the dearest nest's cost
constexpr Work kFirstPricing = 200 * kMicro;
constexpr Work kExactPricing = 1 * kMilli;  // by then the heuristics have found nothing three times
constexpr Work kLongestPricing = 100 * kMilli;

/// The heuristics often miss a nest without waste, which the exact search for free rectangles finds. Pinned copies are
/// left out of it, and its nest counts if it keeps the other constraints.
void select_freely(Incumbent& richest, Work work, Budget& budget) {
  const Problem& problem = richest.problem();
  if (problem.stages > 0) return;
  std::vector<Count> counts = problem.counts();
  for (int kind = 0; kind < size_of(counts); ++kind) {
    if (problem.kinds[kind].at) counts[kind] = 0;
  }
  const Subproblem free = subproblem(relaxed(problem), counts);
  if (free.origin.empty() || !suits_selection(free.problem)) return;
  Incumbent exact(free.problem);
  budget.within(work, [&](Budget& slice) { search_selections(exact, {.bar_lp = false}, slice); });
  const Layout layout = exact.has_layout() ? restored(exact.layout(), free.origin) : Layout();
  if (!layout.empty() && obeys(problem, layout.front())) richest.offer(layout, exact.layout_source());
}

class PatternSearch {
 public:
  PatternSearch(Incumbent& best, Budget& budget, std::uint64_t seed)
      : best_(best),
        budget_(budget),
        problem_(with_media(best.problem())),
        random_(seed),
        kinds_(size_of(problem_.kinds)),
        lp_(problem_) {}

  void run() {
    Work work = kFirstPricing;
    Work rounded_at = budget_.spent();
    Work period = 50 * kMilli;
    for (lp_.add_nests_of(best_); !best_.solved() && budget_.spend(kMicro) && lp_.solve(budget_);
         lp_.add_nests_of(best_)) {
      const bool grown = price(work);
      if (!grown || budget_.spent() - rounded_at >= period) {
        if (auto layout = lp_.round(INFINITY, std::max(4 * work, period / 4), random_, budget_))
          best_.offer(std::move(*layout), "column generation");
        rounded_at = budget_.spent();
        period = std::min(period * 5 / 4, 2000 * kMilli);
      }
      if (!grown) work = std::min(2 * work, kLongestPricing);
    }
  }

 private:
  /// Looks on each stock for a nest that is worth more at the program's prices than it costs.
  bool price(Work work) {
    bool grown = false;
    for (int medium = 0; medium < size_of(problem_.media); ++medium) {
      const Subproblem offer = priced(medium);
      if (offer.problem.kinds.empty()) continue;
      Incumbent richest(offer.problem);
      pack_part(richest, work, budget_, random_.next());
      if (work >= kExactPricing) select_freely(richest, work, budget_);
      if (!richest.has_layout() || richest.layout().empty()) continue;
      Nest nest = restored(richest.layout(), offer.origin).front();
      nest.medium = medium;
      const double worth = -static_cast<double>(richest.cost()) / kPriceSteps - lp_.hurdle(medium);
      grown = (worth > lp_.cost_of(nest) + 1e-4 && lp_.add(NestColumn::of(nest))) || grown;
    }
    return grown;
  }

  /// One nest of the stock, to be filled for value.
  Subproblem priced(int index) {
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
      const auto value = static_cast<Wide>(lp_.price(kind) * kPriceSteps);
      if (ways.empty() || value <= 0) continue;
      const auto count = static_cast<Count>(std::min<Wide>(whole.count, stock.frame.area() / ways.least_area()));
      Kind& priced = offer.problem.kinds.emplace_back(whole);
      std::tie(priced.ways, priced.count, priced.value, priced.spare) = std::tuple(ways, count, value, 0);
      offer.origin.push_back(kind);
    }
    offer.problem.media = {std::move(stock)};
    return offer;
  }

  Incumbent& best_;
  Budget& budget_;
  Problem problem_;
  Random random_;
  int kinds_;
  NestLp lp_;
};

}  // namespace

bool suits_pattern_lp(const Problem& problem) {
  const double frames = static_cast<double>(problem.area()) / static_cast<double>(problem.frame.area());
  const auto copies = static_cast<double>(problem.copies());
  return problem.goal != Goal::Value && size_of(problem.kinds) <= kMostPatternKinds &&
         size_of(problem.media) <= kMostStocks && copies >= 4 * size_of(problem.kinds) && copies > 60 && frames >= 6 &&
         copies / frames < 5000;
}

void search_patterns(Incumbent& best, Budget& budget, std::uint64_t seed) { PatternSearch(best, budget, seed).run(); }

}  // namespace snug
