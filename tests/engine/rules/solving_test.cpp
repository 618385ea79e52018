#include <gmock/gmock.h>

#include "engine/solve/methods.hpp"
#include "fallback/rules/searches.hpp"
#include "hybrid/smt/methods.hpp"
#include "instances/model/folding.hpp"
#include "support/jobs.hpp"
#include "support/rules.hpp"

namespace snug {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

Job on_sheets(const std::string& items, const std::string& rules) {
  return job_of(R"({"media": [{"kind": "sheet", "width": 100, "height": 100}], "items": [)" + items +
                R"(], "rules": [)" + rules + "]}");
}

std::string rectangle(const std::string& id, int width, int height, int quantity = 1) {
  return fmt::format(R"({{"id": "{}", "width": {}, "height": {}, "quantity": {}}})", id, width, height, quantity);
}

TEST(RuledJobs, APlantedLayoutIsNeverRefused) {
  for (const int seed : seeds(16)) {
    Random random(seed);
    const auto [job, planted] = planted_ruled_job(random, 1 + seed % 4, 3 + seed % 3, seed % 3 == 1);
    SCOPED_TRACE(text_of(job));
    const Result result = solve(job, Command::Pack, with_effort(300));
    ASSERT_TRUE(result.has_layout()) << result.reason;
    EXPECT_LE(result.bound.value(), Decimal::whole(planted));
  }
}

TEST(RuledJobs, LargeOnesGetALayoutWithLittleWork) {
  for (const bool roll : {false, true}) {
    Random random(7);
    const auto [job, planted] = planted_ruled_job(random, 60, 10, roll);
    const Result result = solve(job, Command::Pack, with_effort(200));
    ASSERT_TRUE(result.has_layout()) << result.reason;
    EXPECT_LE(result.value.value(), Decimal::whole(planted * 5 / 4));
  }
}

TEST(RuledJobs, ABundleThatNoGreedyOrderPacksIsArrangedAlone) {
  int hard = 0;
  for (int seed = 1; seed <= 4; ++seed) {
    Random random(seed);
    Job job = planted_job(random, 100, 14);
    job.media.front().quantity.reset();
    Rule& together = job.rules.emplace_back(Rule{RuleKind::Together, {{}}});
    for (const Item& item : job.items) together.groups[0].push_back(item.id);
    job.items.push_back(item_of("rest", 20, 20, 500));
    const Folding folding(job, Command::Pack);
    Incumbent greedy(folding.problem());
    Budget budget;
    pack_by_rules(greedy, budget);
    hard += greedy.has_layout() ? 0 : 1;
    EXPECT_TRUE(solve(job, Command::Pack, with_effort(1000, "auto", {{"ruin", "off"}})).has_layout()) << seed;
  }
  EXPECT_GT(hard, 0);
}

TEST(RuledJobs, AnImpossibleBundleRefutesALargeJob) {
  const Job job =
      on_sheets(rectangle("a", 60, 45, 2) + ", " + rectangle("b", 45, 45) + ", " + rectangle("rest", 30, 30, 900),
                R"({"kind": "same_turn", "items": ["rest"]}, {"kind": "together", "items": ["a", "b"]})");
  const Result result = solve(job, Command::Pack, with_effort(3000));
  ASSERT_EQ(result.status, Status::Infeasible);
  EXPECT_THAT(result.conflict_rules, ElementsAre(1));
  EXPECT_THAT(result.conflict, ElementsAre(Tally{0, 2}, Tally{1, 1}));
}

TEST(RuledJobs, ARowStartsLevelWithItsPinnedItem) {
  const Job job =
      on_sheets(R"({"id": "a", "width": 20, "height": 30, "at": {"x": 13, "y": 17}}, )" + rectangle("b", 25, 10),
                R"({"kind": "row", "items": ["a", "b"], "axis": "x"})");
  EXPECT_TRUE(solve(job, Command::Fit, with_effort(1000, "smt-basic")).has_layout());
}

TEST(RuledJobs, AnOverrunNeverAsksForASecondPinnedCopyOrRow) {
  Job job = on_sheets(R"({"id": "a", "width": 20, "height": 30, "at": {"x": 13, "y": 17}}, )" + rectangle("b", 25, 10),
                      R"({"kind": "one_setup", "items": ["b"]})");
  job.overrun = {number("100")};
  EXPECT_TRUE(solve(job, Command::Fit, with_effort(1000, "smt-basic")).has_layout());
  job.rules.push_back({RuleKind::Row, {{"a", "b"}}});
  EXPECT_THAT(refusal([&] { solve(job, Command::Fit); }), HasSubstr("a row is of single copies"));
}

TEST(RuledJobs, ATightZoneIsTakenBeforeOthersFillIt) {
  const Job job = on_sheets(rectangle("label", 2, 2, 2000) + ", " + rectangle("mark", 1, 1),
                            R"({"kind": "zone", "items": ["mark"], "right": 1, "top": 1})");
  const Folding folding(job, Command::Fit);
  Incumbent best(folding.problem());
  Budget budget;
  pack_by_rules(best, budget);
  EXPECT_TRUE(best.has_layout());
}

TEST(RuledJobs, ACycleOfBeforeOnARollIsRefutedAtAnySize) {
  Job job = on_sheets(
      rectangle("a", 10, 20, 500) + ", " + rectangle("b", 10, 30, 500),
      R"({"kind": "before", "first": ["a"], "then": ["b"]}, {"kind": "before", "first": ["b"], "then": ["a"]})");
  job.media = {{"roll", true, number("100")}};
  EXPECT_THAT(solve(job, Command::Pack, with_effort(1000)).conflict_rules, ElementsAre(0, 1));
}

TEST(RuledJobs, WindowsShortenALongRoll) {
  Random random(3);
  const Job job = planted_ruled_job(random, 20, 10, true).first;
  const Folding folding(job, Command::Pack);
  Incumbent best(folding.problem());
  Budget budget;
  pack_by_rules(best, budget);
  const Cost first = best.cost();
  budget.within(300 * kMilli, [&](Budget& slice) { search_windows(best, slice, 1); });
  EXPECT_LT(best.cost(), first);
}

// In turn: a window in a repeated nest; a term that holds at a third; named outlines on rolls of two widths; a strip
// that gives up a copy; and named copies that Z3 would stagger higher than a strip.
TEST(RuledJobs, EachStepThatJoinsPartsKeepsTheLayoutWhole) {
  const std::vector<std::pair<Command, std::string>> jobs{
      {Command::Pack, R"json({"media": [{"id": "r", "kind": "roll", "width": 30.5, "max_length": 51.5}],
          "items": [{"id": "a", "width": 13.5, "height": 9, "quantity": 100, "rotate": false},
            {"id": "b", "width": 8, "height": 7, "quantity": 1000}],
          "rules": [{"kind": "most_designs", "count": 2}],
          "margin": {"left": 1, "right": 0, "top": 0.5, "bottom": 1}})json"},
      {Command::Pack, R"json({"media": [{"id": "s", "kind": "sheet", "width": 100, "height": 100}],
          "items": [{"id": "a", "outline": [[0, 0], [20, 0], [0, 30]],
          "quantity": 1},
            {"id": "b", "outline": [[0, 0], [17, 0], [0, 13]],
          "quantity": 1}],
          "rules": [{"kind": "smt", "term": "(>= (* 3 (x \"a\")) (+ (* 2 (x \"b\")) 20))"}]})json"},
      {Command::Pack, R"json({"media": [{"id": "m0", "kind": "roll", "width": 38.75, "max_length": 44.75},
            {"id": "m1", "kind": "roll", "width": 20.5}],
          "items": [{"id": "a", "quantity": 5, "outline": [[0, 0], [3.5, 0], [3.5, 1], [2, 1], [2, 10.25], [0, 10.25]],
          "angles": [0, 180]},
            {"id": "b", "quantity": 1, "outline": [[0, 0], [11.75, 0], [10.75, 13.75], [1, 13.75]],
          "angles": [180]}],
          "gap": 0.25, "margin": {"left": 1.0, "right": 1.75, "top": 2.0, "bottom": 2.0}, "overrun": 100, "rules": [{"kind": "most_designs", "count": 1}, {"kind": "smt", "term": "(and (< (+ (x \"a\" 3) (x \"b\" 1)) (/ 4265939 500000)))"}]})json"},
      {Command::Strips, R"json({"media": [{"id": "r", "kind": "roll", "width": 100}],
          "items": [{"id": "a", "width": 10, "height": 10, "quantity": 1},
            {"id": "b", "width": 10, "height": 20, "quantity": 1, "rotate": false},
            {"id": "c", "width": 2, "height": 5, "quantity": 30, "rotate": false}],
          "rules": [{"kind": "smt", "term": "(= (nest \"a\") 2)"}, {"kind": "same_turn", "items": ["c"]}]})json"},
      {Command::Strips, R"json({"media": [{"id": "r", "kind": "roll", "width": 100}],
          "items": [{"id": "a", "width": 50, "height": 20, "quantity": 2, "rotate": false},
            {"id": "b", "width": 40, "height": 13, "quantity": 3, "rotate": false},
            {"id": "c", "width": 10, "height": 10, "quantity": 50}],
          "rules": [{"kind": "smt", "term": "(and (>= (x \"a\" 2) 1) (>= (x \"b\" 3) 1))"}],
          "max_strip_height": 20})json"},
  };
  for (const auto& [command, text] : jobs)
    EXPECT_TRUE(solve(job_of(text), command, with_effort(300)).has_layout()) << text;
}

