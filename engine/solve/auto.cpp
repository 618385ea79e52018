#include "engine/solve/auto.hpp"

#include <algorithm>
#include <cmath>

#include "encodings/rectangles/prover.hpp"
#include "engine/solve/constrained_auto.hpp"
#include "engine/solve/methods.hpp"
#include "fallback/search/greedy.hpp"
#include "fallback/search/order_search.hpp"
#include "fallback/search/ruin_and_recreate.hpp"
#include "fallback/search/sections.hpp"
#include "hybrid/exact/searches.hpp"
#include "hybrid/exact/selection.hpp"
#include "hybrid/runs/greedy_strips.hpp"
#include "hybrid/runs/print_run.hpp"
#include "hybrid/smt/repair.hpp"
#include "instances/random.hpp"

namespace snug {
namespace {

/// Z3 answers a formula this small within a few milliseconds, so it goes first and alone.
constexpr double kTinyFormula = 2500;
constexpr Count kMostSingleItems = 3000;

/// Chooses the searches that suit a problem, and their shares of the work.
class Team {
 public:
  Team(const Setup& setup, const Incumbent& best, Roles roles = {})
      : setup_(setup),
        problem_(best.problem()),
        techniques_(Techniques::from(setup.settings)),
        copies_(problem_.copies()),
        per_kind_(std::max(2, setup.threads)) {
    if (roles.provers && techniques_.bar_lp && problem_.goal != Goal::Value) {
      portfolio_.add([this](Incumbent& own, Budget& budget) { raise_bar_bound(own, techniques_, budget); }, 1,
                     2 * kMilli);
    }
    const bool print_run = roles.heuristics && on("print_run") && suits_print_run(problem_);
    if (print_run)
      add_seeded(
          per_kind_, copies_ > kMostSingleItems || problem_.strip_height > 0 ? 4 : 0.5, 0,
          [this](Incumbent& own, Budget& budget, std::uint64_t seed) { plan_print_run(setup_, seed, own, budget); });
    if (problem_.strip_height > 0) {
      if (roles.heuristics) add_strip_searches();
    } else {
      if (roles.heuristics) add_heuristics(best, print_run);
      if (roles.provers) add_provers(best);
    }
  }

  void run(Incumbent& best, Budget& budget) const { portfolio_.run(best, budget, setup_.threads, setup_.patience); }
  [[nodiscard]] const Portfolio& portfolio() const { return portfolio_; }

 private:
  [[nodiscard]] bool on(std::string_view name) const { return setup_.settings.on(name); }

  /// `count` searches with different seeds share `weight`.
  template <class Search>
  void add_seeded(int count, double weight, Work delay, Search search) {
    // On a small job the heuristics soon have the optimum, and the proof is what takes long.
    const Work half_life = copies_ <= 24 && problem_.strip_height == 0 ? 500 * kMilli : kUnlimited;
    for (int i = 0; i < count; ++i) {
      portfolio_.add([search, seed = Random(setup_.seed * 1000 + ++seeds_).next()](
                         Incumbent& own, Budget& budget) { search(own, budget, seed); },
                     weight / count, delay, half_life);
    }
  }

  [[nodiscard]] bool one_item_a_row() const {
    return std::ranges::all_of(problem_.kinds,
                               [&](const Kind& kind) { return 2 * kind.ways.least_width() > problem_.frame.width; });
  }

  void add_strip_searches() {
    const bool flat = one_item_a_row();
    if (copies_ <= kMostSingleItems && !flat && on("sections")) add_seeded(per_kind_, 2, 0, search_sections);
    if (!problem_.trims_nests())
      add_seeded(flat ? per_kind_ : 1, flat ? 2 : 0.3, flat ? 0 : 1000 * kMilli, restack_strips);
  }

  void add_heuristics(const Incumbent& best, bool print_run) {
    const bool roll = problem_.trims_nests();
    const bool few = copies_ <= kMostSingleItems;
    // How many items lie side by side, about.
    const double across = static_cast<double>(problem_.frame.width) /
                          std::sqrt(static_cast<double>(problem_.area()) / static_cast<double>(copies_));
    const bool long_roll =
        roll && static_cast<double>(problem_.area()) > 2.5 * std::pow(static_cast<double>(problem_.frame.width), 2) &&
        across < 8 && copies_ > 12;
    const bool many_sheets = !roll && problem_.area() > 2 * problem_.frame.area() && problem_.goal != Goal::Value;
    const bool listable =
        copies_ <= kMostPlacements / 2 || problem_.area() / problem_.frame.area() > copies_ / kMostSingleItems;
    if (on("skyline") && (few || !print_run) && listable)
      add_seeded(per_kind_, many_sheets && few ? 0.5 : long_roll && few ? 1 : 2, 0, search_orders);
    if (on("sections") && long_roll && few) add_seeded(per_kind_, 1.5, 0, search_sections);
    if (on("ruin") && few && (roll ? copies_ <= 40 : across < 12))
      add_seeded(many_sheets ? per_kind_ : 1, many_sheets ? 3 : roll ? 0.3 : 1, 0, ruin_and_recreate);
    if (on("skyline") && few && problem_.goal == Goal::Value && size_of(problem_.kinds) > 20)
      add_seeded(per_kind_, 2, 500 * kMilli, search_orders_of_subsets);
    if (problem_.goal != Goal::Material) return;
    if (!roll && one_item_a_row()) add_seeded(1, 2, 0, restack_strips);
    if (on("repair") && few && copies_ > 20 && across < 6 && best.has_layout()) {
      portfolio_.add([this](Incumbent& own, Budget& budget) { repair_with_z3(setup_, own, budget); }, 0.1,
                     2000 * kMilli);
    }
  }

