#include <gtest/gtest.h>

#include "support/cutting.hpp"
#include "support/jobs.hpp"

namespace snug {
namespace {

constexpr std::array kCommands{Command::Pack, Command::Fit, Command::Fill};

/// The conflict alone must have no layout.
void expect_true_conflict(const Result& result) {
  Job alone = result.job;
  alone.items.clear();
  for (const Tally tally : result.conflict) {
    Item& item = alone.items.emplace_back(result.job.items[tally.item]);
    item.quantity = tally.quantity;
  }
  EXPECT_FALSE(constrained_brute_force(alone, Command::Fit)) << result.reason;
}

void expect_brute_force(Constraint constraint, int first_seed, int count, const Options& options) {
  for (const int seed : seeds(count)) {
    Random random(first_seed + seed);
    const Command command = kCommands[seed % 3];
    const Job job = constrained_job(random, command, constraint);
    SCOPED_TRACE(std::string(name_of(command)) + " " + text_of(job));
    const std::optional<Count> truth = constrained_brute_force(job, command);
    const Result result = solve(job, command, options);
    ASSERT_EQ(result.stopped, Stopped::Proved);
    ASSERT_EQ(result.has_layout(), truth.has_value()) << result.reason;
    if (truth && command != Command::Fit) {
      ASSERT_EQ(result.value.value_or(Decimal()).text(), std::to_string(*truth));
    }
    if (!truth && command != Command::Pack) expect_true_conflict(result);
  }
}

class EachConstraint : public testing::TestWithParam<Constraint> {
 protected:
  static int count() { return GetParam() == Constraint::Mixture ? 120 : 24; }
};

TEST_P(EachConstraint, AutoAgreesWithBruteForce) { expect_brute_force(GetParam(), 0, count(), with_effort(5000)); }

TEST_P(EachConstraint, SmtBasicAgreesWithBruteForce) {
  expect_brute_force(GetParam(), 1'000'000, count(), with_effort(5000, "smt-basic"));
}

INSTANTIATE_TEST_SUITE_P(Cutting, EachConstraint,
                         testing::Values(Constraint::Guillotine, Constraint::Stages, Constraint::Media,
                                         Constraint::Materials, Constraint::Defects, Constraint::Pins,
                                         Constraint::Minimums, Constraint::Mixture));

TEST(CuttingProofs, EveryEncodingAgreesWithBruteForce) {
  for (const char* encoding : {"difference", "lia", "bitvector", "grid"}) {
    Options options = with_effort(20'000, "smt-basic");
    options.encoding = encoding;
    expect_brute_force(Constraint::Mixture, 2'000'000, 15, options);
  }
}

TEST(CuttingProofs, SubsetsAloneSettleGuillotineJobs) {
  const Settings::Values alone{{"z3", "off"},     {"ruin", "off"},       {"one_axis", "off"},
                               {"tiling", "off"}, {"assignment", "off"}, {"selection", "off"}};
  for (const int seed : seeds(150)) {
    Random random(seed);
    const Command command = kCommands[seed % 3];
    Job job = constrained_job(random, command, seed % 2 == 0 ? Constraint::Media : Constraint::Materials);
    job.guillotine = true;
    if (random.chance(0.7)) job.stages = random.between(1, 3);
    SCOPED_TRACE(std::string(name_of(command)) + " " + text_of(job));
    const std::optional<Count> truth = constrained_brute_force(job, command);
    const Result result = solve(job, command, with_effort(1000, "auto", alone));
    ASSERT_EQ(result.stopped, Stopped::Proved);
    ASSERT_EQ(result.has_layout(), truth.has_value());
    if (truth && command != Command::Fit) {
      ASSERT_EQ(result.value.value_or(Decimal()).text(), std::to_string(*truth));
    }
  }
}

TEST(CuttingProofs, TheFirstCutAgreesWithBruteForce) {
  const std::array ways{with_effort(5000), with_effort(5000, "smt-basic"),
                        with_effort(5000, "auto", {{"subsets", "off"}})};
  int dearer = 0;
  for (const int seed : seeds(90)) {
    Random random(3'000'000 + seed);
    const Command command = kCommands[seed % 3];
    Job job = constrained_job(random, command, seed % 2 == 0 ? Constraint::Stages : Constraint::Mixture);
    job.guillotine = true;
    job.stages = random.between(1, 3);
    const std::optional<Count> either_way = constrained_brute_force(job, command);
    job.first_cut = random.chance(0.5) ? CutWay::Vertical : CutWay::Horizontal;
    SCOPED_TRACE(std::string(name_of(command)) + " " + text_of(job));
    const std::optional<Count> truth = constrained_brute_force(job, command);
    dearer += truth != either_way ? 1 : 0;
    const Result result = solve(job, command, ways[seed / 3 % 3]);
    ASSERT_EQ(result.has_layout(), truth.has_value()) << result.reason;
    // Materials that are packed one by one leave the gaps between them on a shared roll unproved.
    ASSERT_TRUE(result.stopped == Stopped::Proved || (result.on_roll() && job.media.size() > 1));
    if (truth && command != Command::Fit) {
      ASSERT_LE(std::min(result.value, result.bound), Decimal::whole(*truth));
      ASSERT_GE(std::max(result.value, result.bound), Decimal::whole(*truth));
    }
    if (!truth && command != Command::Pack) expect_true_conflict(result);
  }
  EXPECT_GE(dearer, seed_count(90) / 30);
}

TEST(CuttingProofs, SubsetsAndZ3AgreeBeyondTheReachOfBruteForce) {
  int agreed = 0;
  for (const int seed : seeds(12)) {
    Random random(seed);
    Job job = planted_job(random, 14, 7);
    job.guillotine = true;
    if (seed % 3 != 0) job.stages = 1 + seed % 3;
    job.media[0].roll = true;
    const Result subsets = solve(job, Command::Pack, with_effort(5000, "auto", {{"z3", "off"}}));
    const Result z3 = solve(job, Command::Pack, with_effort(1000, "smt-basic"));
    ASSERT_EQ(subsets.status, Status::Optimal) << text_of(job);
    EXPECT_LE(z3.bound, subsets.value) << text_of(job);
    if (z3.value) {
      EXPECT_GE(z3.value, subsets.value) << text_of(job);
    }
    agreed += z3.status == Status::Optimal ? 1 : 0;
  }
  EXPECT_GE(agreed, seed_count(8));
}

}  // namespace
}  // namespace snug