TEST(RuledJobs, ANestThatCannotBeListedIsNotLaidOut) {
  Job job = on_sheets(rectangle("a", 10, 20, 1'000'000'000), R"({"kind": "together", "items": ["a"]})");
  job.media = {{"roll", true, number("100")}};
  EXPECT_EQ(solve(job, Command::Pack, with_effort(30)).status, Status::Unknown);
}

TEST(RuledJobs, RulesTightenTheFirstBound) {
  std::string items = rectangle("0", 10, 10);
  for (int index = 1; index < 90; ++index) items += ", " + rectangle(std::to_string(index), 10, 10);
  const Result few = solve(on_sheets(items, R"({"kind": "most_designs", "count": 4})"), Command::Pack, with_effort(50));
  EXPECT_EQ(few.status, Status::Optimal);
  EXPECT_EQ(few.value, Decimal::whole(23));
  const Result zoned =
      solve(on_sheets(rectangle("a", 10, 10, 200), R"({"kind": "zone", "items": ["a"], "right": 50, "top": 50})"),
            Command::Pack, with_effort(50));
  EXPECT_EQ(zoned.status, Status::Optimal);
  EXPECT_EQ(zoned.value, Decimal::whole(8));
}

TEST(RuledJobs, AConflictNamesItsRulesAndOffersWhatWasTried) {
  const Job job =
      on_sheets(rectangle("door", 70, 40) + ", " + rectangle("panel", 50, 30) + ", " + rectangle("shelf", 20, 20),
                R"({"kind": "zone", "items": ["door"], "right": 45}, {"kind": "apart", "groups": [["door"], ["shelf"]]},
                               {"kind": "row", "items": ["door", "panel"], "axis": "y"})");
  const Result result = solve(job, Command::Pack, with_effort(5000));
  ASSERT_EQ(result.status, Status::Infeasible);
  EXPECT_THAT(result.conflict_rules, ElementsAre(0, 2));
  EXPECT_THAT(result.reason, testing::AllOf(HasSubstr("rules[0]"), HasSubstr("rules[2]"), HasSubstr("\"door\"")));
  EXPECT_THAT(remedies_of(result), Contains("Widen rules[0] by 25 mm: set right to 70."));
  EXPECT_THAT(remedies_of(result), Contains(testing::StartsWith("Drop rules[2]")));
}

TEST(RuledJobs, ARowThatIsTooLongSaysSoAndMayFitTheOtherWay) {
  const Job job = on_sheets(rectangle("a", 60, 20) + ", " + rectangle("b", 60, 30),
                            R"({"kind": "row", "items": ["a", "b"], "axis": "x"})");
  const Result result = solve(job, Command::Pack, with_effort(100));
  EXPECT_THAT(result.reason, HasSubstr("The row takes 120 mm, and there is only 100 mm."));
  EXPECT_THAT(remedies_of(result), Contains("Lay rules[0] along y."));
}

TEST(RuledJobs, RemediesReachPastOneConflict) {
  const std::string items = rectangle("a", 60, 60, 2) + ", " + rectangle("b", 70, 70, 2);
  const Job twice = on_sheets(items, R"({"kind": "together", "items": ["a"]}, {"kind": "together", "items": ["b"]})");
  EXPECT_THAT(remedies_of(solve(twice, Command::Pack, with_effort(1000))),
              ElementsAre(testing::AllOf(HasSubstr("rules[0]"), HasSubstr("rules[1]"))));
  const Job apart = on_sheets(rectangle("a", 10, 10) + ", " + rectangle("b", 10, 10),
                              R"({"kind": "apart", "groups": [["a"], ["b"]]})");
  EXPECT_THAT(remedies_of(solve(apart, Command::Fit, with_effort(1000))), Contains("Allow 2 sheets."));
  const Job odd = on_sheets(rectangle("a", 10, 10, 1000) + ", " + rectangle("b", 10, 10, 1001),
                            R"({"kind": "one_setup", "items": ["a", "b"]})");
  EXPECT_THAT(remedies_of(solve(odd, Command::Pack, with_effort(2000))), Contains("Allow an overrun of 1%."));
}

TEST(RuledJobs, NoRuleIsBlamedForItemsThatDoNotFitAnyway) {
  const Result result = solve(on_sheets(rectangle("a", 60, 60, 2), R"({"kind": "same_turn", "items": ["a"]})"),
                              Command::Fit, with_effort(500));
  ASSERT_EQ(result.status, Status::Infeasible);
  EXPECT_THAT(result.conflict_rules, IsEmpty());
  EXPECT_THAT(result.conflict, ElementsAre(Tally{0, 2}));
}

TEST(RuledJobs, TheCostOfRulesIsGivenForAllAndForEach) {
  Options options = with_effort(2000);
  options.cost_of_rules = true;
  const Job job =
      on_sheets(rectangle("a", 50, 100) + ", " + rectangle("b", 50, 100),
                R"({"kind": "same_turn", "items": ["a", "b"]}, {"kind": "apart", "groups": [["a"], ["b"]]})");
  std::vector<std::string> costs;
  for (const RuleCost& cost : solve(job, Command::Pack, options).cost_of_rules)
    costs.push_back(fmt::format("{}: {} to {}", cost.rule.value_or(-1), cost.least.text(), cost.most.text()));
  EXPECT_THAT(costs, ElementsAre("-1: 1 to 1", "0: 0 to 0", "1: 1 to 1"));
  EXPECT_EQ(solve(job, Command::Fill, options).cost_of_rules.front().least, Decimal::whole(5000));
}

TEST(RuledJobs, AMethodThatCannotKeepRulesRefusesThem) {
  const Job job = on_sheets(rectangle("a", 10, 20), R"({"kind": "same_turn", "items": ["a"]})");
  EXPECT_THAT(refusal([&] { solve(job, Command::Pack, with_effort(10, "first-fit")); }),
              HasSubstr("cannot keep to rules"));
}

TEST(RuledJobs, Z3RepairsTheEndOfARollWithinTheRules) {
  const Job job = job_of(
      R"({"media": [{"kind": "roll", "width": 10}], "items": [{"id": "a", "width": 10, "height": 7, "rotate": false},
    {"id": "b", "width": 5, "height": 3, "quantity": 6, "rotate": false}, {"id": "c", "width": 4, "height": 3, "rotate": false}],
    "rules": [{"kind": "before", "first": ["a"], "then": ["b"]}, {"kind": "zone", "items": ["c"], "left": 6, "bottom": 17}]})");
  const Folding folding(job, Command::Pack);
  Nest column{{{0, 0, 0, 10, 7}, {2, 6, 25, 4, 3}}};
  for (int copy = 0; copy < 6; ++copy) column.placements.push_back({1, 0, 7 + 3 * copy, 5, 3});
  Incumbent best(folding.problem());
  ASSERT_TRUE(best.offer({column}, "given"));
  Budget budget(500 * kMilli);
  repair_with_z3(setup_for(find_method("auto"), Command::Pack, with_effort(1)), best, budget);
  EXPECT_EQ(best.cost(), 20);
}

}  // namespace
}  // namespace snug
