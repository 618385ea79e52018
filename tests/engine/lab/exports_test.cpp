#include <fmt/format.h>
#include <gmock/gmock.h>

#include <regex>

#include "engine/solve/exchange.hpp"
#include "instances/job/words.hpp"
#include "support/cutting.hpp"
#include "support/jobs.hpp"
#include "support/rules.hpp"
#include "support/scratch.hpp"

namespace snug {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

constexpr std::array kExportedCommands{Command::Pack, Command::Fill, Command::Fit};

struct Optimiser {
  const char *name, *extension, *command;
  int seeds;
  const char* objective;  // finds the objective's value in what it prints

  friend std::ostream& operator<<(std::ostream& out, const Optimiser& optimiser) { return out << optimiser.name; }
};

/// The last number that `pattern` finds.
std::optional<Decimal> last_match(const std::string& text, const std::string& pattern, int group = 1) {
  std::optional<Decimal> found;
  const std::regex expression(pattern);
  for (const std::string_view line : split(text, '\n')) {
    std::match_results<std::string_view::const_iterator> match;
    if (line.size() < 200 && std::regex_search(line.begin(), line.end(), match, expression))
      found = Decimal::parse(replaced(replaced(match[group], " ", ""), "+", ""));
  }
  return found;
}

class Optimisers : public testing::TestWithParam<Optimiser>, protected Scratch {
 protected:
  void expect_optimum(const Job& job, Command command, std::optional<Count> truth) const {
    SCOPED_TRACE(fmt::format("{} {}", name_of(command), text_of(job)));
    const Query query{command};
    std::string model;
    const std::string refused = refusal([&] { model = encode(job, query, formula_format(GetParam().extension)); });
    if (!refused.empty()) {
      // An item fits nowhere.
      EXPECT_EQ(truth.value_or(0), 0) << refused;
      EXPECT_TRUE(!truth || command == Command::Fill) << refused;
      return;
    }
    const std::string file = std::string("model") + GetParam().extension;
    write(file, model);
    const Outcome outcome = run(fmt::format("{} {}", GetParam().command, file));
    const Result result = decode(job, query, outcome.out);
    ASSERT_EQ(result.has_layout(), truth.has_value()) << outcome.out << outcome.err;
    EXPECT_TRUE(truth || result.reason.find("has no model") != std::string::npos) << outcome.out << outcome.err;
    if (!truth || command == Command::Fit) return;
    EXPECT_EQ(result.value, Decimal::whole(*truth));
    if (*truth == 0) return;
    // The head of the file says what the solver's objective stands for.
    const char* const scale = R"( is (\S+) (. \S+) \* objective)";
    const Decimal objective = last_match(outcome.out, GetParam().objective).value();
    EXPECT_EQ(last_match(model, scale).value() + last_match(model, scale, 2).value() * objective, result.value);
  }
};

TEST_P(Optimisers, FindWhatBruteForceDoes) {
  constexpr std::array kConstraints{Constraint::Minimums,  Constraint::Media, Constraint::Mixture, Constraint::Defects,
                                    Constraint::Materials, Constraint::Pins,  Constraint::Media};
  for (const int seed : seeds(GetParam().seeds)) {
    Random random(seed + 7100);
    const Command command = kExportedCommands[(seed - 1) % 3];
    Job job = constrained_job(random, command, kConstraints[seed % 7]);
    if (GetParam().extension == std::string(".mzn")) {
      job.guillotine = false;
      job.stages.reset();
    }
    expect_optimum(job, command, constrained_brute_force(job, command));
  }
}

INSTANTIATE_TEST_SUITE_P(
    Exports, Optimisers,
    testing::Values(Optimiser{"Z3OnWcnf", ".wcnf", "z3 -model", 42, R"(^ +(\d+)$)"},
                    Optimiser{"Z3OnOpb", ".opb", "z3 -model", 21, R"(^ +(\d+)$)"},
                    Optimiser{"Sat4jOnWcnf", ".wcnf",
                              "java -XX:TieredStopAtLevel=1 -jar /usr/share/java/org.ow2.sat4j.maxsat.jar", 2,
                              R"(^o (\d+))"},
                    Optimiser{"Sat4jOnOpb", ".opb",
                              "java -XX:TieredStopAtLevel=1 -jar /usr/share/java/org.ow2.sat4j.pb.jar", 3,
                              R"(^o (\d+))"},
                    Optimiser{"MiniZinc", ".mzn", "minizinc --solver gecode -i", 21, R"(^objective = (\d+))"}),
    testing::PrintToStringParamName());

class Exports : public testing::Test, protected Scratch {};

TEST_F(Exports, KeepToRulesWhenTheyOptimise) {
  for (const int seed : seeds(16)) {
    Random random(seed + 7200);
    const Command command = kExportedCommands[seed / kPlainKinds % 2];
    const Job job = ruled_job(random, command, {static_cast<RuleKind>(seed % kPlainKinds)}, false);
    const auto truth = ruled_brute_force(job, command);
    if (!refusal([&] { write("f.wcnf", encode(job, {command}, FormulaFormat::Wcnf)); }).empty()) {
      EXPECT_EQ(truth.value_or(0), 0) << text_of(job);
      continue;
    }
    EXPECT_EQ(decode(job, {command}, run("z3 -model f.wcnf").out).value,
              truth ? std::optional(Decimal::whole(*truth)) : std::nullopt)
        << text_of(job);
  }
}

TEST_F(Exports, SayEnoughToAddAConstraintByHand) {
  const std::string job = "--sheet 100x50 --margin 5 --gap 2 --item 28x18 --item 58x38 --no-rotate --encoding lia ";
  const std::string head = run("snug encode " + job + "--set mirror=on").out;
  EXPECT_THAT(head, AllOf(HasSubstr("A step is 30 mm along x, and 20 mm along y"), HasSubstr("5 + 30 * x, 5 + 20 * y"),
                          HasSubstr("item2 starts in the left half of its range (mirror)"),
                          HasSubstr("neither restricted nor relaxed")));
  const std::string by_hand = R"( | sed '/check-sat/i (assert (= item2.1.x 1))' | z3 -in | snug decode --model - )";
  EXPECT_EQ(run("snug encode " + job + "--set mirror=on" + by_hand + job + "--set mirror=on").status, 3);
  EXPECT_THAT(run("snug encode " + job).out, HasSubstr("No symmetry is broken"));
  EXPECT_THAT(run("snug encode " + job + by_hand + job + "--json").out, HasSubstr(R"("58x38", "x": 35, "y": 5)"));
  EXPECT_THAT(run("snug encode " + job + "--set bounds=off --set rotation=off").out,
              AllOf(HasSubstr("relaxed form (bounds=off)"), HasSubstr("restricted form (rotation=off)")));
}

TEST_F(Exports, MeasureANestInSingleStepsWithoutPatterns) {
  const std::string job = "--roll 20 --item 10x5 --item 9x7 --no-rotate --limit 12 --set mirror=off ";
  EXPECT_THAT(run("snug encode " + job + "-o f.wcnf && cat f.wcnf").out, HasSubstr("sum of items' heights (patterns)"));
  const std::string model = run("snug encode " + job + "--set patterns=off -o f.wcnf && cat f.wcnf").out;
  EXPECT_THAT(model, HasSubstr("No symmetry is broken"));
  // The higher item is lifted off the edge by hand.
  const std::string lifted = last_match(model, R"(^c (\d+) item2\.1\.y<=0$)").value().text();
  write("f.wcnf", fmt::format("{}13 -{} 0\n", model, lifted));
  EXPECT_EQ(last_match(run("z3 -model f.wcnf").out, R"(^ +(\d+)$)"), Decimal::whole(8));
}

TEST_F(Exports, WarnOfWeightsThatZ3WouldCut) {
  const std::string command = "snug encode --sheet 1000x1000 --question fill -o f.wcnf --item 600x500 --item ";
  EXPECT_THAT(run(command + "333.333x333.333 && cat f.wcnf").out, HasSubstr("more than 32 bits"));
  EXPECT_THAT(run(command + "333x333 && cat f.wcnf").out, AllOf(HasSubstr("p wcnf"), Not(HasSubstr("32 bits"))));
}

TEST_F(Exports, KeepAnIdInItsComment) {
  Job job = job_of(R"({"media": [{"kind": "sheet", "width": 4, "height": 2}], "items": [{"width": 2, "height": 2}]})");
  job.items[0].id = "a\nb\rc";
  for (const std::string& extension : formula_extensions())
    EXPECT_THAT(encode(job, {}, formula_format(extension)), HasSubstr(": \"a b c\"\n")) << extension;
}

TEST_F(Exports, RefuseWhatAFormatCannotSayAndWriteNothing) {
  for (const auto& [flags, message] : {std::pair{"--guillotine -o f.mzn", "cannot keep to guillotine"},
                                       {"--encoding order -o f.mzn", "takes no --encoding"},
                                       {"--set touching=side -o f.mzn", "has only patterns"},
                                       {"--item 1.000001x1.000001 --sheet 9999x9999 -o f.mzn", "too large"},
                                       {"--encoding lia -o f.wcnf", "WCNF takes the Boolean"},
                                       {"--encoding lia -o f.opb", "OPB takes the Boolean"}}) {
    const Outcome outcome = run(fmt::format("snug encode --sheet 9x9 --item 2x3x2 -o f.smt2 {}", flags));
    EXPECT_EQ(outcome.status, 2) << flags;
    EXPECT_THAT(outcome.err, HasSubstr(message));
    EXPECT_EQ(run("ls").out, "");
  }
}

TEST_F(Exports, DecodeDoesNotBlameTheFlagsForASolversSilence) {
  const Job job = job_of(
      R"({"media": [{"kind": "sheet", "width": 4, "height": 2}], "items": [{"width": 2, "height": 2, "quantity": 2}]})");
  for (const auto& [answer, reason] : {std::pair{"unknown\n(error \"line 9: model is not available\")\n", "gave up"},
                                       {"unknown\n(\n(define-fun always () Bool false)\n)\n", "gave up"},
                                       {"timeout\n", "gave up"},
                                       {"c UNKNOWN\nc exit 0\n", "gave up"},
                                       {"s UNKNOWN\nv 1 0\n", "gave up"},
                                       {"=====UNKNOWN=====\n", "gave up"},
                                       {"(error \"out of memory\")\n", "failed with (error \"out of memory\")"},
                                       {"=====ERROR=====\nError: type error\n", "failed with Error: type error"},
                                       {"Killed\n", "ended with Killed"},
                                       {"c parsing\n", "neither a verdict nor a model"},
                                       {"", "neither a verdict nor a model"},
                                       {"sat\n   3\n", "does not print it"},
                                       {"s SATISFIABLE\n", "does not print it"}}) {
    const Result result = decode(job, {}, answer);
    EXPECT_EQ(result.status, Status::Unknown) << answer;
    EXPECT_THAT(result.reason, AllOf(HasSubstr(reason), Not(HasSubstr("flags")))) << answer;
  }
}

TEST_F(Exports, DecodeTakesTheLastWholeSolutionAndChecksIt) {
  const Job job =
      job_of(R"({"media": [{"kind": "roll", "width": 2}], "items": [{"width": 1, "height": 1, "quantity": 2}]})");
  const Query query{Command::Pack, Decimal::whole(2)};
  const std::string tall = "x = [0, 0];\ny = [0, 1];\n----------\n";
  EXPECT_EQ(decode(job, query, tall + "x = [0, 1];\ny = [0,").value, Decimal::whole(2));
  EXPECT_EQ(decode(job, query, tall + "{\"x\" : [0, 1],\n\"y\" : [0, 0]}\n----------\n").value, Decimal::whole(1));
  const Result boast = decode(job, query, tall + "==========\n");
  EXPECT_EQ(boast.status, Status::Feasible);
  EXPECT_THAT(boast.reason, HasSubstr("cannot check"));
  for (const char* wrong : {"x = [0, 0];\ny = [0, 0];\n", "x = [0];\ny = [0];\n", "x = [0, -1];\ny = [0, 9];\n"})
    EXPECT_THAT(refusal([&] { decode(job, query, wrong + std::string("----------\n"), "a.txt"); }),
                HasSubstr("a.txt: this is no layout"));

  write("f.cnf", encode(job, query, FormulaFormat::Dimacs));
  const std::string literals = run("cadical -q f.cnf | grep ^v").out;
  const std::string digits =
      run(R"(cadical -q f.cnf | grep ^v | tr ' ' '\n' | sed -n 's/^[1-9].*/1/p; s/^-.*/0/p')").out;
  EXPECT_TRUE(decode(job, query, "o 1\n" + literals + "o 0\nv -1 2").has_layout());
  EXPECT_TRUE(decode(job, query, "s OPTIMUM FOUND\nv " + replaced(digits, "\n", "")).has_layout());
}

}  // namespace
}  // namespace snug
