#include <gmock/gmock.h>

#include "engine/output/result_file.hpp"
#include "engine/output/run_text.hpp"
#include "engine/output/summary.hpp"
#include "engine/solve/setups.hpp"
#include "engine/verify/verify.hpp"
#include "support/jobs.hpp"

namespace snug {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

/// Designs of one size, of which a sheet holds four.
Job four_up(const std::vector<Count>& quantities, const std::string& terms = "") {
  Job job =
      job_of("{" + terms + R"("media": [{"id": "s", "kind": "sheet", "width": 100, "height": 100}], "items": []})");
  for (const Count quantity : quantities)
    job.items.push_back(item_of(std::string(1, static_cast<char>('a' + job.items.size())), 50, 50, quantity));
  return job;
}

Result compared(const Job& job, Command command = Command::Pack, double effort = 1000) {
  Options options = with_effort(effort);
  options.compare_setups = true;
  return solve(job, command, options);
}

/// `1: impossible`, `2: 150`.
std::vector<std::string> rows_of(const Result& result) {
  std::vector<std::string> rows;
  rows.reserve(result.trade.size());
  for (const SetupTrade& row : result.trade) {
    rows.push_back(fmt::format("{}: {}{}", row.setups, kStatusNames[static_cast<int>(row.status)],
                               row.value ? " " + row.value->text() : ""));
  }
  return rows;
}

Result refused(const Job& job) {
  Result result = solve(job, Command::Pack, with_effort(500));
  EXPECT_EQ(result.status, Status::Infeasible);
  return result;
}

TEST(SetupTrade, EndsOnceNoMoreMaterialCanBeSaved) {
  const Result result = compared(four_up({100, 700}, R"("overrun": "any",)"));
  EXPECT_THAT(rows_of(result), ElementsAre("1: optimal 234", "2: optimal 200"));
  EXPECT_EQ(result.value, number("200"));
  EXPECT_EQ(result.plan.nests.size(), 2);
  EXPECT_THAT(summary(result), HasSubstr("  Set-ups  Sheets  Saving  What is known\n"
                                         "        1     234          least material, proved\n"
                                         "        2     200      34  least material, proved\n"));
}

TEST(SetupTrade, StartsWhereTheDesignsFitAndEndsAtTheJobsLimit) {
  const Result result = compared(four_up({100, 100, 100, 100, 700}, R"("overrun": "any", "max_setups": 2,)"));
  EXPECT_THAT(rows_of(result), ElementsAre("2: optimal 275"));
  EXPECT_THAT(rows_of(compared(four_up({100, 700}))), ElementsAre("1: infeasible", "2: optimal 200"));
  EXPECT_THAT(rows_of(compared(four_up({100, 700}, R"("max_setups": 1,)"))), ElementsAre("1: infeasible"));
}

TEST(SetupTrade, GivesTotalsAndSurvivesTheResultFile) {
  const Result result = compared(four_up({100, 700}, R"("overrun": "any", "setup_cost": 50,)"));
  EXPECT_EQ(result.total, number("284"));
  EXPECT_EQ(result.total_bound, result.total);
  EXPECT_EQ(result.stopped, Stopped::Proved);
  const std::string json = result_json(result);
  EXPECT_THAT(json, HasSubstr(R"({"setups": 2, "status": "optimal", "value": 200, "bound": 200, "total": 300})"));
  EXPECT_EQ(result_json(read_result(Json::parse(json))), json);
}

TEST(SetupTrade, IsMonotoneAndNoRowBeatsTheAnswer) {
  int rows = 0;
  for (const int seed : seeds(6)) {
    Random random(seed);
    Job job = shop_job(random, 4, 400, seed % 2 == 0);
    job.overrun = {number(seed % 3 == 0 ? "5" : "50")};
    if (seed % 4 < 2) job.setup_cost = number("20");
    const Result result = compared(job, seed % 5 == 0 ? Command::Strips : Command::Pack, 100);
    ASSERT_EQ(find_fault(result), "") << seed;
    const SetupTrade* before = nullptr;
    for (const SetupTrade& row : result.trade) {
      ++rows;
      if (before != nullptr && before->value) {
        EXPECT_TRUE(row.value && row.value <= before->value && row.bound <= before->bound) << seed;
      }
      before = &row;
      if (!row.value) continue;
      EXPECT_LE(row.bound, row.value) << seed;
      EXPECT_LE(job.setup_cost ? result.total : result.value, job.setup_cost ? total_of(result, row) : row.value)
          << seed;
    }
  }
  EXPECT_GE(rows, seed_count(6));
}

TEST(SetupTrade, IsRefusedByNameWhereItMeansNothing) {
  const Job job = four_up({1});
  EXPECT_THAT(refusal([&] { compared(job, Command::Fill); }), HasSubstr("--compare-setups is for pack and strips"));
  Options options = with_effort(10, "first-fit");
  options.compare_setups = true;
  EXPECT_THAT(refusal([&] { solve(job, Command::Pack, options); }), HasSubstr("--compare-setups needs --method auto"));
}

TEST(TooFewSetups, TheDesignsDoNotFitEvenOnceEach) {
  const Result result = refused(four_up({10, 10, 10, 10, 10}, R"("max_setups": 1,)"));
  EXPECT_THAT(result.reason, HasSubstr("The 5 designs do not fit on 1 sheet, even once each"));
  EXPECT_THAT(remedies_of(result), ElementsAre("Allow 2 set-ups."));
}

TEST(TooFewSetups, TheQuantitiesDoNotComeOut) {
  Job job = four_up({100, 112}, R"("max_setups": 1, "overrun": 5,)");
  Result result = refused(job);
  EXPECT_EQ(result.reason, "With only 1 set-up, the quantities cannot come out within an overrun of 5%.");
  EXPECT_THAT(remedies_of(result), ElementsAre("Allow 2 set-ups.", "Allow an overrun of 12%."));
  job.items[0].overrun = std::make_shared<const Overrun>();
  result = refused(job);
  EXPECT_THAT(result.reason, HasSubstr("within their overruns"));
  EXPECT_THAT(remedies_of(result), Contains("Allow an overrun of 12% for every design."));
}

TEST(TooFewSetups, MaterialsAndStockAreNamed) {
  Job job = four_up({4, 4}, R"("max_setups": 1,)");
  job.items[0].material = "matt";
  job.items[1].material = "gloss";
  EXPECT_EQ(fewest_setups(job), 2);
  EXPECT_THAT(refused(job).reason, HasSubstr("of 2 materials"));
  job = four_up({100, 700}, R"("max_setups": 1, "overrun": "any",)");
  job.media[0].quantity = 210;
  EXPECT_THAT(refused(job).reason, HasSubstr("more sheets than are in stock"));
}

TEST(TooFewSetups, TheLimitIsNotBlamedForAnItemThatFitsNowhere) {
  Job job = four_up({4, 4}, R"("max_setups": 1,)");
  job.items[1].width = number("101");
  const Result result = refused(job);
  EXPECT_THAT(result.reason, AllOf(HasSubstr("does not fit the sheet"), Not(HasSubstr("set-up"))));
  EXPECT_THAT(remedies_of(result), IsEmpty());
}

TEST(TooFewSetups, RemediesKeepTheRules) {
  Result result = refused(four_up({5, 1}, R"("max_setups": 2, "rules": [{"kind": "together", "items": ["a"]}],)"));
  EXPECT_THAT(result.reason, HasSubstr("under it with at most 2 set-ups."));
  EXPECT_THAT(remedies_of(result), ElementsAre(HasSubstr("Drop rule")));
  // Two set-ups would hold the five designs, but for the rule.
  const std::string terms = R"("max_setups": 1, "rules": [{"kind": "most_designs", "count": 2}],)";
  result = refused(four_up({1, 1, 1, 1, 1}, terms));
  EXPECT_THAT(result.reason, HasSubstr("even once each"));
  EXPECT_THAT(remedies_of(result), ElementsAre("Allow 3 set-ups."));
  EXPECT_EQ(fewest_setups(result.job), 3);
}

}  // namespace
}  // namespace snug
