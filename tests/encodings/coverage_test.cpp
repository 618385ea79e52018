#include <gmock/gmock.h>

#include "support/jobs.hpp"
#include "support/puzzles.hpp"

namespace snug {
namespace {

Job many_labels() {
  Job job{{Unit::None}, {{"sheet", false, Decimal::whole(1000), Decimal::whole(700)}}};
  for (int design = 0; design < 40; ++design)
    job.items.push_back(item_of("label" + std::to_string(design), 101 + 7 * design, 233 - 3 * design, 2));
  return job;
}

TEST(Coverage, KeepsItsGreedyNestsWhereZ3GivesUpAndSaysSo) {
  const Result result = solve(many_labels(), Command::Pack, with_effort(30, "smt-coverage"));
  const Result levels = solve(many_labels(), Command::Pack, with_effort(30, "floor-ceiling"));
  ASSERT_TRUE(result.has_layout());
  EXPECT_LE(result.value, levels.value);
  EXPECT_EQ(result.found_by, "greedy");
}

TEST(Coverage, FillsGreedilyWhereZ3GivesUp) {
  const Result result = solve(many_labels(), Command::Fill, with_effort(5, "smt-coverage"));
  EXPECT_GT(result.value, Decimal::whole(500'000));
  EXPECT_EQ(result.found_by, "greedy");
}

TEST(Coverage, KeepsTheGreedyNestWhereTheFormulaIsTooLarge) {
  Random random(1);
  Options options = with_effort(100, "smt-coverage");
  options.encoding = "grid";
  const Result result = solve(shop_job(random, 14, 2, true), Command::Pack, options);
  EXPECT_TRUE(result.has_layout());
  EXPECT_EQ(result.found_by, "greedy");
}

TEST(Coverage, CreditsZ3WithTheNestsThatItBettered) {
  int bettered = 0;
  for (const int seed : seeds(8)) {
    Random random(seed);
    Job job = planted_job(random, 12, 9);
    const bool greedy_covers = solve(job, Command::Fit, with_effort(100, "greedy")).has_layout();
    if (greedy_covers) continue;
    ++bettered;
    const Result one = solve(job, Command::Pack, with_effort(5000, "smt-coverage"));
    EXPECT_EQ(one.value, Decimal::whole(1)) << seed;
    EXPECT_EQ(one.found_by, "smt-coverage") << seed;
    Item& whole = job.items.emplace_back(item_of("whole", 1, 1));
    whole.width = job.media[0].width;
    whole.height = job.media[0].length.value();
    const Result two = solve(job, Command::Pack, with_effort(5000, "smt-coverage"));
    EXPECT_EQ(two.found_by, "smt-coverage (Z3 for 1 of 2 nests, greedy for the rest)") << seed;
  }
  EXPECT_GE(bettered, seed_count(8) / 8);
}

TEST(Coverage, PacksOutlinesWhereZ3GivesUp) {
  Job job{{Unit::None}, {{"sheet", false, Decimal::whole(40), Decimal::whole(30)}}};
  job.items = {outlined("wedge", {{0, 0}, {13, 0}, {0, 11}}, {0, 180}, 30)};
  const Result result = solve(job, Command::Pack, with_effort(1, "smt-coverage"));
  EXPECT_TRUE(result.has_layout());
  EXPECT_EQ(result.found_by, "greedy");
}

TEST(Optimiser, ReturnsItsBestWhenTheBudgetEnds) {
  Job job{{Unit::None}, {{"sheet", false, Decimal::whole(41), Decimal::whole(37)}}};
  for (int design = 0; design < 16; ++design)
    job.items.push_back(item_of("label" + std::to_string(design), 7 + design, 9 + 5 * design % 7, 1, false));
  const Result result = solve(job, Command::Fill, with_effort(500, "smt-basic", {{"search", "optimiser"}}));
  EXPECT_EQ(result.stopped, Stopped::Effort);
  EXPECT_GT(result.value, Decimal::whole(41 * 37 / 2));
}

}  // namespace
}  // namespace snug
