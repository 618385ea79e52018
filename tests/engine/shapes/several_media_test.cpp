#include <gmock/gmock.h>

#include "engine/verify/verify.hpp"
#include "support/cutting.hpp"
#include "support/jobs.hpp"

namespace snug {
namespace {

constexpr const char* kWedge = R"("outline": [[0, 0], [30, 0], [0, 20]])";

Job wedges_on_two_sheets(const std::string& items, int sheets = 1) {
  return job_of(fmt::format(R"({{"sheets": {}, "media": [{{"id": "small", "kind": "sheet", "width": 30, "height": 20}},
      {{"id": "large", "kind": "sheet", "width": 60, "height": 40, "quantity": 1}}], "items": [{}]}})",
                            sheets, items));
}

TEST(OutlinesOnSeveralMedia, TheBoundCountsWholeSheets) {
  const Result result = solve(wedges_on_two_sheets(fmt::format("{{{}}}", kWedge)), Command::Pack, with_effort(30));
  EXPECT_EQ(result.status, Status::Optimal);
  EXPECT_EQ(result.value, number("600"));
}

TEST(OutlinesOnSeveralMedia, ThePartThatFitsOneRollGetsIt) {
  // Only a square in the frame's hole leaves two nests for the long parts, which fit the other roll alone.
  const Job job = job_of(R"({"sheets": 3, "media": [{"id": "wide", "kind": "roll", "width": 32, "max_length": 32},
      {"id": "long", "kind": "roll", "width": 30, "max_length": 40}], "items": [
      {"outline": [[0, 0], [31, 0], [31, 31], [0, 31]], "holes": [[[2, 2], [29, 2], [29, 29], [2, 29]]]},
      {"width": 25, "height": 25}, {"width": 29, "height": 39, "quantity": 2}]})");
  EXPECT_EQ(solve(job, Command::Fit, with_effort(2000)).status, Status::Feasible);
}

TEST(OutlinesOnSeveralMedia, EveryMethodKeepsPinsAndMinimumQuantities) {
  // The boxes of the first two pins overlap, and the third clashes with both.
  const Job job = wedges_on_two_sheets(fmt::format(R"({{"id": "a", {0}, "at": {{"x": 0, "y": 0}}}},
      {{"id": "b", {0}, "at": {{"x": 0, "y": 0, "rotation": 180}}}}, {{"id": "c", {0}, "at": {{"x": 5, "y": 5}}}},
      {{"id": "cheap", {0}, "quantity": 2, "min_quantity": 1, "value": 1}})",
                                                   kWedge),
                                       2);
  for (const char* method : {"auto", "smt-basic", "graph-search", "drop-ga"}) {
    for (const Command command : {Command::Fit, Command::Fill}) {
      const Result result = solve(job, command, with_effort(500, method));
      ASSERT_TRUE(result.has_layout()) << method;
      EXPECT_EQ(find_fault(result), "");
    }
  }
}

TEST(OutlinesOnSeveralMedia, APinThatLiesOnNoMediumIsRefused) {
  const Job job = wedges_on_two_sheets(fmt::format(R"({{{}, "at": {{"x": 31, "y": 0}}}})", kWedge), 2);
  EXPECT_EQ(solve(job, Command::Fit, with_effort(10)).status, Status::Infeasible);
}

Job octagons(const std::string& media, const std::string& quantity, const std::string& more = "") {
  return job_of(fmt::format(R"({{"media": [{}], "items": [{{"quantity": {},
      "outline": [[10, 0], [50, 0], [60, 10], [60, 50], [50, 60], [10, 60], [0, 50], [0, 10]]}}]{}}})",
                            media, quantity, more));
}

std::string sheet_of(int width, int height, int cost = 1) {
  return fmt::format(R"({{"id": "{0}", "kind": "sheet", "width": {0}, "height": {1}, "cost": {2}}})", width, height,
                     cost);
}

TEST(OutlinesOnSeveralMedia, ASheetThatIsDearByAreaWinsIfItIsCoveredBest) {
  const std::string media =
      sheet_of(100, 100, 10) + "," + sheet_of(101, 100, 10) + "," + sheet_of(102, 100, 10) + "," + sheet_of(60, 60, 8);
  EXPECT_EQ(solve(octagons(media, "20"), Command::Pack, with_effort(200)).value, number("160"));
}

TEST(OutlinesOnSeveralMedia, TheBestSingleNestBoundsAFill) {
  const Job job = octagons(sheet_of(100, 100) + "," + sheet_of(90, 90), R"("any")", R"(, "sheets": 3)");
  EXPECT_EQ(solve(job, Command::Fill, with_effort(5000)).status, Status::Optimal);
}

TEST(OutlinesOnSeveralMedia, AChoiceThatStaysOpenKeepsItsBound) {
  Job job = octagons(sheet_of(105, 105) + "," + sheet_of(125, 62), R"(2, "min_quantity": 2)");
  job.items.push_back(wedges_on_two_sheets(fmt::format(R"({{"id": "t", {}, "angles": [0, 30]}})", kWedge)).items[0]);
  const Result result = solve(job, Command::Fill, with_effort(100));
  EXPECT_GE(result.value, number("6800"));
  EXPECT_EQ(result.bound, number("7100"));
}

TEST(OutlinesOnSeveralMedia, ADearRollThatIsNotUsedDoesNotLoosenTheBound) {
  const Job job = octagons(
      R"({"id": "cheap", "kind": "roll", "width": 60, "cost": 1}, {"id": "dear", "kind": "roll", "width": 60, "cost": 1000})",
      "5", R"(, "gap": 2)");
  EXPECT_GT(solve(job, Command::Pack, with_effort(20)).bound, number("250"));
}

// Squares as outlines are rectangles, for which there is a brute force.
TEST(OutlinesOnSeveralMedia, NoClaimPassesBruteForce) {
  int optimal = 0;
  for (const int seed : seeds(150)) {
    Random random(seed);
    const Command command = free_layout_commands()[seed % 3];
    Job job = constrained_job(random, command, seed % 2 == 0 ? Constraint::Media : Constraint::Mixture);
    job.guillotine = false;
    job.stages.reset();
    job.gap = {};
    const std::optional<Count> truth = constrained_brute_force(job, command);
    for (Item& item : job.items) item.set_shape({{{}, {item.width, {}}, {item.width, item.height}, {{}, item.height}}});
    SCOPED_TRACE(std::string(name_of(command)) + " " + text_of(job));
    const Result result = solve(job, command, with_effort(20));
    ASSERT_TRUE(truth ? result.status != Status::Infeasible : !result.has_layout());
    if (!truth || !result.bound) continue;
    EXPECT_TRUE(command == Command::Fill ? result.bound >= Decimal::whole(*truth)
                                         : result.bound <= Decimal::whole(*truth));
    optimal += result.value == Decimal::whole(*truth) ? 1 : 0;
  }
  EXPECT_GE(optimal, seed_count(50));
}

}  // namespace

}  // namespace snug
