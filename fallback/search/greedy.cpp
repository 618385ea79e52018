#include "fallback/search/greedy.hpp"

#include <algorithm>
#include <cmath>

#include "fallback/placers/levels.hpp"

namespace snug {
namespace {

/// Past this many copies in all, an endless roll is cut into nests that repeat.
constexpr Count kLongestSingleNest = 200'000;

Method level_method(std::string name, std::string summary, bool ceilings) {
  return {std::move(name),
          std::move(summary),
          free_layout_commands(),
          {},
          [ceilings](const Setup& setup, Incumbent& best, Budget& budget) {
            offer_best_nests(best, pack_levels(best.problem(), ceilings, budget), setup.name);
          }};
}

}  // namespace

Layout fill_nests(BestFit& placer, std::span<const int> order, Style style, Size frame, Count most_nests,
                  Count most_per_nest) {
  Layout layout;
  Count listed = 0;
  placer.begin(order);
  while (!placer.all_placed() && most_nests > 0) {
    Nest nest;
    placer.fill(frame, style, nest.placements, 1e300, most_per_nest);
    if (nest.placements.empty()) break;
    listed += size_of(nest.placements);
    check_listed(listed);
    nest.repeat += placer.repeat(most_nests - 1);
    most_nests -= nest.repeat;
    layout.push_back(std::move(nest));
  }
  return layout;
}

void pack_greedily(Incumbent& best, Budget& budget, std::string_view source) {
  const Problem& problem = best.problem();
  const bool repeats =
      problem.trims_nests() && problem.copies() > std::max(kLongestSingleNest, Count{20} * size_of(problem.kinds));
  const Count most_per_nest =
      repeats ? std::clamp(kLongestSingleNest / size_of(problem.kinds), Count{200}, Count{5000}) : kMostPlacements;
  BestFit placer(problem);
  for (const SortKey key : {SortKey::Height, SortKey::Width, SortKey::Area, SortKey::Density}) {
    if (key == SortKey::Density && problem.goal != Goal::Value) continue;
    Layout layout = fill_nests(placer, placer.sorted(key), {}, problem.frame,
                               problem.goal == Goal::Material ? kUnboundedCount : problem.nests, most_per_nest);
    if (placer.all_placed() || problem.goal == Goal::Value) best.offer(std::move(layout), source);
    const Work work = placer.take_work();
    budget.spend(work);
    if (best.solved() || budget.exhausted() || work > 100 * kMilli) return;
  }
}

double nest_merit(const Problem& problem, const Nest& nest) {
  if (problem.goal == Goal::Value) return static_cast<double>(nest.value(problem));
  const double lowness = 1 - static_cast<double>(nest.reach()) / static_cast<double>(problem.frame.height + 1);
  return static_cast<double>(nest.area()) + lowness;
}

void pack_nest_by_nest(Incumbent& best, Budget& budget, std::string_view source, const NestMaker& make_nest) {
  const Problem& problem = best.problem();
  std::vector<Count> left = problem.counts();
  Count nests_left = problem.goal == Goal::Value ? problem.nests : kUnboundedCount;
  double coverage = 0.8;
  Layout layout;
  while (nests_left > 0) {
    Subproblem rest = subproblem(problem, left);
    if (rest.problem.kinds.empty()) break;
    if (budget.exhausted()) {
      std::ranges::move(restored(pack_levels(rest.problem, true, budget), rest.origin), std::back_inserter(layout));
      break;
    }
    const auto frame = static_cast<double>(problem.frame.area());
    const double expected = std::ceil(static_cast<double>(rest.problem.area()) / (frame * coverage));
    Budget share = budget.share(1 / std::clamp(expected, 1.0, static_cast<double>(nests_left)));
    const Nest nest = restored({make_nest(rest.problem, share)}, rest.origin).front();
    budget.absorb(share);
    budget.spend(Work{100} * size_of(left));
    coverage = (coverage + static_cast<double>(nest.area()) / frame) / 2;
    best.report(source, {{"nest", size_of(layout) + 1}, {"coverage", static_cast<double>(nest.area()) / frame}});
    nests_left -= append_repeated(layout, nest, left, nests_left);
  }
  offer_best_nests(best, std::move(layout), source);
}

Method greedy_method() {
  return {"greedy",
          "Best-fit skyline placement under a few orders; takes jobs of any size",
          free_layout_commands(),
          {},
          [](const Setup& setup, Incumbent& best, Budget& budget) { pack_greedily(best, budget, setup.name); },
          kUnboundedCount};
}

Method first_fit_method() { return level_method("first-fit", "Levels by falling height (Stoykov, chapter 2)", false); }

Method floor_ceiling_method() {
  return level_method("floor-ceiling", "Levels whose ceilings take items too (Stoykov, chapter 2)", true);
}

}  // namespace snug
