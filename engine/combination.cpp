#include "encodings/prover.hpp"
#include "engine/methods.hpp"
#include "fallback/papers/decoding.hpp"
#include "fallback/papers/methods.hpp"
#include "fallback/search/greedy.hpp"
#include "hybrid/smt_methods.hpp"

namespace snug {
namespace {

void run(const Setup& setup, Incumbent& best, Budget& budget) {
  const Problem& problem = best.problem();
  const Settings& settings = setup.settings;
  const auto give = [&](const Method& method, double share) {
    if (best.solved()) return;
    Setup part = setup;
    part.name = method.name;
    Budget slice = budget.share(share);
    method.run(part, best, slice);
    budget.absorb(slice);
  };
  give(floor_ceiling_method(), 1);
  if (problem.copies() < settings.whole("smt_threshold") &&
      choose_encoding(problem, reachable_cost(problem), setup) != nullptr) {
    give(smt_basic_method(), settings.real("smt_share"));
  }
  if (problem.copies() < settings.whole("ga_threshold")) give(ga_all_method(), settings.real("ga_share"));
  give(ga_greedy_method(), 1);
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
          run,
          kMostGenes};
}

}  // namespace snug
