#include <gmock/gmock.h>

#include "encodings/rectangles/projection.hpp"
#include "instances/model/folding.hpp"
#include "support/brute_force.hpp"
#include "support/cutting.hpp"
#include "support/jobs.hpp"

namespace snug {
namespace {

constexpr std::array kLemmaSwitches{"area_lemma", "capacity_lemma", "waste_lemma", "scale_lemma"};
constexpr std::array kLemmaQuestions{Command::Pack, Command::Fit, Command::Fill};
constexpr int kAllLemmas = 15;

/// Each bit of `lemmas` is one switch.
snug::Setup with_lemmas(int lemmas, Settings::Values settings = {}) {
  for (int i = 0; i < size_of(kLemmaSwitches); ++i) settings[kLemmaSwitches[i]] = (lemmas >> i) % 2 == 1 ? "on" : "off";
  return {Settings(encoding_parameters(), settings), ""};
}

/// A relaxed form gives up where it has a model.
Verdict verdict_of(const Problem& problem, Cost limit, const snug::Setup& setup, const char* encoding = "order") {
  Budget budget;
  return Prover(problem, limit, find_encoding(encoding), setup).ask(limit, budget).verdict;
}

Cost cost_of_objective(const Folding& folding, Count objective) {
  Cost cost = Incumbent(folding.problem()).bound();
  while (folding.problem().goal != Goal::Fit && folding.objective(cost) != Decimal::whole(objective)) ++cost;
  return cost;
}

Problem fit_of(Size frame, std::vector<Kind> kinds) {
  Problem problem;
  problem.kinds = std::move(kinds);
  return as_fit(problem, frame).value();
}

// Where items may overlap, every line gets its lemmas, and nothing else can refuse.
TEST(Lemmas, AgreeWithBruteForceAloneAndTogether) {
  for (const int seed : seeds(16 * 3 * 2)) {
    Random random(seed + 7000);
    const Command command = kLemmaQuestions[seed % 3];
    const Job job = tiny_job(random, command);
    SCOPED_TRACE(std::to_string(seed) + text_of(job));
    const Count truth = brute_force(job, command);
    const Folding folding(job, command);
    const Problem& problem = folding.problem();
    const Cost optimum = cost_of_objective(folding, truth);
    const bool fits = command != Command::Fit || truth == 1;
    EXPECT_EQ(verdict_of(problem, optimum, with_lemmas(seed % 16)), fits ? Verdict::Fits : Verdict::CannotFit);
    if (!fits) continue;
    EXPECT_EQ(verdict_of(problem, optimum, with_lemmas(seed % 16, {{"non_overlap", "off"}})), Verdict::GaveUp);
  }
}

TEST(Lemmas, NeverExcludeTheOptimumUnderConstraints) {
  for (const int seed : seeds(48)) {
    Random random(seed + 8000);
    const Command command = kLemmaQuestions[seed % 3];
    const Job job = constrained_job(random, command, Constraint::Mixture);
    const std::optional<Count> truth = constrained_brute_force(job, command);
    if (!truth) continue;
    const Result relaxed = solve(job, command, with_effort(5000, "smt-basic", {{"non_overlap", "off"}}));
    EXPECT_NE(relaxed.status, Status::Infeasible) << seed << text_of(job);
    const Decimal best = Decimal::whole(*truth);
    const Decimal bound = relaxed.bound.value_or(best);
    EXPECT_TRUE(command == Command::Fill ? bound >= best : bound <= best) << seed << text_of(job);
  }
}

TEST(Lemmas, NeverExcludeAPlantedLayout) {
  for (const int seed : seeds(48)) {
    Random random(seed + 9000);
    const Job job = planted_job(random, 12, 9);
    const Folding folding(job, Command::Fit);
    EXPECT_EQ(verdict_of(folding.problem(), 0, with_lemmas(seed % 16)), Verdict::Fits) << seed << text_of(job);
  }
}

TEST(Lemmas, EachRefutesWhatIsOpenWithoutIt) {
  const auto refutes = [](const Problem& problem, int lemmas) {
    return verdict_of(problem, 0, with_lemmas(lemmas, {{"non_overlap", "off"}})) == Verdict::CannotFit;
  };
  const Problem too_much_area = fit_of({4, 4}, {{{{2, 2}}, 5}});
  EXPECT_FALSE(refutes(too_much_area, 0));
  EXPECT_TRUE(refutes(too_much_area, 1));
  // Both cross the middle row and the middle column.
  const Problem crossing = fit_of({5, 5}, {{{{5, 1}}}, {{{1, 5}}}});
  EXPECT_FALSE(refutes(crossing, 1));
  EXPECT_TRUE(refutes(crossing, 2));
  // Nothing may be wasted, and only one row can be filled.
  const Problem ragged = fit_of({5, 3}, {{{{3, 1}}, 3}, {{{4, 1}}}, {{{2, 1}}}});
  EXPECT_FALSE(refutes(ragged, 1));
  EXPECT_TRUE(refutes(ragged, 4));
  // No two lie side by side or above each other, which only the scales tell the area.
  const Problem over_half = fit_of({10, 10}, {{{{6, 6}}, 2}, {{{4, 4}}}});
  EXPECT_FALSE(refutes(over_half, 1));
  EXPECT_TRUE(refutes(over_half, 1 + 8));
}

TEST(Lemmas, AreOffInTheBaselineUnlessAskedFor) {
  const Settings defaults(encoding_parameters());
  const Switches baseline = read_switches(defaults, find_encoding("lia"));
  EXPECT_FALSE(baseline.area || baseline.capacity || baseline.waste || baseline.scales);
  const Switches order = read_switches(defaults, find_encoding("order"));
  EXPECT_TRUE(order.area && order.capacity && order.waste && order.scales);
  Random random(3);
  const Folding folding(planted_job(random, 6, 4), Command::Fit);
  EXPECT_EQ(verdict_of(folding.problem(), 0, with_lemmas(kAllLemmas), "lia"), Verdict::Fits);
}

TEST(Lemmas, RoundHugeWeightsToTheSafeSide) {
  constexpr Length kStep = 1'000'000'007;
  const Problem exact = fit_of({3 * kStep, 2 * kStep + 1}, {{{{kStep, 2 * kStep + 1}, {2 * kStep + 1, kStep}}},
                                                            {{{2 * kStep, kStep}, {kStep, 2 * kStep}}},
                                                            {{{2 * kStep, kStep + 1}}}});
  for (const char* encoding : {"order", "difference"})
    EXPECT_EQ(verdict_of(exact, 0, with_lemmas(kAllLemmas), encoding), Verdict::Fits) << encoding;
}

TEST(Projection, AgreesWithBruteForceAlongEitherAxis) {
  int searched = 0;
  for (const int seed : seeds(80)) {
    Random random(seed + 10'000);
    const Command command = seed % 4 < 2 ? Command::Pack : Command::Fit;
    const Job job = tiny_job(random, command);
    const Count truth = brute_force(job, command);
    const Folding folding(job, command);
    const Cost optimum = cost_of_objective(folding, truth);
    const Cost limit = command == Command::Fit ? 0 : optimum + 2;
    const Axis axis = seed % 2 == 0 ? Axis::X : Axis::Y;
    if (!suits_projection(with_lemmas(kAllLemmas), folding.problem(), limit, axis)) continue;
    Incumbent best(folding.problem());
    Budget budget;
    search_by_projection(with_lemmas(kAllLemmas), axis, limit, best, budget);
    const Cost expected = command == Command::Fit && truth == 0 ? kImpossible : optimum;
    EXPECT_LE(best.bound(), expected) << seed << text_of(job);
    EXPECT_GE(best.cost(), expected) << seed << text_of(job);
    searched += best.solved() ? 1 : 0;
  }
  EXPECT_GE(searched, seed_count(30));
}

TEST(Projection, StaysOutOfFormsThatItCannotServe) {
  const Folding folding(
      job_of(R"({"media": [{"kind": "roll", "width": 10}], "items": [{"width": 3, "height": 7, "quantity": 4}]})"),
      Command::Pack);
  const auto suits = [&](const Settings::Values& changes) {
    return suits_projection({Settings(encoding_parameters(), changes)}, folding.problem(), 14, Axis::Y);
  };
  EXPECT_TRUE(suits({}));
  for (const char* name : {"rotation", "presence", "bounds", "non_overlap", "patterns"})
    EXPECT_FALSE(suits({{name, "off"}})) << name;
  EXPECT_FALSE(suits({{"touching", "side"}}));
}

TEST(Projection, LeavesSmtBasicItsFirstLayout) {
  Random random(1);
  Job job = job_of(R"({"media": [{"kind": "roll", "width": 100}], "items": [{"width": 30, "height": 30}]})");
  for (int item = 0; item < 13; ++item)
    job.items.push_back(item_of(fmt::format("p{}", item), random.between(15, 55), random.between(15, 55)));
  const Result alone = solve(job, Command::Pack, with_effort(500, "smt-basic", {{"projection", "off"}}));
  ASSERT_TRUE(alone.has_layout());
  EXPECT_TRUE(solve(job, Command::Pack, with_effort(700, "smt-basic")).has_layout());
}

TEST(Projection, NeverRefusesAPlantedLayout) {
  for (const int seed : seeds(20)) {
    Random random(seed + 11'000);
    const Job job = planted_job(random, 14, 10);
    const Folding folding(job, Command::Fit);
    Incumbent best(folding.problem());
    Budget budget;
    search_by_projection(with_lemmas(kAllLemmas), seed % 2 == 0 ? Axis::X : Axis::Y, 0, best, budget);
    EXPECT_EQ(best.bound(), 0) << seed << text_of(job);
  }
}

}  // namespace
}  // namespace snug
