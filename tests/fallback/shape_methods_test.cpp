#include <gmock/gmock.h>

#include "engine/solve/methods.hpp"
#include "engine/verify/verify.hpp"
#include "fallback/papers/shapes/dropping.hpp"
#include "hybrid/exact/searches.hpp"
#include "instances/model/shape_folding.hpp"
#include "support/puzzles.hpp"

namespace snug {
namespace {

constexpr std::array kCommands{Command::Pack, Command::Fit, Command::Fill};

std::vector<int> quarter_turns() { return {0, 90, 180, 270}; }

struct Puzzled {
  std::optional<Decimal> value;  // if there is a layout
  bool refused = false;
  Work work = 0;
};

Puzzled by_jigsaw(const Job& job, Command command, Work work = kUnlimited) {
  const ShapeFolding folding(job, command);
  if (!folding.misfits().empty()) return {};
  Incumbent best(*folding.shapes());
  Budget budget(work);
  solve_jigsaw(best, budget);
  if (!best.has_layout()) return {{}, best.bound() >= kImpossible, budget.spent()};
  EXPECT_EQ(audit(job, command, folding.unfold(best.layout())).fault, "");
  return {folding.objective(best.cost()), false, budget.spent()};
}

/// The last value of each reading.
std::map<std::string, double> readings_of(const Job& job, Command command, Options options, Result& result) {
  std::map<std::string, double> last;
  options.progress = [&](const Progress& progress) {
    for (const auto& [name, value] : progress.readings) last[name] = value;
  };
  result = solve(job, command, options);
  return last;
}

Job star_job(Random& random, int designs) {
  Job job{{Unit::None}, {{"roll", true, Decimal::whole(25)}}};
  for (int i = 0; i < designs; ++i) job.items.push_back(outlined(std::to_string(i), star(random, 5), {0, 90}, 2));
  return job;
}

TEST(Jigsaw, DecidesTheTangram) {
  EXPECT_TRUE(by_jigsaw(tangram(quarter_turns()), Command::Fit).value);
  EXPECT_TRUE(by_jigsaw(tangram({0}), Command::Fit).refused);
}

TEST(Jigsaw, NeverRefusesForLackOfBudget) {
  for (Work work = 1; work < 400 * kMicro; work += 997)
    EXPECT_FALSE(by_jigsaw(tangram(quarter_turns()), Command::Fit, work).refused);
}

TEST(Jigsaw, PutsPlantedDissectionsTogether) {
  for (const int seed : seeds(20)) {
    Random random(seed);
    Job job = dissected_job(random, 18, quarter_turns());
    EXPECT_TRUE(by_jigsaw(job, Command::Fit).value) << seed;
    const std::optional<Decimal> height = job.media[0].length;
    for (Item& item : job.items) item.quantity = seed % 2 + 1;
    EXPECT_EQ(by_jigsaw(job, Command::Pack).value, Decimal::whole(seed % 2 + 1)) << seed;
    for (Item& item : job.items) item.quantity = 1;
    job.media[0] = {"roll", true, job.media[0].width};
    EXPECT_EQ(by_jigsaw(job, Command::Pack).value, height) << seed;
  }
}

TEST(Jigsaw, AgreesWithBruteForceWhereThereIsNoRoomToSpare) {
  int decided = 0;
  for (const int seed : seeds(1500)) {
    Random random(seed);
    const Job job = polyomino_job(random, Command::Fit);
    double spare = (job.media[0].width.to_double() * job.media[0].length.value_or(Decimal()).to_double()) *
                   static_cast<double>(job.sheets);
    for (const Item& item : job.items)
      spare -= item.area().to_double() * static_cast<double>(item.quantity.value_or(0));
    if (spare != 0) continue;
    const Puzzled answer = by_jigsaw(job, Command::Fit);
    if (!answer.value && !answer.refused) continue;
    ++decided;
    ASSERT_EQ(answer.refused, !polyomino_optimum(job, Command::Fit)) << text_of(job);
  }
  EXPECT_GE(decided, seed_count(40));
}

TEST(Jigsaw, EndsAtOnceWhereThereMustBeWaste) {
  Job job = tangram(quarter_turns());
  job.media[0].width = number("4.1");
  const Puzzled answer = by_jigsaw(job, Command::Fit);
  EXPECT_FALSE(answer.refused);
  EXPECT_EQ(answer.work, 0);
}

TEST(GraphSearch, EachFilterSavesNodesOnTheTangram) {
  double before = 1e9;
  for (const char* filter : {"empty-domain", "dead-regions", "area-knapsack"}) {
    Result result;
    const auto readings = readings_of(
        tangram(quarter_turns()), Command::Fit,
        with_effort(5000, "graph-search", {{"filter", filter}, {"variable", "none"}, {"value", "none"}}), result);
    EXPECT_TRUE(result.has_layout()) << filter;
    EXPECT_LE(readings.at("expanded"), before) << filter;
    before = readings.at("expanded");
  }
}

TEST(GraphSearch, GivesAValidLayoutUnderEveryChoice) {
  Random random(1);
  Job job = star_job(random, 3);
  job.gap = {number("0.5"), number("0.5")};
  for (const Parameter& parameter : find_method("graph-search").parameters) {
    for (const std::string& choice : parameter.choices) {
      Options options =
          with_effort(400, "graph-search", {{parameter.name, choice}, {"fringes", choice == "bounded" ? "3" : "1"}});
      std::atomic<bool> found = false;
      options.interrupt = &found;
      options.progress = [&](const Progress& progress) { found = progress.value.has_value(); };
      EXPECT_TRUE(solve(job, Command::Pack, options).has_layout()) << parameter.name << "=" << choice;
    }
  }
}

TEST(ShapeMethods, KeepToDefectsPinsAndQuantities) {
  for (const auto& [method, least_optimal] : {std::pair{"graph-search", 0.9}, std::pair{"drop-ga", 0.5}}) {
    double possible = 0;
    double optimal = 0;
    for (const int seed : seeds(90)) {
      Random random(seed);
      const Command command = kCommands[seed % 3];
      const Job job = polyomino_job(random, command);
      const Settings::Values settings = method == std::string("drop-ga")
                                            ? Settings::Values{{"population", "50"}}
                                            : Settings::Values{{"filter", "area-knapsack"}, {"picker", "vertex"}};
      const Result result = solve(job, command, with_effort(10, method, settings));
      const std::optional<int> optimum = polyomino_optimum(job, command);
      ASSERT_TRUE(optimum ? result.status != Status::Infeasible : !result.has_layout()) << text_of(job);
      possible += optimum ? 1 : 0;
      optimal +=
          result.has_layout() && result.value.value_or(Decimal()) == Decimal::whole(optimum.value_or(-1)) ? 1 : 0;
    }
    EXPECT_GE(optimal / possible, least_optimal) << method;
  }
}

TEST(ShapeMethods, RepeatUnderTheSameEffort) {
  Random random(2);
  const Job job = star_job(random, 5);
  for (const Options& options : {with_effort(40, "graph-search", {{"fringe", "random"}}), with_effort(40, "drop-ga")}) {
    const Result first = solve(job, Command::Pack, options);
    EXPECT_EQ(first.stopped, Stopped::Effort);
    ASSERT_TRUE(first.has_layout());
    EXPECT_EQ(first.value, solve(job, Command::Pack, options).value);
  }
}

TEST(DropGa, APartLandsWhereItFirstTouches) {
  for (const int seed : seeds(40)) {
    Random random(seed);
    Job job = star_job(random, 3);
    job.items.push_back(outlined(
        "hook", {{0, 0}, {6, 0}, {6, 6}, {1, 6}, {1, 3}, {2, 3}, {2, 5}, {5, 5}, {5, 1}, {0, 1}}, quarter_turns()));
    const ShapeFolding folding(job, Command::Pack);
    const ShapeProblem& problem = *folding.shapes();
    Budget budget;
    Dropper pruned(problem, true, budget);
    Dropper plain(problem, false, budget);
    NoFits no_fits(problem);
    std::vector<Occupant> lying;
    for (int drop = 0; drop < 20; ++drop) {
      const int pose = random.below(size_of(problem.poses));
      const Length x = random.below(12) * 1'000'000;
      const Length y = plain.landing(pose, x, lying).value_or(-1);
      ASSERT_EQ(pruned.landing(pose, x, lying), y) << seed;
      const auto overlaps = [&](Length height) {
        return std::ranges::any_of(lying, [&](const Occupant& body) {
          return no_fits.of(body.shape, pose, budget).forbids(Point{x, height} - body.at);
        });
      };
      ASSERT_TRUE(y == 0 || overlaps(y - 1) || overlaps(y - 2)) << seed;
      for (Length above = 0; above < 20'000'000; above += 1'000'000) ASSERT_FALSE(overlaps(y + above)) << seed;
      lying.push_back({pose, {x, y}});
    }
    EXPECT_EQ(plain.tests(), pruned.unpruned_tests());
  }
}

TEST(DropGa, PruningSavesTestsAndChangesNothing) {
  Random random(3);
  const Job job = star_job(random, 4);
  std::map<std::string, Result> results;
  std::map<std::string, std::map<std::string, double>> readings;
  for (const char* pruning : {"on", "off"}) {
    const Options options =
        with_effort(5000, "drop-ga", {{"pruning", pruning}, {"population", "40"}, {"generations", "20"}});
    readings[pruning] = readings_of(job, Command::Pack, options, results[pruning]);
  }
  EXPECT_EQ(results["on"].value, results["off"].value);
  EXPECT_EQ(readings["on"].at("unpruned_tests"), readings["off"].at("collision_tests"));
  EXPECT_GT(readings["on"].at("pruning_ratio"), 8);
}

}  // namespace
}  // namespace snug
