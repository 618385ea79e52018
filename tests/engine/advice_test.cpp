#include <gmock/gmock.h>

#include "support/scratch.hpp"

namespace snug {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class Advice : public testing::Test, protected Scratch {};

TEST_F(Advice, SaysWhenADrawingGivesTheFlagsItsUnit) {
  write("sign.svg", R"(<svg xmlns="http://www.w3.org/2000/svg" width="9in" height="9in" viewBox="0 0 9 9">
      <circle cx="4" cy="4" r="3"/></svg>)");
  EXPECT_THAT(run("snug convert sign.svg --roll 600").err, HasSubstr("--roll 600 is taken in inches"));
  for (const std::string flags : {"--roll 600mm --gap 0", "--roll 24 --unit in", "--sheet A3:cost=2"})
    EXPECT_THAT(run("snug convert sign.svg " + flags).err, Not(HasSubstr("is taken in"))) << flags;
}

TEST_F(Advice, SaysWhenOnlySomeMediaHaveACost) {
  EXPECT_THAT(run("snug convert --item 1x1 --sheet 90x90:cost=60 --sheet 20x30x2").err,
              HasSubstr("\"20x30\" has no cost, so its area, 600,"));
  EXPECT_EQ(run("snug convert --item 1x1 --sheet 90x90 --sheet 20x30x2").err, "");
}

TEST_F(Advice, SaysWhatItemsWithoutAMaterialAreCutFrom) {
  EXPECT_THAT(run("snug convert --item 1x1:material=Oak --item 2x2 --item 3x3").err,
              HasSubstr("\"2x2\" and 1 more have no material, and may be cut from Oak"));
}

TEST_F(Advice, SaysWhichWayTheGrainRuns) {
  write("list.csv", "length,width,grain\n720,560,yes\n");
  EXPECT_THAT(run("snug convert list.csv").err, HasSubstr("the grain runs along the sheet's height"));
}

TEST_F(Advice, ASheetsMaterialMayBeSpeltFreely) {
  write("list.csv", "length,width,material,thickness\n720,560,Ply 1,18\n");
  EXPECT_EQ(run("snug pack list.csv --sheet '1220x2440:material=ply 1 18mm'").status, 0);
  EXPECT_EQ(run("snug pack list.csv --sheet '1220x2440:material=ply 11 8mm'").status, 1);
}

TEST_F(Advice, ACuttingPlanInAnotherUnitHasNoHairsToTrim) {
  const Outcome outcome =
      run("snug pack --unit in --sheet A3 --item 210x148mmx2 --no-rotate --guillotine --gap 3mm -o r.json && snug "
          "verify r.json");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("of 11.6929 × 16.5354 in"), Not(testing::ContainsRegex(R"(\.[0-9]{7})"))));
  EXPECT_EQ(run("grep -o '\"stage\"' r.json | wc -l").out, "3\n");
}

TEST_F(Advice, NamesAnUnknownFlag) {
  EXPECT_THAT(run("snug verify r.json --threads 1 --effort 2").err, HasSubstr("verify has no flag --threads"));
  EXPECT_THAT(run("snug pack --item 1x1 --rol=9").err, AllOf(HasSubstr("no flag --rol;"), HasSubstr("\"--roll\"?")));
}

}  // namespace
}  // namespace snug
