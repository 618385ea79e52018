#include <gmock/gmock.h>

#include "engine/output/result_file.hpp"
#include "engine/verify/verify.hpp"
#include "instances/read/input.hpp"
#include "support/jobs.hpp"
#include "support/stars.hpp"

namespace snug {
namespace {

using testing::HasSubstr;

constexpr const char* kTriangle = R"("outline": [[0, 0], [30, 0], [0, 20]])";

Job job_with(const std::string& medium, const std::string& items, const std::string& more = "") {
  return job_of(fmt::format(R"({{"media": [{{{}}}], "items": [{}]{}}})", medium, items, more));
}

Job mixed_job(Random& random, Command command) {
  Job job;
  const bool roll = random.chance(0.5);
  Medium medium{"stock", roll, Decimal::whole(random.between(110, 200))};
  if (!roll || command != Command::Pack || random.chance(0.4)) medium.length = Decimal::whole(random.between(110, 200));
  if (!roll && random.chance(0.3)) medium.defects = {{number("5"), number("80"), number("12.5"), number("9")}};
  job.media = {medium};
  job.sheets = random.between(1, 3);
  job.gap = {Decimal::whole(random.below(3)), Decimal::whole(random.below(3))};
  job.margin = {number("1"), number("0"), number("2.5"), Decimal::whole(random.below(4))};
  if (random.chance(0.3)) job.bleed = number("0.75");
  for (int i = random.between(1, 5); i >= 0; --i) {
    Item item = i > 0 && random.chance(0.3) ? item_of(std::to_string(i), random.between(5, 40), random.between(5, 40))
                                            : star_item(random, std::to_string(i), random.between(3, 60),
                                                        random.between(8, 35), random.chance(0.3));
    item.quantity = random.between(1, 4);
    if (item.shape && random.chance(0.3)) item.angles = {0, 45, 200};
    if (command == Command::Fill && random.chance(0.2)) item.min_quantity = 1;
    job.items.push_back(std::move(item));
  }
  return job;
}

TEST(Shapes, EveryLayoutOfAMixedJobIsValid) {
  int layouts = 0;
  for (const int seed : seeds(36)) {
    Random random(seed);
    const Command command = free_layout_commands()[seed % 3];
    const Result result = solve(mixed_job(random, command), command, with_effort(30));
    EXPECT_TRUE(result.has_layout() || command != Command::Pack) << seed;
    if (!result.has_layout()) continue;
    EXPECT_EQ(find_fault(result), "") << seed;
    ++layouts;
  }
  EXPECT_GE(layouts, seed_count(30));
}

TEST(Shapes, TrianglesPairUpWithoutWaste) {
  const Job job = job_with(R"("kind": "roll", "width": 60)", fmt::format(R"({{{}, "quantity": 4}})", kTriangle));
  const Result result = solve(job, Command::Pack, with_effort(2000));
  EXPECT_EQ(result.status, Status::Optimal);
  EXPECT_EQ(result.value, number("20"));
}

TEST(Shapes, ASmallPartGoesIntoTheHoleOfALargeOne) {
  const Job job = job_with(
      R"("kind": "sheet", "width": 100, "height": 100)",
      R"({"outline": [[0, 0], [100, 0], [100, 100], [0, 100]], "holes": [[[20, 20], [80, 20], [80, 80], [20, 80]]]},
                              {"width": 55, "height": 55})",
      R"(, "gap": 2)");
  EXPECT_EQ(solve(job, Command::Fit, with_effort(500)).status, Status::Feasible);
}

TEST(Shapes, APartMayNeedASlantedAngle) {
  const std::string bar = R"("id": "bar", "outline": [[0, 0], [120, 0], [120, 5], [0, 5]])";
  const std::string sheet = R"("kind": "sheet", "width": 100, "height": 100)";
  const Result upright = solve(job_with(sheet, "{" + bar + "}"), Command::Pack);
  EXPECT_EQ(upright.status, Status::Infeasible);
  EXPECT_THAT(upright.reason, HasSubstr("\"bar\""));
  const Result slanted = solve(job_with(sheet, "{" + bar + R"(, "angles": [0, 45]})"), Command::Pack);
  ASSERT_EQ(slanted.status, Status::Optimal);
  EXPECT_EQ(slanted.plan.nests[0].placements[0].rotation, 45);
}

TEST(Shapes, TooMuchAreaIsRefusedWithASmallConflict) {
  const Job job = job_with(
      R"("kind": "sheet", "width": 30, "height": 30)",
      fmt::format(R"({{"id": "large", {}, "quantity": 9}}, {{"id": "small", "width": 1, "height": 1}})", kTriangle));
  const Result result = solve(job, Command::Fit, with_effort(100));
  ASSERT_EQ(result.status, Status::Infeasible);
  ASSERT_EQ(result.conflict.size(), 1);
  EXPECT_LE(result.conflict[0].quantity, 4);
}

TEST(Shapes, FillKeepsClearOfAPinnedPart) {
  const Job job = job_with(R"("kind": "sheet", "width": 30, "height": 40)",
                           fmt::format(R"({{"id": "pinned", {0}, "at": {{"x": 0, "y": 20, "rotation": 180}}}},
                                          {{"id": "free", {0}, "quantity": "any"}})",
                                       kTriangle));
  const Result result = solve(job, Command::Fill, with_effort(2000));
  EXPECT_EQ(result.status, Status::Optimal);
  EXPECT_EQ(result.value, number("1200"));
}

