#include <gmock/gmock.h>

#include "encodings/rectangles/encoding.hpp"
#include "encodings/rectangles/prover.hpp"
#include "engine/solve/exchange.hpp"
#include "instances/model/folding.hpp"
#include "support/brute_force.hpp"
#include "support/jobs.hpp"
#include "support/scratch.hpp"

namespace snug {
namespace {

constexpr std::array kQuestions{Command::Pack, Command::Fit, Command::Fill};
constexpr std::array kSoundSwitches{"patterns",   "equal_items",    "mirror",
                                    "nest_order", "drop_relations", "absent_at_origin"};

class EveryEncoding : public testing::TestWithParam<std::string> {
 protected:
  static Result solve_with(const Job& job, Command command, Settings::Values settings,
                           const char* method = "smt-basic") {
    Options options = with_effort(60'000, method, std::move(settings));
    options.encoding = GetParam();
    options.explain = false;
    return solve(job, command, options);
  }

  static Settings::Values switches(int bits) {
    Settings::Values settings;
    for (int i = 0; i < size_of(kSoundSwitches); ++i) settings[kSoundSwitches[i]] = (bits >> i) % 2 == 1 ? "on" : "off";
    return settings;
  }
};

// Z3 is asked directly, so that no bound answers for it: the optimum must be possible, and one better must not.
TEST_P(EveryEncoding, AgreesWithBruteForceUnderEverySettingOfItsSoundSwitches) {
  for (const int seed : seeds(64 * 3)) {
    Random random(seed);
    const Command command = kQuestions[seed % 3];
    const Job job = tiny_job(random, command);
    SCOPED_TRACE(text_of(job));
    const Count truth = brute_force(job, command);
    const Folding folding(job, command);
    const snug::Setup setup{Settings(encoding_parameters(), switches(seed % 64)), ""};
    Cost optimum = command == Command::Fill ? Incumbent(folding.problem()).bound() : 0;
    while (command != Command::Fit && folding.objective(optimum) != Decimal::whole(truth)) ++optimum;
    Prover prover(folding.problem(), optimum + seed % 4, find_encoding(GetParam()), setup);
    Budget budget;
    if (command != Command::Fit) {
      EXPECT_EQ(prover.ask(optimum - 1, budget).verdict, Verdict::CannotFit) << seed;
    }
    EXPECT_EQ(prover.ask(optimum, budget).verdict,
              command == Command::Fit && truth == 0 ? Verdict::CannotFit : Verdict::Fits)
        << seed;
  }
}

TEST_P(EveryEncoding, ProvesTheOptimumInEveryMode) {
  for (const int seed : seeds(36)) {
    Random random(seed + 1000);
    const Command command = kQuestions[seed % 3];
    const Job job = tiny_job(random, command);
    const char* method = command != Command::Pack && seed % 2 == 0 ? "smt-coverage" : "smt-basic";
    const Result result = solve_with(job, command, {{"search", seed % 4 == 1 ? "optimiser" : "binary"}}, method);
    EXPECT_EQ(proved_answer(result), brute_force(job, command)) << seed << text_of(job);
  }
}

TEST_P(EveryEncoding, NeverRefusesAJobCutFromALayout) {
  for (const int seed : seeds(64)) {
    Random random(seed);
    const Job job = planted_job(random, 8, 7);
    EXPECT_TRUE(solve_with(job, Command::Fit, switches(seed % 64)).has_layout()) << seed << text_of(job);
  }
}

TEST_P(EveryEncoding, ProvesNothingFromARestrictedFormAndTakesNoLayoutFromARelaxedOne) {
  const Job must_turn = job_of(
      R"({"media": [{"kind": "sheet", "width": 5, "height": 3}], "items": [{"width": 3, "height": 2}, {"width": 3, "height": 3}]})");
  EXPECT_TRUE(solve_with(must_turn, Command::Fit, {}).has_layout());
  EXPECT_TRUE(solve_with(must_turn, Command::Fit, {{"touching", "corner"}}).has_layout());
  for (const char* part : {"rotation", "bounds", "non_overlap"}) {
    EXPECT_EQ(solve_with(must_turn, Command::Fit, {{part, "off"}}).status, Status::Unknown) << part;
  }
  const Job too_many = job_of(
      R"({"media": [{"kind": "sheet", "width": 7, "height": 7}], "items": [{"width": 3, "height": 3, "quantity": 4}, {"width": 2, "height": 2}]})");
  EXPECT_EQ(solve_with(too_many, Command::Fit, {}).status, Status::Infeasible);
  EXPECT_EQ(solve_with(too_many, Command::Fit, {{"touching", "side"}}).status, Status::Unknown);
  EXPECT_EQ(solve_with(too_many, Command::Fill, {{"presence", "off"}}).status, Status::Feasible);
}

TEST_P(EveryEncoding, GetsTheSameAnswersFromOutsideSolvers) {
  const Scratch scratch;
  const bool boolean = find_encoding(GetParam()).theory == Theory::None;
  for (const int seed : seeds(9)) {
    Random random(seed + 2000);
    const Command command = kQuestions[seed % 3];
    const Job job = tiny_job(random, command);
    const Count truth = brute_force(job, command);
    for (const int better : {0, 1}) {
      Query query{command, {}, GetParam()};
      if (command != Command::Fit)
        query.limit = Decimal::whole(command == Command::Fill ? truth + better : truth - better);
      scratch.write("f.smt2", encode(job, query, FormulaFormat::SmtLib));
      if (boolean) scratch.write("f.cnf", encode(job, query, FormulaFormat::Dimacs));
      for (const char* solver : {"z3 f.smt2", "cvc5 f.smt2", boolean ? "cadical f.cnf" : "z3 -smt2 f.smt2"}) {
        EXPECT_EQ(decode(job, query, scratch.run(solver).out).has_layout(),
                  command == Command::Fit ? truth == 1 : better == 0)
            << solver << seed << text_of(job);
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Encodings, EveryEncoding, testing::Values("order", "difference", "lia", "bitvector", "grid"),
                         [](const auto& encoding) { return encoding.param; });

TEST(Decode, RefusesWhatIsNoModel) {
  const Job job = job_of(
      R"({"media": [{"kind": "sheet", "width": 4, "height": 2}], "items": [{"width": 2, "height": 2, "quantity": 2}]})");
  EXPECT_THAT(refusal([&] { decode(job, {}, "s SATISFIABLE\nv 1 0\n"); }),
              testing::HasSubstr("no model of the formula"));
  EXPECT_EQ(decode(job, {}, "s UNSATISFIABLE\n").status, Status::Unknown);
}

TEST(ChoiceOfEncoding, FollowsTheSizeOfTheFormula) {
  Random random(1);
  const snug::Setup setup{Settings(encoding_parameters()), ""};
  const auto chosen = [&](const Job& job) { return choose_encoding(Folding(job, Command::Fit).problem(), 0, setup); };
  EXPECT_EQ(chosen(planted_job(random, 20, 20))->name, "order");
  EXPECT_EQ(chosen(planted_job(random, 1'000'000, 30))->name, "difference");
  EXPECT_EQ(chosen(planted_job(random, 1'000'000, 900)), nullptr);
}

}  // namespace
}  // namespace snug
