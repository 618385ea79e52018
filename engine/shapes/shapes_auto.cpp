#include "engine/shapes/shapes_auto.hpp"

#include "fallback/overlap/batches.hpp"
#include "fallback/overlap/overlap_search.hpp"
#include "fallback/overlap/raster.hpp"
#include "hybrid/shapes/shape_bounds.hpp"
#include "instances/search/portfolio.hpp"
#include "instances/search/random.hpp"

namespace snug {
namespace {

/// For the no-fit fields of all searches together.
constexpr std::size_t kFieldBytes = 400 << 20;

Count copies_in_play(const ShapeProblem& problem, const Incumbent& best) {
  if (problem.base.goal != Goal::Value || !best.has_layout()) return problem.copies();
  Count copies = 0;
  for (const Nest& nest : best.layout()) copies += nest.repeat * size_of(nest.placements);
  return copies;
}

void improve(const Setup& setup, const ShapeProblem& problem, Incumbent& best, Budget& budget) {
  if (best.solved() || copies_in_play(problem, best) > kMostOverlapCopies) return;
  Portfolio portfolio;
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
  if (!best.solved() && suits_batches(problem)) {
    const auto search = [&](const ShapeProblem& batch, Incumbent& own, Budget& share) {
      raise_shape_bound(batch, own);
      place_on_raster(batch, own, share);
      improve(setup, batch, own, share);
    };
    pack_in_batches(problem, search, best, budget);
    // Moving single copies would break up the repeats for little gain.
    if (best.has_layout()) return;
  }
  improve(setup, problem, best, budget);
}

}  // namespace snug
