#include <gmock/gmock.h>

#include "encodings/formula/solver.hpp"
#include "encodings/shapes/shape_prover.hpp"
#include "instances/model/shape_folding.hpp"
#include "support/puzzles.hpp"

namespace snug {
namespace {

using testing::HasSubstr;

constexpr double kAmple = 60'000;

Result by_z3(const Job& job, Command command, Settings::Values settings = {}) {
  return solve(job, command, with_effort(kAmple, "smt-basic", std::move(settings)));
}

TEST(ShapeEncoding, PushingTogetherIsNeverCutShort) {
  const auto pushed = [](Work work) {
    Formula formula(Theory::Real, false);
    const int x = formula.integer("x", 0, 100);
    const std::array kept{formula.at_most({{x}}, 70)};
    formula.require(kept);
    Solver solver(formula, {});
    Budget ample;
    EXPECT_EQ(solver.check({}, ample), Verdict::Fits);
    Budget budget(work);
    solver.maximise_sum(std::array{Formula::Term{x}}, kept, budget);
    return static_cast<int>(solver.model().integers[x]);
  };
  EXPECT_EQ(pushed(1), 70);
  EXPECT_LT(pushed(0), 70);
}

TEST(ShapeEncoding, AgreesWithBruteForceOnPolyominoes) {
  for (const int seed : seeds(120)) {
    Random random(seed);
    const Command command = std::array{Command::Pack, Command::Fit, Command::Fill}[seed % 3];
    const Job job = polyomino_job(random, command);
    SCOPED_TRACE(text_of(job));
    Settings::Values settings;
    for (const char* rule : {"equal_items", "mirror", "nest_order"}) settings[rule] = random.chance(0.8) ? "on" : "off";
    const Result result = by_z3(job, command, settings);
    const std::optional<int> optimum = polyomino_optimum(job, command);
    ASSERT_EQ(result.has_layout(), optimum.has_value());
    ASSERT_EQ(result.stopped, Stopped::Proved);
    if (optimum && command != Command::Fit) {
      ASSERT_EQ(result.value, Decimal::whole(*optimum));
    }
  }
}

TEST(ShapeEncoding, AgreesWithTheRectangleSolver) {
  for (const int seed : seeds(30)) {
    Random random(seed);
    const Command command = std::array{Command::Pack, Command::Fit, Command::Fill}[seed % 3];
    Job job = tiny_job(random, command, 4);
    job.gap = {};
    const Result plain = solve(job, command, with_effort(kAmple));
    for (Item& item : job.items) {
      item.angles = item.rotate ? std::vector{0, 90} : std::vector{0};
      item.set_shape({{{}, {item.width, {}}, {item.width, item.height}, {{}, item.height}}});
    }
    SCOPED_TRACE(text_of(job));
    const Result outlines = by_z3(job, command);
    ASSERT_EQ(outlines.status, plain.status);
    ASSERT_EQ(outlines.value, plain.value);
  }
}

TEST(ShapeEncoding, FitsPlantedDissections) {
  for (const int seed : seeds(8)) {
    Random random(seed);
    EXPECT_TRUE(by_z3(dissected_job(random, 4, {0, 180}), Command::Fit).has_layout()) << seed;
  }
}

TEST(ShapeEncoding, ProvesThatTheTangramNeedsTurning) {
  EXPECT_EQ(by_z3(tangram({0}), Command::Fit).status, Status::Infeasible);
}

TEST(ShapeEncoding, BoundsAnOptimumBetweenTwoMillionths) {
  // The wedge rests on the bar's corner, which holds its tip 1/3 above the floor.
  const Job job{{Unit::None},
                {{"roll", true, Decimal::whole(9)}},
                {outlined("bar", {{0, 0}, {7, 0}, {7, 1}, {0, 1}}), outlined("wedge", {{0, 3}, {9, 0}, {9, 3}})}};
  const Result result = by_z3(job, Command::Pack);
  EXPECT_EQ(result.value, number("3.333333"));
  EXPECT_EQ(result.status, Status::Optimal);
}

TEST(ShapeEncoding, PutsAPartIntoAHoleThatItJustFills) {
  Job job = job_of(R"({"media": [{"id": "s", "kind": "sheet", "width": 6, "height": 6}], "items": [
      {"id": "ring", "outline": [[0, 0], [6, 0], [6, 6], [0, 6]], "holes": [[[3, 1], [1, 3], [3, 5], [5, 3]]]},
      {"id": "gem", "outline": [[2, 0], [4, 2], [2, 4], [0, 2]]}]})");
  EXPECT_TRUE(by_z3(job, Command::Fit).has_layout());
  job.items[1] = outlined("bar", {{0, 0}, {3, 0}, {3, 2}, {0, 2}});
  EXPECT_EQ(by_z3(job, Command::Fit).status, Status::Infeasible);
}

TEST(ShapeEncoding, NeverRefusesWhatOnlyItsFootprintsForbid) {
  // The two slanted sides are exactly the gap apart: 3, 4 and 5.
  Job job = job_of(R"({"gap": 3, "media": [{"id": "s", "kind": "sheet", "width": 45, "height": 30}], "items": [
      {"id": "wedge", "outline": [[0, 0], [40, 0], [0, 30]], "angles": [0, 180], "quantity": 2}]})");
  EXPECT_NE(by_z3(job, Command::Fit).status, Status::Infeasible);
  job.media[0].width = number("45.01");
  EXPECT_TRUE(by_z3(job, Command::Fit).has_layout());
  job.media[0].width = number("44.99");
  EXPECT_EQ(by_z3(job, Command::Fit).status, Status::Infeasible);
  job.media[0] = {"roll", true, Decimal::whole(45)};
  const Result packed = by_z3(job, Command::Pack);
  EXPECT_LE(packed.bound.value(), Decimal::whole(30));
  EXPECT_TRUE(packed.has_layout());
  EXPECT_LE(packed.value, number("30.001"));
}

TEST(ShapeEncoding, CoveragePacksNestByNest) {
  Job job{{Unit::None}, {{"sheet", false, Decimal::whole(4), Decimal::whole(3)}}};
  job.items = {outlined("wedge", {{0, 0}, {4, 0}, {0, 3}}, {0, 180}, 2001)};
  EXPECT_EQ(solve(job, Command::Pack, with_effort(kAmple, "smt-coverage")).value, Decimal::whole(1001));
  job.media[0] = {"roll", true, Decimal::whole(4)};
  job.items[0].quantity = 4;
  const Result roll = solve(job, Command::Pack, with_effort(kAmple, "smt-coverage"));
  EXPECT_EQ(roll.value, Decimal::whole(6));
  EXPECT_EQ(roll.status, Status::Optimal);
}

TEST(ShapeEncoding, RefusesSettingsThatItWouldIgnore) {
  EXPECT_THAT(refusal([] { by_z3(tangram({0}), Command::Fit, {{"touching", "side"}}); }), HasSubstr("touching=side"));
}

TEST(ShapeEncoding, GivesUpAtOnceOnALargeJob) {
  Job job{
      {Unit::None}, {{"roll", true, Decimal::whole(40)}}, {outlined("wedge", {{0, 0}, {4, 0}, {1, 3}}, {0, 180}, 900)}};
  const ShapeFolding folding(job, Command::Pack);
  Incumbent best(*folding.shapes());
  Budget budget;
  prove_shapes(snug::Setup{Settings({})}, best, budget);
  EXPECT_LT(budget.spent(), kMilli);
  EXPECT_THAT(by_z3(job, Command::Pack).reason, HasSubstr("too large"));
}

}  // namespace
}  // namespace snug
