#include <fmt/format.h>
#include <gmock/gmock.h>

#include <filesystem>
#include <set>

#include "engine/lab/rows/row_file.hpp"
#include "support/scratch.hpp"

namespace snug::lab {
namespace {

using testing::AllOf;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::SizeIs;

const char* const kSmall =
    "snug bench --generate 'shop --count 6,9 --seed 1..2' --method skyline-sa,ga-all --seed 1..2 --effort 3 ";

class Bench : public testing::Test, protected Scratch {
 protected:
  [[nodiscard]] std::vector<Row> rows(const std::string& name = "bench.jsonl") const {
    std::vector<Row> all;
    EXPECT_EQ(read_rows(path(name), all), 0);
    return all;
  }

  /// Sorted, and without what was measured.
  [[nodiscard]] std::multiset<std::string> untimed(const std::string& name) const {
    std::multiset<std::string> lines;
    for (Row& row : rows(name)) {
      row.measured = {};
      lines.insert(row_json(row));
    }
    return lines;
  }

  [[nodiscard]] std::vector<std::string_view> statuses() const {
    std::vector<std::string_view> names;
    for (const Row& row : rows()) names.push_back(outcome_name(row.outcome));
    return names;
  }
};

TEST_F(Bench, ARowHoldsWhatThePlainCommandGives) {
  ASSERT_EQ(run("snug generate shop --count 12 -o job.json && snug bench job.json --method skyline-sa --set steps=300 "
                "--seed 7 --effort 50")
                .status,
            0);
  const Json plain =
      Json::parse(run("snug pack job.json --method skyline-sa --set steps=300 --seed 7 --effort 50 --json").out);
  const Row row = rows().at(0);
  EXPECT_EQ(row.instance, "job");
  EXPECT_EQ(row.items, 12);
  EXPECT_EQ(row.value, plain.at("objective").at("value").number());
  EXPECT_EQ(row.bound, plain.at("objective").at("bound").number());
  EXPECT_EQ(row.found_by, plain.at("found_by").text());
  EXPECT_EQ(row.bound_by, plain.at("bound_by").text());
  EXPECT_EQ(row.trace.back(), row.value.value_or(Decimal()).to_double());
  EXPECT_THAT(row.readings, testing::Contains(testing::Pair("step", 200)));
  EXPECT_EQ(row.variant->parameters.at("cooling"), "lundy-mees");
  EXPECT_GT(row.measured.peak_mb, 0);
  EXPECT_THAT(run("snug --version").out, AllOf(HasSubstr(row.variant->version), HasSubstr(row.variant->z3)));
}

TEST_F(Bench, KilledHalfWayAndResumedItGivesThePlainRows) {
  // The solver signals the harness in the middle of its fifth run, whatever the machine's speed.
  write("solver", R"(echo >>calls
    if [ -f signal ] && [ $(wc -l <calls) = 5 ]; then kill -$(cat signal) $(cat harness); exec sleep 600; fi
    exec snug pack "$1" --method greedy --json)");
  const std::string command = std::string(kSmall) + "--solver 'sh solver {job}' --time 600 --rows ";
  write("start", "echo $$ >harness; exec " + command + "$1");
  ASSERT_EQ(run(command + "plain.jsonl").status, 0);
  ASSERT_THAT(rows("plain.jsonl"), SizeIs(24));
  for (const std::string signal : {"KILL", "INT", "TERM"}) {
    write("signal", signal);
    write("calls", "");
    EXPECT_EQ(run("mkdir -p tmp; TMPDIR=$PWD/tmp sh start " + signal + ".jsonl; exit $?").status,
              signal == "KILL" ? 137 : 3);
    EXPECT_THAT(rows(signal + ".jsonl"), SizeIs(14));
    EXPECT_THAT(run(command + signal + ".jsonl").err, HasSubstr("of which 14 are in"));
    EXPECT_EQ(untimed(signal + ".jsonl"), untimed("plain.jsonl")) << signal;
  }
}

TEST_F(Bench, ResumesFromAFileCutAtAnyPlace) {
  ASSERT_EQ(run(std::string(kSmall) + "--rows plain.jsonl").status, 0);
  const std::string whole = read("plain.jsonl");
  const std::size_t end = whole.rfind('\n', whole.size() - 2);
  for (const std::string& text :
       {whole.substr(0, end), whole.substr(0, end + 4), whole.substr(0, end + 300), whole.substr(0, whole.size() - 2),
        whole.substr(0, end + 50) + std::string(99, '\0')}) {
    write("bench.jsonl", text);
    EXPECT_EQ(run(kSmall).status, 0);
    EXPECT_EQ(untimed("bench.jsonl"), untimed("plain.jsonl")) << text.size();
  }
}

TEST_F(Bench, SharesAndTwoWritersMergeIntoThePlainRows) {
  ASSERT_EQ(run(std::string(kSmall) + "--rows plain.jsonl").status, 0);
  ASSERT_EQ(
      run(fmt::format("for i in 1 2 3; do {0} --shard $i/3 || exit; done; {0} & {0} --jobs 3; wait", kSmall)).status,
      0);
  EXPECT_THAT(rows("bench-1-of-3.jsonl"), SizeIs(6));
  EXPECT_THAT(rows("bench-3-of-3.jsonl"), SizeIs(5));
  EXPECT_EQ(run("cat bench-?-of-3.jsonl >shares.jsonl; snug bench --report bench*.jsonl -o merged.jsonl").status, 0);
  EXPECT_EQ(untimed("shares.jsonl"), untimed("plain.jsonl"));
  EXPECT_EQ(untimed("merged.jsonl"), untimed("plain.jsonl"));
  const Outcome partial = run(std::string(kSmall) + "--report --rows bench-1-of-3.jsonl");
  EXPECT_EQ(partial.status, 3);
  EXPECT_THAT(partial.err, HasSubstr("lacks 10 runs"));
}

TEST_F(Bench, AChangedExperimentRunsOnlyWhatIsNew) {
  write("list.csv", "width,height\n3,4\n5,6\n");
  ASSERT_EQ(run("snug bench list.csv --roll 10 --method bf,ch").status, 0);
  const Outcome wider = run("snug bench list.csv --roll 10 --method ich,ch --set order=height");
  EXPECT_THAT(wider.err, AllOf(HasSubstr("of which 1 are in"), HasSubstr("1 row of other runs")));
  EXPECT_THAT(wider.out, Not(HasSubstr("bf")));
  write("list.csv", "width,height\n3,4\n5,7\n");
  EXPECT_THAT(run("snug bench list.csv --roll 10 --method ch").err, Not(HasSubstr("already")));
  EXPECT_THAT(rows(), SizeIs(4));
}

TEST_F(Bench, SpansTheGridAndNamesVariantsByWhatDiffers) {
  ASSERT_EQ(run("snug bench --generate 'squares --count 3' --method smt-basic,greedy --encoding order,lia "
                "--set mirror+equal_items=on,off --question fit -o t.csv")
                .status,
            0);
  EXPECT_EQ(run("cut -d, -f1 t.csv").out,
            "variant\nsmt-basic order mirror+equal_items=on\nsmt-basic order mirror+equal_items=off\n"
            "smt-basic lia mirror+equal_items=on\nsmt-basic lia mirror+equal_items=off\ngreedy\n");
  EXPECT_EQ(rows().at(1).variant->parameters.at("equal_items"), "off");
}

TEST_F(Bench, ReadsAnExperimentFileWithFoldersAndSetsBesideIt) {
  ASSERT_EQ(run("mkdir -p e/jobs/deep; cp $examples/cabinet.json e/jobs/deep; echo text >e/jobs/README").status, 0);
  const std::string job =
      R"("job": {"media": [{"kind": "sheet", "width": 4, "height": 4}], "items": [{"width": 3, "height": 2}]})";
  write(
      "e/set.jsonl",
      fmt::format(R"({{"name": "a", "command": "fit", {0}}}{1}{{"name": "b", "command": "fill", {0}}}{1})", job, '\n'));
  write("e/study.json", R"({"format": "snug-experiment/1", "instances": ["jobs", "set.jsonl"], "seed": [1, 2], "gap": 1,
    "grid": [{"name": "quick", "method": "greedy"}, {"method": "bf", "set": {"order": ["width", "height"]}}]})");
  const Outcome outcome = run("snug bench e/study.json --seed 5");
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("3 variants and 1 seed: 9 runs"), HasSubstr("quick"))) << outcome.err;
  std::set<std::string> seen;
  for (const Row& row : rows("study.jsonl"))
    seen.insert(fmt::format("{} {} {}", row.instance, name_of(row.question), row.seed));
  EXPECT_THAT(seen, ElementsAre("a fit 5", "b fill 5", "deep/cabinet pack 5"));
  EXPECT_THAT(run("snug bench e/study.json e/set.jsonl --only 'b*' --method ch --dry-run").err,
              HasSubstr("1 instance × 1 variant × 2 seeds"));
}

