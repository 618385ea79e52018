#include "fallback/papers/decoding.hpp"
#include "fallback/papers/methods.hpp"
#include "fallback/papers/shapes/dropping.hpp"

namespace snug {
namespace {

/// A gene's `corner` is its x, in so many steps of the room that the part has.
constexpr int kSteps = 1 << 16;
/// Genes are drawn from a range this much wider at each side, as a part that hangs over is pushed to the edge.
constexpr int kOverhang = kSteps / 8;
/// A part is dropped on this many of the latest nests before it opens another.
constexpr int kOpenNests = 8;

class DropDecoder {
 public:
  DropDecoder(const Setup& setup, const ShapeProblem& problem, Incumbent& best, Budget& budget)
      : setup_(setup), problem_(problem), best_(best), dropper_(problem, setup.settings.on("pruning"), budget) {
    for (int index = 0; index < size_of(problem.parts); ++index) {
      const Part& part = problem.parts[index];
      for (Count copy = 0; copy < part.count; ++copy) {
        copies_.push_back({index, problem.base.goal != Goal::Value || copy < part.least});
        Length height = 0;
        for (const int pose : part.poses) height = std::max(height, problem.poses[pose].box.height);
        stacked_ += static_cast<double>(height + 2 * problem.overhang);
      }
    }
  }

  [[nodiscard]] int genes() const { return size_of(copies_); }

  [[nodiscard]] Gene random_gene(int piece, Random& random) const {
    const int ways = size_of(problem_.parts[copies_[piece].part].poses);
    return {piece, random.below(ways), std::clamp(random.between(-kOverhang, kSteps + kOverhang), 0, kSteps)};
  }

  /// Below 1 while a part that is needed finds no place.
  double fitness(Genome genome) {
    const Problem& base = problem_.base;
    std::ranges::stable_partition(genome, [&](const Gene& gene) { return copies_[gene.piece].needed; });
    layout_ = {{problem_.pinned}};
    lying_ = {dropper_.fixtures(true)};
    int missing = 0;
    for (const Gene& gene : genome) missing += !place(gene) && copies_[gene.piece].needed ? 1 : 0;
    if (missing > 0) return 1.0 / (1 + missing);
    const Cost cost = cost_of(base, layout_);
    if (cost < best_.cost()) best_.offer(layout_, setup_.name);
    if (base.goal == Goal::Value) return 1 - static_cast<double>(cost);
    // Hossain's: the height of all parts stacked, less the height in use. Each further sheet counts as a whole.
    double saved = stacked_;
    for (const Nest& nest : layout_) {
      const bool whole = !base.trims_nests() && &nest != &layout_.back();
      saved += whole ? 0 : -static_cast<double>(nest.reach());
    }
    if (!base.trims_nests()) saved += static_cast<double>(base.frame.height) * (genes() - size_of(layout_));
    return 1 + std::max(0.0, saved) / 1e6;
  }

  [[nodiscard]] Readings readings() const {
    const auto tests = static_cast<double>(dropper_.tests());
    const auto unpruned = static_cast<double>(dropper_.unpruned_tests());
    return {
        {"collision_tests", tests}, {"unpruned_tests", unpruned}, {"pruning_ratio", tests > 0 ? unpruned / tests : 1}};
  }

 private:
  struct Copy {
    int part = 0;
    bool needed = true;
  };

  bool place(const Gene& gene) {
    const Problem& base = problem_.base;
    const int pose = problem_.parts[copies_[gene.piece].part].poses[gene.way];
    const Point room = inner_fit(base.frame, problem_.poses[pose].box).high;
    const auto x = static_cast<Length>(Wide{room.x} * gene.corner / kSteps);
    const int nests = size_of(layout_);
    const bool may_open = base.goal == Goal::Material || nests < base.nests;
    for (int nest = std::max(0, nests - kOpenNests); nest < nests + (may_open ? 1 : 0); ++nest) {
      std::vector<Occupant> fresh = nest < nests ? std::vector<Occupant>() : dropper_.fixtures(false);
      const std::optional<Length> y = dropper_.landing(pose, x, nest < nests ? lying_[nest] : fresh);
      if (!y) return false;
      if (*y > room.y) continue;
      if (nest == nests) {
        layout_.emplace_back();
        lying_.push_back(std::move(fresh));
      }
      layout_[nest].placements.push_back(problem_.placement(pose, {x, *y}));
      lying_[nest].push_back({pose, {x, *y}});
      return true;
    }
    return false;
  }

  const Setup& setup_;
  const ShapeProblem& problem_;
  Incumbent& best_;
  Dropper dropper_;
  std::vector<Copy> copies_;
  double stacked_ = 0;
  Layout layout_;
  std::vector<std::vector<Occupant>> lying_;  // on each nest
};

void run(const Setup& setup, Incumbent& best, Budget& budget) {
  const ShapeProblem& problem = *best.shapes();
  DropDecoder decoder(setup, problem, best, budget);
  if (decoder.genes() == 0) {
    decoder.fitness({});
    return;
  }
  Random random(setup.seed);
  Evolution evolution = Evolution::from(setup.settings);
  evolution.selection = "roulette";
  evolution.cull_threshold = setup.settings.real("cull_threshold");
  evolution.elite = evolution.population / 2;
  evolution.founder = [&](int /*index*/) {
    Genome genome = plain_genome(decoder.genes());
    random.shuffle(genome);
    for (Gene& gene : genome) gene = decoder.random_gene(gene.piece, random);
    return genome;
  };
  evolution.mutate = [&](Genome& genome) {
    if (random.chance(0.5)) return swap_two_genes(genome, random);
    Gene& gene = genome[random.below(size_of(genome))];
    gene = decoder.random_gene(gene.piece, random);
  };
  evolution.fitness = [&](const Genome& genome) {
    budget.spend(300 + 60 * size_of(genome));
    return decoder.fitness(genome);
  };
  evolution.readings = [&] { return decoder.readings(); };
  evolution.run(best, setup.name, budget, random);
  best.report(setup.name, decoder.readings());
}

}  // namespace

Method drop_ga_method() {
  Method method{"drop-ga",
                "For outlines: a genetic algorithm over where and in which order parts are dropped (Hossain)",
                free_layout_commands(),
                evolution_parameters(1000, 100, {"one-point", "two-point", "ox", "pmx", "cx", "none"}, 1, 0.2) +
                    Parameters{real_parameter("cull_threshold", 0.5, 0, 1,
                                              "who is below this, between the worst and the best fitness, dies"),
                               switch_parameter("pruning", true, "skip the collision tests that cannot matter")}};
  method.most_copies = kMostGenes;
  method.outlines = {run, kNestingFeatures};
  return method;
}

}  // namespace snug
