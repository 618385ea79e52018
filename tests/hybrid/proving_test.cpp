#include <gtest/gtest.h>

#include "engine/solve/methods.hpp"
#include "engine/verify/verify.hpp"
#include "fallback/search/greedy.hpp"
#include "hybrid/bounds/bounds.hpp"
#include "hybrid/exact/one_sheet.hpp"
#include "hybrid/exact/searches.hpp"
#include "hybrid/smt/methods.hpp"
#include "instances/model/folding.hpp"
#include "support/brute_force.hpp"
#include "support/jobs.hpp"

namespace snug {
namespace {

/// Every eighth seed has all on, and the others go through all settings.
Techniques techniques_for(int seed) {
  const auto on = [&](int bit) { return seed % 8 == 0 || (seed * 37 >> bit) % 2 == 1; };
  return {on(0), on(1), on(2), on(3), on(4), on(5)};
}

/// Cut from a layout, and then changed a little, so that it is near the edge between fitting and not.
Job tight_job(Random& random) {
  Job job = planted_job(random, 10, random.between(5, 9));
  for (int change = random.below(3); change > 0; --change) {
    Item& item = job.items[random.below(size_of(job.items))];
    if (random.chance(0.6)) std::swap(item.width, item.height);
    if (random.chance(0.4) && item.height > Decimal::whole(1))
      item = {item.id, item.width + Decimal::whole(random.below(2)), item.height - Decimal::whole(1)};
  }
  return job;
}

void expect_answer(const Job& job, const Folding& folding, const Answer& answer, bool fits) {
  ASSERT_EQ(answer.verdict, fits ? Verdict::Fits : Verdict::CannotFit) << text_of(job);
  Layout layout = answer.layout;
  std::erase_if(layout, [](const Nest& nest) { return nest.placements.empty(); });
  EXPECT_EQ(fits ? audit(job, Command::Fit, folding.unfold(layout)).fault : "", "");
}

TEST(OneSheet, EverySearchAgreesWithBruteForceUnderEverySetting) {
  std::array<int, 2> outcomes{};
  int tilings = 0;
  for (const int seed : seeds(2000)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Job job = seed % 3 == 0 ? tiny_job(random, Command::Fit, 7) : tight_job(random);
    job.sheets = 1;
    const Folding folding(job, Command::Fit);
    if (!folding.misfits().empty()) continue;
    const bool fits = brute_force(job, Command::Fit) == 1;
    ++outcomes[fits ? 1 : 0];
    Budget budget;
    for (const Axis axis : {Axis::X, Axis::Y})
      expect_answer(job, folding, decide_along(folding.problem(), axis, techniques_for(seed), budget), fits);
    if (!suits_tiling(folding.problem())) continue;
    ++tilings;
    expect_answer(job, folding, search_tilings(folding.problem(), budget, seed), fits);
  }
  EXPECT_GE(tilings, seed_count(700));
  EXPECT_GT(std::min(outcomes[0], outcomes[1]), seed_count(300));
}

TEST(OneSheet, NeverRefusesALargerJobCutFromALayout) {
  int decided = 0;
  for (const int seed : seeds(300)) {
    Random random(seed);
    const Job job = planted_job(random, seed % 2 == 0 ? 20 : 3000, random.between(8, 14));
    const Folding folding(job, Command::Fit);
    Scales scales(folding.problem(), {});
    Budget budget(30 * kMilli);
    scales.add_bar_scales(folding.problem(), budget);
    EXPECT_EQ(nests_bound(folding.problem(), scales), 1) << seed;
    for (const Axis axis : {Axis::X, Axis::Y}) {
      const Verdict verdict = decide_along(folding.problem(), axis, techniques_for(seed), budget).verdict;
      EXPECT_NE(verdict, Verdict::CannotFit) << seed;
      decided += verdict == Verdict::Fits ? 1 : 0;
    }
  }
  EXPECT_GE(decided, seed_count(540));
}

TEST(Bounds, NeverPassTheOptimum) {
  int reached = 0;
  for (const int seed : seeds(600)) {
    Random random(seed);
    const Command command = seed % 3 == 0 ? Command::Fill : Command::Pack;
    const Job job = tiny_job(random, command, 6);
    const Folding folding(job, command);
    Incumbent best(folding.problem());
    Budget budget;
    raise_first_bound(best);
    raise_quick_bound(best, techniques_for(seed), budget);
    raise_bar_bound(best, techniques_for(seed), budget);
    const double gap = folding.objective(best.bound()).to_double() - static_cast<double>(brute_force(job, command));
    EXPECT_LE(command == Command::Fill ? -gap : gap, 0) << seed << text_of(job);
    reached += gap == 0 ? 1 : 0;
  }
  EXPECT_GE(reached, seed_count(480));
}

TEST(Bounds, DualFeasibleFunctionsSeeWhatAreaDoesNot) {
  const Problem problem{{Goal::Material, {100, 100}, 1, 1, 0, 0, 0}, {{{Size{34, 34}}, 8}}};
  EXPECT_EQ(nests_bound(problem, Scales(problem, {})), 2);
  EXPECT_EQ(nests_bound(problem, Scales(problem, {.dual_feasible = false})), 1);
}

TEST(Largest, NeverPassesTheOptimumAndOftenMeetsIt) {
  int proved = 0;
  for (const int seed : seeds(300)) {
    Random random(seed);
    const Job job = tiny_job(random, Command::Pack, 7);
    const Folding folding(job, Command::Pack);
    Incumbent best(folding.problem());
    Budget budget(20 * kMilli);
    pack_greedily(best, budget, "");
    prove_by_largest(best, techniques_for(seed), budget);
    EXPECT_LE(folding.objective(best.bound()), Decimal::whole(brute_force(job, Command::Pack))) << text_of(job);
    proved += best.solved() ? 1 : 0;
  }
  EXPECT_GE(proved, seed_count(30));
}

TEST(Repair, Z3ShortensAWastefulRollAndSavesASheet) {
  const snug::Setup setup{Settings(auto_method().parameters), ""};
  for (const bool roll : {true, false}) {
    const Problem problem{{Goal::Material, {4, roll ? 40 : 4}, 1, roll ? 0 : 1, roll ? 1 : 0, 0, 0},
                          {{{Size{2, 2}}, 8}}};
    Layout wasteful(roll ? 1 : 8);
    for (Length i = 0; i < 8; ++i) wasteful[roll ? 0 : i].placements.push_back({0, 0, roll ? 2 * i : 0, 2, 2});
    Incumbent best(problem);
    best.offer(wasteful, "");
    raise_first_bound(best);
    Budget budget(5000 * kMilli);
    repair_with_z3(setup, best, budget);
    EXPECT_TRUE(best.solved());
    EXPECT_EQ(placed_counts(problem, best.layout())[0], 8);
  }
}

}  // namespace
}  // namespace snug
