#include <fmt/format.h>
#include <gmock/gmock.h>

#include "engine/lab/run/outside.hpp"
#include "support/cutting.hpp"
#include "support/jobs.hpp"
#include "support/scratch.hpp"

namespace snug::lab {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class SolverFlag : public testing::Test, protected Scratch {};

/// No bound of Snug's own shows that these need 9 of the roll.
const char* const kNeedsASolver = "--roll 8 --item 5x5 --item 4x3x2 --item 2x6 --no-rotate ";

TEST_F(SolverFlag, ProvesWhatBruteForceDoes) {
  const TemporaryFolder folder;
  for (const int seed : seeds(45)) {
    Random random(seed + 7300);
    const Command command = std::array{Command::Pack, Command::Fit, Command::Fill}[seed % 3];
    const Job job = constrained_job(random, command, Constraint::Mixture);
    const Result result = solve_outside(parse_solver(seed % 5 == 0 ? "z3 {smt2}" : "cadical {cnf}"),
                                        {folder.path(), 100'000'000}, job, command, {.seconds = 500, .threads = 1});
    const auto truth = constrained_brute_force(job, command);
    EXPECT_TRUE(result.settled()) << text_of(job);
    ASSERT_EQ(result.has_layout(), truth.has_value()) << text_of(job);
    if (result.value) {
      EXPECT_EQ(result.value, Decimal::whole(*truth)) << text_of(job);
    }
  }
}

TEST_F(SolverFlag, CreditsTheBoundToWhoeverGaveIt) {
  const auto credit = [&](const std::string& flags) {
    const Json result = Json::parse(run("snug pack --json " + flags).out);
    EXPECT_EQ(result.at("status").text(), "optimal") << flags;
    return result.at("found_by").text() + ", " + result.at("bound_by").text();
  };
  const std::string job = kNeedsASolver;
  EXPECT_EQ(credit(job + "--solver 'cadical {cnf}'"), "cadical, cadical (outside solver: order)");
  EXPECT_EQ(credit(job + "--solver 'mine=z3 {smt2}' --encoding lia"), "mine, Z3 (outside solver: lia)");
  EXPECT_THAT(credit(job + "--solver 'snug pack {job} --json'"), HasSubstr("snug, snug (outside solver: "));
  EXPECT_THAT(credit("--roll 4 --item 2x2x2 --solver 'cadical {cnf}'"), Not(HasSubstr("outside")));
  write("deny", "echo unsat");
  const Outcome denied = run("snug fit --sheet 4x2 --item 2x2x2 --solver 'liar=sh deny {smt2}'");
  EXPECT_EQ(denied.status, 1);
  EXPECT_THAT(denied.out, HasSubstr("That is what liar says; Snug has not checked it."));
}

TEST_F(SolverFlag, GivesARestrictedFormsLayoutWithoutItsBound) {
  const Json result = Json::parse(
      run("snug pack --roll 4 --item 1x4 --item 1x3 --solver 'cadical {cnf}' --set rotation=off --json").out);
  EXPECT_EQ(result.at("status").text(), "feasible");
  EXPECT_EQ(result.at("objective").at("value").text(), "4");
  EXPECT_EQ(result.at("objective").at("bound").text(), "2");
}

TEST_F(SolverFlag, ReportsMistakesAndFailures) {
  for (const auto& [flags, status, message] :
       {std::tuple{"'cadical {cnf}' --effort 5", 2, "counts no effort"},
        {"'cadical {cnf}' --method bf", 2, "does not go with --method"},
        {"'cadical {cnf}' --encoding lia", 2, "use {smt2}"},
        {"'snug pack {job}' --set mirror=off", 2, "does not go with --set"},
        {"'cadical {cnf}' --set z3.sat.restart=luby", 2, "is for Snug's own Z3"},
        {"'cadical {cnf}' --set phase=random", 2, "is for Snug's own Z3"},
        {"'no-such-solver {cnf}'", 2, "no program"},
        {"'false {cnf}'", 4, "--solver false {cnf}: it says neither sat nor unsat"},
        {"'sh -c \"echo sat\" {cnf}'", 4, "gives no model"},
        {"'sh -c \"echo unsat\" {cnf}'", 4, "denies a limit"},
        {"'sh -c \"echo unknown\" {cnf}'", 3, "No answer"}}) {
    const Outcome outcome = run(fmt::format("snug pack {} --solver {}", kNeedsASolver, flags));
    EXPECT_EQ(outcome.status, status) << flags;
    EXPECT_THAT(outcome.out + outcome.err, HasSubstr(message));
  }
}

TEST_F(SolverFlag, BelievesNoRefusalOfASolverInTrouble) {
  for (const auto& [script, status] : {std::pair{"echo unsat; exit 139", 4},
                                       {"echo '(error \"out of memory\")'; echo unsat; exit 1", 4},
                                       {"echo unsupported; echo error; echo unsupported; echo unsat", 4},
                                       {"echo s UNSATISFIABLE; echo s SATISFIABLE", 4},
                                       {"echo sat; echo unsat", 4},
                                       {"echo unknown; echo unsat", 4},
                                       {"echo s UNSATISFIABLE; echo UNSAT; exit 20", 1},
                                       {"echo unsupported; echo unsat; echo '(error \"no model\")'; exit 1", 1}}) {
    write("solver", script);
    EXPECT_EQ(run("snug fit --sheet 4x2 --item 2x2x2 --solver 'sh solver {cnf}'").status, status) << script;
  }
}

TEST_F(SolverFlag, KeepsTheBestLayoutAtAnInterruptAndLeavesNothingBehind) {
  // The lock is free again only when the solver's own child is gone.
  write("slow", R"(if [ ! -f asked ]; then touch asked; exec cadical "$1"; fi
    flock lock sh -c "kill -INT $PPID; sleep 600" & wait)");
  const Outcome outcome = run(
      fmt::format("mkdir tmp; TMPDIR=$PWD/tmp snug pack {} --time 600 --solver 'sh slow {{cnf}}' && flock -w 100 lock "
                  "rmdir tmp",
                  kNeedsASolver));
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("4 items on"), HasSubstr("Interrupted")));
}

}  // namespace
}  // namespace snug::lab
