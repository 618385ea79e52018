#include "encodings/rectangles/prover.hpp"
#include "engine/solve/methods.hpp"
#include "fallback/papers/decoding.hpp"
#include "fallback/papers/methods.hpp"
#include "fallback/search/greedy.hpp"
#include "hybrid/smt/methods.hpp"

namespace snug {
namespace {

/// Runs a method under its own name on a share of what is left.
void give(const Method& method, double share, Setup setup, Incumbent& best, Budget& budget) {
  if (best.solved()) return;
  setup.name = method.name;
  budget.within(budget.share(share), [&](Budget& slice) { method.rectangles.run(setup, best, slice); });
}

void give_smt(const Setup& setup, Incumbent& best, Budget& budget) {
  if (choose_encoding(best.problem(), reachable_cost(best.problem()), setup) == nullptr) return;
  give(smt_basic_method(), setup.settings.real("smt_share"), setup, best, budget);
}

void run_combination(const Setup& setup, Incumbent& best, Budget& budget) {
  const Count copies = best.problem().copies();
  const Settings& settings = setup.settings;
  give(floor_ceiling_method(), 1, setup, best, budget);
  if (copies < settings.whole("smt_threshold")) give_smt(setup, best, budget);
  if (copies < settings.whole("ga_threshold")) give(ga_all_method(), settings.real("ga_share"), setup, best, budget);
  give(ga_greedy_method(), 1, setup, best, budget);
}

void run_smt_ga(const Setup& setup, Incumbent& best, Budget& budget) {
  give_smt(setup, best, budget);
  give(ga_all_method(setup.settings.on("seeded")), 1, setup, best, budget);
}

}  // namespace

Method combination_method() {
  return {"combination",
          "floor-ceiling, then smt-basic, ga-all and ga-greedy by the size of the job (Stoykov, chapter 10)",
          free_layout_commands(),
          Parameters{whole_parameter("smt_threshold", 15, 0, 1000, "smt-basic runs below this many items"),
                     whole_parameter("ga_threshold", 50, 0, 1'000'000, "ga-all runs below this many items"),
                     real_parameter("smt_share", 0.2, 0, 1, "smt-basic's share of the budget"),
                     real_parameter("ga_share", 0.5, 0, 1, "ga-all's share of what is left then")} +
              ga_all_method().parameters + smt_basic_method().parameters,
          run_combination,
          kMostGenes};
}

Method smt_ga_method() {
  return {"smt-ga",
          "smt-basic, then ga-all with that layout in its first population (Stoykov, section 9.4)",
          free_layout_commands(),
          Parameters{real_parameter("smt_share", 0.5, 0, 1, "smt-basic's share of the budget"),
                     switch_parameter("seeded", true, "Z3's layout and its mirror images join the first population")} +
              ga_all_method().parameters + smt_basic_method().parameters,
          run_smt_ga,
          kMostGenes};
}

}  // namespace snug