  void add_provers(const Incumbent& best) {
    // Proofs are likely up to about twenty items, and rare past forty.
    const double weight = copies_ <= 24 ? 4 : copies_ <= 35 ? 1 : 0.15;
    const bool roll = problem_.trims_nests();
    const bool fill = problem_.goal == Goal::Value;
    if (on("tiling"))
      add_seeded(per_kind_,
                 copies_ <= 35   ? 3
                 : copies_ <= 60 ? 0.8
                                 : 0.2,
                 0, [](Incumbent& own, Budget& budget, std::uint64_t seed) { prove_by_tiling(seed, own, budget); });
    if (on("one_axis") && !fill && copies_ <= 70) {
      const auto add = [&](Axis axis, From from, double share, Work delay) {
        portfolio_.add([=, this](Incumbent& own, Budget& budget) { prove_along(axis, from, techniques_, own, budget); },
                       weight * share, delay);
      };
      add(Axis::Y, From::Above, roll ? 1 : 0.7, 0);
      add(Axis::X, From::Above, roll ? 0.15 : 0.7, roll ? 20 * kMilli : 0);
      if (roll) add(Axis::Y, From::Below, 0.15, 100 * kMilli);
    }
    if (on("selection") && suits_selection(problem_)) {
      portfolio_.add([this](Incumbent& own, Budget& budget) { search_selections(own, techniques_, budget); }, 4, 0,
                     8000 * kMilli);
    }
    const bool several = !roll && !fill && Stage(problem_, best.cost() - 1).nests > 1;
    if (on("assignment") && several && copies_ <= 60) {
      portfolio_.add([this](Incumbent& own, Budget& budget) { prove_by_assignment(techniques_, own, budget); },
                     weight / 2, 3 * kMilli);
    }
    if (on("z3") && copies_ <= 60) {
      portfolio_.add(
          [this](Incumbent& own, Budget& budget) {
            prove_with_z3(setup_, setup_.settings.real("smt_threshold"), own, budget);
          },
          weight * 0.3, 100 * kMilli);
    }
  }

  const Setup& setup_;
  const Problem& problem_;
  Techniques techniques_;
  Count copies_;
  int per_kind_;
  std::uint64_t seeds_ = 0;
  Portfolio portfolio_;
};

void search(const Setup& setup, Incumbent& best, Budget& budget) {
  const Problem& problem = best.problem();
  pack_at_once(best, budget);
  if (best.solved() || budget.exhausted()) return;
  const Techniques techniques = Techniques::from(setup.settings);
  raise_quick_bound(best, techniques, budget);
  const bool tiny = problem.strip_height == 0 && problem.copies() <= 12;
  // A single yes or no is often settled in less time than Z3 takes to start.
  if (tiny && problem.goal == Goal::Fit && setup.settings.on("one_axis")) {
    for (const Axis axis : {Axis::Y, Axis::X}) {
      if (!best.solved())
        budget.within(2 * kMilli, [&](Budget& slice) { prove_along(axis, From::Above, techniques, best, slice); });
    }
  }
  if (tiny && !best.solved() && setup.settings.on("z3")) {
    budget.within(25 * kMilli, [&](Budget& slice) { prove_with_z3(setup, kTinyFormula, best, slice); });
  }
  if (!best.solved()) Team(setup, best).run(best, budget);
}

void run(const Setup& setup, Incumbent& best, Budget& budget) {
  if (best.problem().constrained()) return search_constrained(setup, best, budget);
  search(setup, best, budget);
  // The least material ends the search, but there may still be set-ups to save.
  if (best.solved() && setup.settings.on("print_run") && best.problem().setup_cost > 0 && best.layout().size() > 1 &&
      suits_print_run(best.problem())) {
    budget.within(500 * kMilli, [&](Budget& slice) { plan_print_run(setup, setup.seed, best, slice); });
  }
}

}  // namespace

void pack_at_once(Incumbent& best, Budget& budget) {
  if (best.problem().strip_height > 0) {
    pack_strips_greedily(best, budget);
  } else {
    pack_greedily(best, budget, "greedy");
  }
}

std::vector<Portfolio::Entry> plain_searches(const Setup& setup, const Incumbent& best, Roles roles) {
  // The searches refer to their team, so each keeps it alive.
  const auto team = std::make_shared<const Team>(setup, best, roles);
  std::vector<Portfolio::Entry> entries = team->portfolio().entries();
  for (Portfolio::Entry& entry : entries)
    entry.search = [team, search = entry.search](Incumbent& own, Budget& budget) { search(own, budget); };
  return entries;
}

Method auto_method() {
  return {"auto",
          "Heuristics, bounds, exact searches and Z3 side by side on all cores",
          {Command::Pack, Command::Fit, Command::Fill, Command::Strips},
          Parameters{switch_parameter("skyline", true, "anneal the order of best-fit placement"),
                     switch_parameter("ruin", true, "ruin and recreate"),
                     switch_parameter("sections", true, "repack a long roll a few sections at a time"),
                     switch_parameter("repair", true, "let Z3 repack a window or the weakest sheets"),
                     switch_parameter("print_run", true, "plan large quantities by linear programming"),
                     switch_parameter("z3", true, "ask Z3 about the whole job"),
                     whole_parameter("smt_threshold", 200'000, 0, 1'200'000, "the most clauses for that"),
                     switch_parameter("one_axis", true, "settle one axis first"),
                     switch_parameter("tiling", true, "the search for layouts without any waste"),
                     switch_parameter("assignment", true, "several sheets: deal the items out first"),
                     switch_parameter("subsets", true, "guillotine: dynamic programming over subsets of the items"),
                     switch_parameter("selection", true, "fill: choose the items first")} +
              technique_parameters() + encoding_parameters(),
          run,
          kUnboundedCount,
          {},
          true};
}

}  // namespace snug
