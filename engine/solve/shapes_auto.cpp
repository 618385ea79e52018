#include "engine/solve/shapes_auto.hpp"

#include "encodings/shapes/shape_prover.hpp"
#include "fallback/shapes/batches.hpp"
#include "fallback/shapes/overlap_search.hpp"
#include "fallback/shapes/raster.hpp"
#include "hybrid/bounds/shape_bounds.hpp"
#include "hybrid/exact/jigsaw.hpp"
#include "instances/random.hpp"
#include "instances/runtime/portfolio.hpp"

namespace snug {
namespace {

/// For the no-fit fields of all searches together.
constexpr std::size_t kFieldBytes = 400 << 20;
constexpr Count kMostProvedCopies = 14;

Count copies_in_play(const ShapeProblem& problem, const Incumbent& best) {
  if (problem.base.goal != Goal::Value || !best.has_layout()) return problem.copies();
  Count copies = 0;
  for (const Nest& nest : best.layout()) copies += nest.repeat * size_of(nest.placements);
  return copies;
}

/// The provers soon succeed or never do, so their shares fall.
Portfolio provers(const Setup& setup, const ShapeProblem& problem) {
  Portfolio portfolio;
  if (setup.settings.on("tiling"))
    portfolio.add([&](Incumbent& own, Budget& share) { solve_jigsaw(setup, problem, own, share); }, 1, 0,
                  1000 * kMilli);
  if (setup.settings.on("z3") && problem.copies() <= kMostProvedCopies) {
    portfolio.add([&](Incumbent& own, Budget& share) { prove_shapes(setup, problem, own, share); },
                  problem.copies() <= 7 ? 1.0 * setup.threads : 0.2, 5 * kMilli, 3000 * kMilli);
  }
  return portfolio;
}

void improve(const Setup& setup, const ShapeProblem& problem, Portfolio portfolio, Incumbent& best, Budget& budget) {
  if (best.solved() || copies_in_play(problem, best) > kMostOverlapCopies) return;
  for (int i = 0; i < setup.threads; ++i) {
    portfolio.add([&, seed = Random(setup.seed * 1000 + i).next()](Incumbent& own, Budget& share) {
      minimise_overlap(problem, seed, kFieldBytes / setup.threads, own, share);
    });
  }
  portfolio.run(best, budget, setup.threads, setup.patience);
}

}  // namespace

void run_auto_on_shapes(const Setup& setup, const ShapeProblem& problem, Incumbent& best, Budget& budget) {
  place_on_raster(problem, best, budget);
  if (!best.solved() && setup.settings.on("tiling"))
    budget.within(20 * kMilli, [&](Budget& slice) { solve_jigsaw(setup, problem, best, slice); });
  if (!best.solved() && suits_batches(problem)) {
    const auto search = [&](const ShapeProblem& batch, Incumbent& own, Budget& share) {
      raise_shape_bound(batch, own);
      place_on_raster(batch, own, share);
      improve(setup, batch, {}, own, share);
    };
    pack_in_batches(problem, search, best, budget);
    // Moving single copies would break up the repeats for little gain.
    if (best.has_layout()) return;
  }
  improve(setup, problem, provers(setup, problem), best, budget);
}

}  // namespace snug