TEST_F(Bench, DoesNotTakeItsOwnFilesForInstances) {
  ASSERT_EQ(run("mkdir e; cp $examples/cabinet.json e").status, 0);
  write("e/study.json", R"({"format": "snug-experiment/1", "instances": ".", "method": "greedy"})");
  EXPECT_THAT(run("cd e; snug bench study.json -o out/ && snug bench study.json").err, HasSubstr("1 run, of which 1"));
  EXPECT_EQ(run("snug generate squares | snug bench /dev/stdin --method greedy").status, 0);
}

TEST_F(Bench, EveryShippedExperimentIsSound) {
  int count = 0;
  for (const auto& file : std::filesystem::directory_iterator(source_path("instances/experiments"))) {
    const std::string command = fmt::format("snug bench --dry-run '{}'", file.path().string());
    Outcome outcome = run(command);
    if (outcome.err.find("no instances") != std::string::npos) outcome = run(command + " $examples/cabinet.json");
    EXPECT_EQ(outcome.status, 0) << file.path() << outcome.err;
    ++count;
  }
  EXPECT_GE(count, 11);
}

TEST_F(Bench, RefusesMistakesBeforeAnyRun) {
  write("notes.jsonl", "my notes");
  write("typo.json", R"({"format": "snug-experiment/1", "grid": [{"methd": "bf"}]})");
  for (const auto& [flags, message] : {std::pair{"--method bff", "did you mean \"bf\""},
                                       {"--method bf --set population=5", "none of the methods has"},
                                       {"--method bf --encoding lia", "none of the methods takes"},
                                       {"--method ga-all --set population=5,1", "from 2 to"},
                                       {"--encoding order,lia --set z3.sat.restart=luby", "lia takes the parameters"},
                                       {"--seed 5..1", "empty"},
                                       {"--seed 1..99999999999", "at most"},
                                       {"--shard 5/4", "from 1 to 4"},
                                       {"--generate 'shop --cont 3'", "--generate 'shop --cont 3'"},
                                       {"--solver cadical", "{cnf}"},
                                       {"--solver 'cadical {cfn}'", "placeholder"},
                                       {"--solver 'no-such-solver {cnf}'", "no program"},
                                       {"--solver 'cadical {cnf}' --encoding lia", "use {smt2}"},
                                       {"--baseline nobody", "no variant"},
                                       {"-o plot.svg", "cactus.svg"},
                                       {"--rows notes.jsonl", "notes.jsonl: line 1"},
                                       {"typo.json", "typo.json: grid[0]: there is no field \"methd\""}}) {
    const Outcome outcome = run(std::string("snug bench --generate squares ") + flags);
    EXPECT_EQ(outcome.status, 2) << flags;
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
  EXPECT_FALSE(std::filesystem::exists(path("bench.jsonl")));
  EXPECT_EQ(read("notes.jsonl"), "my notes");
}

TEST_F(Bench, ARunThatFailsIsOneBadRow) {
  write("crash", "echo the end >&2; kill -SEGV $$");
  const Outcome outcome = run(
      "snug bench --generate 'shop --count 5' --method deck-ga,greedy --solver 'sh crash {job}' --solver 'echo {job}' "
      "--solver 'false {cnf}' --solver 'tail /dev/zero {job}' --memory 100");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(statuses(),
              ElementsAre("refused", testing::AnyOf("feasible", "optimal"), "crashed", "crashed", "crashed", "memory"));
  EXPECT_THAT(outcome.out, HasSubstr("Segmentation fault: the end"));
}

TEST_F(Bench, TheCapsEndARunAndAllThatItStarted) {
  // The lock is free again only when the solver's own child is gone.
  write("hang", "flock lock sleep 600 & wait");
  EXPECT_EQ(run("snug bench --generate squares --solver 'sh hang {job}' --time 0.01 && flock -w 100 lock true").status,
            0);
  EXPECT_EQ(run("snug bench --generate squares --method greedy --memory 1").status, 0);
  EXPECT_THAT(statuses(), ElementsAre("timeout", "memory"));
}

TEST_F(Bench, OutsideSolversAgreeWithSnug) {
  for (const std::string question :
       {"--question pack --roll 8", "--question pack", "--question fill", "--question fit"}) {
    const Outcome outcome = run(
        "rm -f bench.jsonl; snug bench --generate 'squares --count 5 --sheet 8x7' --method auto --time 600 --solver "
        "'cadical {cnf}' --solver 'z3 {smt2}' --solver 'snug {question} {job} --seed {seed} -o {result}' " +
        question);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    const std::vector<Row> all = rows();
    ASSERT_THAT(all, SizeIs(4));
    EXPECT_THAT(statuses(), Each(question.ends_with("fit") ? "infeasible" : "optimal")) << question << outcome.out;
    EXPECT_THAT(all, Each(testing::Field(&Row::value, all.front().value))) << question;
  }
}

TEST_F(Bench, AnOutsideSolversTimeIsCountedWhereverItIsSpent) {
  // Both spend 0.2 s of CPU, the second in a child that nobody waits for.
  write("burn", R"(spent() { echo $((${14} + ${15} + ${16} + ${17})); }
    until [ $(spent $(cat /proc/$$/stat)) -ge 20 ]; do :; done)");
  write("list.csv", "width,height,quantity\n2,2,2\n");
  write("slow", R"(sh burn; exec cadical "$1")");
  write("stray", R"(mkfifo done; (sh burn; echo >done; sleep 600) & read line <done; snug pack "$1" --json)");
  ASSERT_EQ(run("snug bench list.csv --roll 4 --solver 'sh slow {cnf}' --solver 'sh stray {job}'").status, 0);
  const std::vector<Row> all = rows();
  ASSERT_THAT(all, SizeIs(2));
  EXPECT_GE(all[0].measured.trace_seconds.at(0), 0.19);
  EXPECT_LE(all[0].measured.trace_seconds.back(), all[0].measured.cpu_seconds);
  EXPECT_GE(all[1].measured.cpu_seconds, 0.19);
}

TEST_F(Bench, ARestrictedFormulasRefusalIsNoBound) {
  write("list.csv", "width,height\n1,4\n1,3\n");
  EXPECT_EQ(run("snug bench list.csv --roll 4 --method auto --solver 'cadical {cnf}' --set rotation=off").status, 0);
  EXPECT_FALSE(rows().at(1).outcome == lab::Outcome::Infeasible);
  EXPECT_LE(rows().at(1).bound, Decimal::whole(2));
}

TEST_F(Bench, WrongAnswersFailTheExperimentLoudly) {
  write("list.csv", "width,height,quantity\n2,2,2\n");
  write("overlap", R"(snug pack $1 --json | sed 's/"x": 2/"x": 1/')");
  write("boast", "snug pack $1 --roll 2 --json | grep -v coverage");
  write("deny", "echo unsat");
  for (const auto& [flags, message] :
       {std::pair{"--roll 4 --solver 'sh overlap {job}'", "overlap"},
        {"--roll 4 --solver 'sh boast {job}'", "claims the bound 4, but (auto, seed 1) has a valid layout of 2"},
        {"--sheet 4x2 --question fit --solver 'sh deny {smt2}'", "says that there is no layout"}}) {
    const Outcome outcome = run(std::string("rm -f bench.jsonl; snug bench list.csv --method auto -o r.html ") + flags);
    EXPECT_EQ(outcome.status, 1) << flags;
    EXPECT_THAT(outcome.err, AllOf(HasSubstr("CONTRADICTION"), HasSubstr(message)));
    EXPECT_THAT(read("r.html"), HasSubstr("Contradiction"));
    EXPECT_EQ(run("snug bench --report bench.jsonl").status, 1);
  }
}

TEST_F(Bench, NamesAndPathsMeanNothingToASolversShell) {
  write("a $(b); c.csv", "width,height\n2,2\n");
  EXPECT_EQ(run(R"(mkdir 'my $tmp'; TMPDIR=$PWD/'my $tmp' snug bench a*.csv --roll 4 \
                   --solver 'sh -c "snug pack {job} --json"')")
                .status,
            0);
  EXPECT_THAT(statuses(), ElementsAre("optimal"));
  EXPECT_EQ(rows().at(0).instance, "a $(b); c");
}

}  // namespace
}  // namespace snug::lab
