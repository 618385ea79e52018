#include <fmt/format.h>
#include <gmock/gmock.h>

#include "instances/read/json.hpp"
#include "support/scratch.hpp"

namespace snug {
namespace {

using testing::HasSubstr;

class Faults : public testing::Test, protected Scratch {};

TEST_F(Faults, AnOutputNeverReplacesAnInput) {
  const std::string list = "width,height\n1,1\n";
  write("list.csv", list);
  ASSERT_EQ(run("ln -s list.csv soft.csv; ln list.csv hard.csv").status, 0);
  for (const char* words : {"list.csv -o ./list.csv", "list.csv -o soft.csv", "list.csv -o hard.csv",
                            "list.csv --trace list.csv", "- -o list.csv < list.csv"}) {
    EXPECT_THAT(run(std::string("snug pack --roll 9 ") + words).err, HasSubstr("this is an input")) << words;
  }
  EXPECT_EQ(read("list.csv"), list);
}

TEST_F(Faults, AFileThatCannotBeWrittenWholeStaysAsItWas) {
  write("old.svg", "old");
  EXPECT_THAT(run("snug pack --item 1x1 --roll 9 -o old.svg -o nowhere/a.svg").err,
              HasSubstr("nowhere/a.svg: cannot be written"));
  EXPECT_EQ(run("snug fit --sheet 1x1 --item 2x2 -o old.svg").status, 1);
  EXPECT_EQ(run("ulimit -f 1; snug pack --roll 9 --item 1x1x50 -o old.svg").status, 4);
  EXPECT_EQ(read("old.svg"), "old");
  EXPECT_EQ(run("ls -A | grep -c tmp").out, "0\n");
}

TEST_F(Faults, AClosedPipeLosesNoFile) {
  const Outcome outcome = run("(snug pack --roll 99 --item 1x1x5000 --json -o r.json; echo $? >status) | true");
  EXPECT_THAT(outcome.err, HasSubstr("standard output cannot be written"));
  EXPECT_EQ(read("status"), "4\n");
  EXPECT_EQ(run("snug verify r.json").status, 0);
}

TEST_F(Faults, AKillWhileWritingLeavesTheOldFileOrTheNew) {
  write("r.json", "old");
  // It is killed as soon as its draft appears.
  const Outcome outcome =
      run("snug pack --roll 99 --item 1x1x9900 -o r.json & "
          "until [ -e .snug-$!-$!.tmp ] || ! kill -0 $!; do :; done; kill -9 $!; wait; "
          "grep -qx old r.json || snug verify r.json");
  EXPECT_EQ(outcome.status, 0);
}

TEST_F(Faults, ASignalGivesTheBestSoFar) {
  for (const std::string signal : {"INT", "TERM"}) {
    const Outcome outcome = run("timeout --preserve-status -s " + signal +
                                " 2 snug strips $examples/stickers.csv --roll 1370x2000 --gap 3 --time 500 --json");
    EXPECT_EQ(outcome.status, 0);
    EXPECT_EQ(Json::parse(outcome.out).at("stopped").text(), "interrupt");
  }
}

// The sanitizers cannot start under a cap on memory, and pass over this by its name.
TEST_F(Faults, OutOfMemoryGivesNoWrongClaim) {
  ASSERT_EQ(run("snug generate exact-fit --sheet 300x300 --count 40 --seed 1 -o job.json").status, 0);
  for (const int megabytes : {40, 80, 120}) {
    const Outcome outcome = run(fmt::format(
        "ulimit -d {}; snug fill job.json --method smt-coverage --encoding order --threads 1 --time 60 --json",
        megabytes * 1024));
    ASSERT_EQ(outcome.status, 0) << megabytes << outcome.err;
    const Json result = Json::parse(outcome.out);
    EXPECT_EQ(result.at("status").text(), "feasible");
    EXPECT_EQ(result.at("objective").at("bound").text(), "90000");
    EXPECT_EQ(result.at("reason").text(), "The search ran out of memory.");
  }
}

}  // namespace
}  // namespace snug
