#include <gmock/gmock.h>

#include "support/scratch.hpp"

namespace snug {
namespace {

using testing::HasSubstr;

Scratch::Outcome run_measure(const Scratch& scratch, const std::string& arguments) {
  return scratch.run("SNUG_PROGRAM=snug '" + source_path("scripts/measure") + "' " + arguments +
                     " -- --time 20 --threads 1");
}

/// Two squares of side 2 on a roll that is 3 wide, so the optimum is 4.
std::string case_of_two_squares(const std::string& known) {
  return R"({"name": "two", "command": "pack", "known": {)" + known + R"(}, "job": {"media": [{"kind": "roll", )" +
         R"("width": 3}], "items": [{"width": 2, "height": 2, "quantity": 2}]}})";
}

TEST(Measuring, ComparesWithWhatIsKnown) {
  const Scratch scratch;
  scratch.write("loose.jsonl", case_of_two_squares(R"("reached": 5, "floor": 2)"));
  const auto outcome = run_measure(scratch, "loose.jsonl --peer snug");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  for (const char* figure : {R"("proved": 1)", R"("over_reached_pct": -20)", R"("over_floor_pct": 100)", "speed_up"})
    EXPECT_THAT(outcome.out, HasSubstr(figure));
  scratch.write("false.jsonl", case_of_two_squares(R"("reached": 3)"));
  EXPECT_THAT(run_measure(scratch, "false.jsonl").err, HasSubstr("the bound is 4, but the set has a layout of 3"));
}

TEST(Measuring, HoldsAPeersClaimAgainstSnugsLayout) {
  const Scratch scratch;
  scratch.write("set.jsonl", case_of_two_squares(""));
  scratch.write("denier", R"(echo '{"status": "infeasible"}')");
  const auto outcome = run_measure(scratch, "set.jsonl --peer 'sh denier'");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("peer: two: it is called impossible"));
  EXPECT_THAT(outcome.out, HasSubstr(R"("peer", "cases": 1, "wrong": 1, "unanswered": 0, "proved": 0)"));
}

TEST(Measuring, AnInvalidLayoutOrUnreadableOutputIsOnlyWrong) {
  const Scratch scratch;
  scratch.write("set.jsonl", case_of_two_squares(""));
  for (const std::string output : {R"({"status": "optimal", "objective": {"value": 2, "bound": 2}, "nests": []})",
                                   "nonsense", "[]", R"({"status": "solved"})"}) {
    scratch.write("peer", "echo '" + output + "'");
    const auto outcome = run_measure(scratch, "set.jsonl --peer 'sh peer'");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.out, HasSubstr(R"("peer", "cases": 1, "wrong": 1, "unanswered": 0, "proved": 0)"));
    EXPECT_THAT(outcome.out, HasSubstr(R"("speed_up": null, "ratio_cases": 0, "tighter": 0, "looser": 0)"));
  }
}

TEST(Measuring, APeerMayRefuseAndNeedsATimeLimit) {
  const Scratch scratch;
  scratch.write("set.jsonl", case_of_two_squares(""));
  scratch.write("refuser", "exit 2");
  const auto outcome = run_measure(scratch, "set.jsonl --peer 'sh refuser'");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, HasSubstr(R"("refused": 1)"));
  EXPECT_THAT(outcome.out, HasSubstr(R"("speed_up": null, "ratio_cases": 0)"));
  EXPECT_THAT(scratch.run("'" + source_path("scripts/measure") + "' set.jsonl --peer snug").err,
              HasSubstr("--peer needs"));
}

TEST(Measuring, CpSatAgreesWithSnug) {
  const Scratch scratch;
  const std::string cpsat = "'" + source_path("scripts/cpsat") + "'";
  const auto refusal = scratch.run("snug generate gangs -o gangs.json && " + cpsat + " pack gangs.json");
  if (refusal.err.find("pip install ortools") != std::string::npos) GTEST_SKIP() << refusal.err;
  EXPECT_EQ(refusal.status, 2);
  EXPECT_THAT(refusal.err, HasSubstr("is not modelled"));

  std::string others;
  for (const std::string command : {"fit", "fill"}) {
    others += R"({"name": "a", "command": ")" + command + R"(", "job": {"gap": 1, "margin": 1, "bleed": 0.5, )" +
              R"("media": [{"kind": "sheet", "width": 16, "height": 13}], "items": [{"width": 4, "height": 7, )" +
              R"("quantity": 2, "value": 9}, {"width": 5, "height": 5, "quantity": 2, "value": 7}]}})" + "\n";
  }
  scratch.write("others.jsonl", others);
  ASSERT_EQ(scratch
                .run("snug generate --suite shop-small --cases 4 -o shop.jsonl && snug generate --suite rules --cases "
                     "8 --count 6 -o rules.jsonl")
                .status,
            0);
  const auto outcome = run_measure(scratch, "shop.jsonl rules.jsonl others.jsonl --peer \"" + cpsat + "\"");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, HasSubstr(R"("peer", "cases": 14, "wrong": 0, "unanswered": 0, "proved": 14)"));
}

}  // namespace
}  // namespace snug