TEST(Shapes, ManyCopiesBecomeRepeatedNests) {
  for (const char* medium : {R"("kind": "sheet", "width": 125, "height": 85)", R"("kind": "roll", "width": 125)"}) {
    const Job job = job_with(medium, fmt::format(R"({{{}, "quantity": 1000000}})", kTriangle));
    const Result result = solve(job, Command::Pack, with_effort(300));
    ASSERT_TRUE(result.has_layout());
    EXPECT_LE(result.plan.nests.size(), 4);
    EXPECT_GT(result.coverage, 0.7);
  }
}

TEST(Shapes, TheSameEffortGivesTheSameLayoutOnSeveralThreads) {
  Random random(3);
  const Job job = mixed_job(random, Command::Pack);
  Options options = with_effort(150);
  options.threads = 3;
  EXPECT_EQ(result_json(solve(job, Command::Pack, options)), result_json(solve(job, Command::Pack, options)));
}

TEST(Shapes, MarginsThatLeaveNoRoomLeaveAFillEmpty) {
  const Job job =
      job_with(R"("kind": "sheet", "width": 40, "height": 40)", fmt::format("{{{}}}", kTriangle), R"(, "margin": 20)");
  const Result result = solve(job, Command::Fill, with_effort(10));
  EXPECT_EQ(result.status, Status::Optimal);
  EXPECT_EQ(result.value, number("0"));
}

TEST(Shapes, NoGapIsKeptFromADefect) {
  const Job job = job_with(
      R"("kind": "sheet", "width": 62, "height": 20, "defects": [{"x": 0, "y": 0, "width": 31, "height": 20}])",
      fmt::format(R"({{{}, "quantity": 2}})", kTriangle), R"(, "gap": 8)");
  EXPECT_EQ(solve(job, Command::Pack, with_effort(30)).value, number("2"));
  EXPECT_EQ(solve(job, Command::Fill, with_effort(100)).value, number("300"));
}

TEST(Shapes, PinsThatClashGoOnTwoSheets) {
  const Job job = job_with(R"("kind": "sheet", "width": 30, "height": 30)",
                           fmt::format(R"({{"id": "a", {0}, "at": {{"x": 0, "y": 0, "rotation": 270}}}},
                                          {{"id": "b", {0}, "at": {{"x": 0, "y": 0, "rotation": 0}}}})",
                                       kTriangle),
                           R"(, "sheets": 2)");
  EXPECT_EQ(solve(job, Command::Fit, with_effort(30)).status, Status::Feasible);
  EXPECT_EQ(solve(job, Command::Fill, with_effort(30)).value, number("600"));
}

Job on_two_media(const std::string& small, const std::string& items) {
  return job_with(R"("id": "large", "kind": "sheet", "width": 60, "height": 40, "quantity": 1, "cost": 0},
                     {"id": "small", "kind": "sheet", "width": 30, "height": 20, "cost": 1)" +
                      small,
                  items);
}

TEST(Shapes, ACountedSheetIsKeptForThePartThatNeedsIt) {
  const Job job = on_two_media("", fmt::format(R"({{"id": "a", {}, "quantity": 4, "material": "oak"}},
                                      {{"id": "b", "outline": [[0, 0], [50, 0], [0, 35]], "material": "ash"}})",
                                               kTriangle));
  const Result result = solve(job, Command::Pack, with_effort(30));
  ASSERT_TRUE(result.has_layout());
  EXPECT_LE(result.value, number("4"));
}

TEST(Shapes, SeveralMediaNameThePartThatFitsNone) {
  const Job job = on_two_media(
      "", fmt::format(R"({{"id": "a", {}}}, {{"id": "b", "outline": [[0, 0], [61, 0], [0, 35]]}})", kTriangle));
  const Result result = solve(job, Command::Pack, with_effort(30));
  EXPECT_EQ(result.status, Status::Infeasible);
  EXPECT_THAT(result.reason, HasSubstr(R"("b" fits no medium)"));
}

TEST(Shapes, TheBoundOnSeveralMediaCountsTheStock) {
  const std::string items = fmt::format(R"({{{}, "quantity": 20}})", kTriangle);
  EXPECT_NEAR(solve(on_two_media("", items), Command::Pack, with_effort(30)).bound.value().to_double(), 6, 0.001);
  EXPECT_EQ(solve(on_two_media(R"(, "quantity": 5)", items), Command::Pack, with_effort(30)).status,
            Status::Infeasible);
}

TEST(Shapes, ThePolygonAroundACurveProvesNoMisfit) {
  const char* circle = R"(<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="100mm" viewBox="0 0 100 100">
                          <circle cx="50" cy="50" r="50"/></svg>)";
  Job job = read_content(circle, {}).job;
  job.items.front().angles = {7};
  job.media = {{"roll", true, number("100.001")}};
  EXPECT_NE(solve(job, Command::Pack, with_effort(10)).status, Status::Infeasible);
  job.media.front().width = number("200");
  EXPECT_LE(solve(job, Command::Pack, with_effort(10)).bound.value(), number("100"));
}

TEST(Shapes, AMethodForRectanglesSaysSo) {
  const Job job = job_with(R"("kind": "roll", "width": 60)", fmt::format("{{{}}}", kTriangle));
  EXPECT_THAT(refusal([&] { solve(job, Command::Pack, with_effort(10, "ibf")); }), HasSubstr("rectangles only"));
}

}  // namespace
}  // namespace snug
