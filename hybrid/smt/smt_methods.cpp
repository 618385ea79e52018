#include "hybrid/smt/methods.hpp"

#include <algorithm>

#include "encodings/rectangles/prover.hpp"
#include "fallback/placers/pieces.hpp"
#include "fallback/search/greedy.hpp"
#include "fallback/slices/slicer.hpp"
#include "hybrid/bounds/bounds.hpp"
#include "instances/model/media.hpp"

namespace snug {
namespace {

Parameters search_parameters() {
  return Parameters{choice_parameter("search", {"binary", "optimiser"},
                                     "binary search, or Z3's optimiser and then one question to confirm it"),
                    real_parameter("tolerance", 0, 0, 1, "stop once the layout is within this share of the bound")} +
         encoding_parameters();
}

/// The greedy layout only tells where to start: every layout that is returned is Z3's.
void minimise(const Setup& setup, Incumbent& best, Budget& budget) {
  const Problem& problem = best.problem();
  const Cost limit = reachable_cost(problem);
  const Encoding* encoding = choose_encoding(problem, limit, setup);
  if (encoding == nullptr) {
    throw FormulaTooLarge(fmt::format("No answer: the formula would be too large. Try {}.",
                                      setup.encoding == "auto" ? "--method auto" : "--encoding auto or --method auto"));
  }
  Prover prover(problem, problem.goal == Goal::Value ? 0 : limit, *encoding, setup);
  if (setup.settings.word("search") == "optimiser") {
    best.record(prover.optimise(best.bound(), limit, budget), limit, prover.source());
    if (best.has_layout() && !best.solved())
      best.record(prover.ask(best.cost() - 1, budget), best.cost() - 1, prover.source());
  }
  bisect(prover, problem.goal == Goal::Value ? 0 : limit, setup.settings.real("tolerance"), best, budget);
}

/// The largest items of those that are left, since Z3 gets nowhere with many.
Subproblem candidates(const Problem& rest, int most) {
  std::vector<Count> counts(rest.kinds.size());
  for (const Piece& piece : pieces_in_order(rest, "area")) {
    if ((counts[piece.kind] + 1) * rest.kinds[piece.kind].ways.least_area() > rest.frame.area()) continue;
    ++counts[piece.kind];
    if (--most == 0) break;
  }
  return subproblem(rest, counts);
}

Nest best_coverage(const Setup& setup, Problem problem, Budget& budget) {
  problem.goal = Goal::Value;
  problem.nests = 1;
  for (Kind& kind : problem.kinds) kind.value = kind.ways.least_area();
  Incumbent best(problem);
  raise_first_bound(best);
  minimise(setup, best, budget);
  if (best.has_layout() && !best.layout().empty()) return best.layout().front();
  return {{{0, 0, 0, problem.kinds[0].ways[0].width, problem.kinds[0].ways[0].height}}};
}

void run_coverage(const Setup& setup, Incumbent& best, Budget& budget) {
  const Problem& problem = best.problem();
  if (problem.goal != Goal::Material) return minimise(setup, best, budget);
  pack_nest_by_nest(best, budget, setup.name, [&](const Problem& rest, Budget& share) {
    const Subproblem some = candidates(rest, setup.settings.whole("candidates"));
    Nest nest = restored({best_coverage(setup, some.problem, share)}, some.origin).front();
    if (!rest.trims_nests()) return nest;
    // Coverage says nothing of a roll nest's length, so its items are then packed as short as they go.
    const Subproblem chosen = subproblem(rest, placed_counts(rest, {nest}));
    Incumbent shortest(chosen.problem);
    raise_first_bound(shortest);
    minimise(setup, shortest, share);
    if (chosen.problem.copies() == problem.copies()) best.raise_bound(shortest.bound(), shortest.bound_source());
    const bool shorter = shortest.cost() < rest.nest_cost(nest.reach()) && nest_count(shortest.layout()) == 1;
    return shorter ? restored(shortest.layout(), chosen.origin).front() : nest;
  });
}

}  // namespace

Cost reachable_cost(const Problem& problem) {
  if (problem.goal == Goal::Fit) return 0;
  Incumbent greedy(problem);
  Budget budget;
  if (problem.constrained()) {
    pack_in_slices(greedy, budget);
    return std::min(greedy.cost(), cost_ceiling(problem));
  }
  pack_greedily(greedy, budget, "");
  return greedy.cost();
}

Method smt_basic_method() {
  return {"smt-basic",
          "Z3 on the whole job, with a binary search over the length, the sheets or the value (Stoykov, chapter 3)",
          free_layout_commands(),
          search_parameters(),
          {minimise, kEncodedFeatures},
          kMostPlacements,
          {minimise_with_outlines, kNestingFeatures}};
}

Method smt_coverage_method() {
  return {"smt-coverage",
          "Z3 chooses the items that cover a nest best; pack goes nest by nest (Stoykov, chapter 4)",
          free_layout_commands(),
          Parameters{whole_parameter("candidates", 15, 1, 1000,
                                     "pack chooses each nest from this many of the largest items")} +
              search_parameters(),
          run_coverage,
          kMostPlacements,
          {cover_with_outlines, kNestingFeatures}};
}

}  // namespace snug
