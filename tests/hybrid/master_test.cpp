#include <gtest/gtest.h>

#include "engine/solve/methods.hpp"
#include "engine/verify/verify.hpp"
#include "hybrid/columns/guillotine_table.hpp"
#include "hybrid/exact/searches.hpp"
#include "hybrid/master/searches.hpp"
#include "instances/model/folding.hpp"
#include "support/brute_force.hpp"
#include "support/cutting.hpp"
#include "support/jobs.hpp"

namespace snug {
namespace {

enum class Master { Assignment, Sets, Table, Selection, Dealing };

bool takes(Master master, const Problem& problem) {
  if (problem.kinds.empty() || !kMasterFeatures.covers(problem.features)) return false;
  if (master == Master::Assignment) return suits_assignment(problem, cost_ceiling(with_media(problem)));
  if (master == Master::Selection) return suits_selection(problem) && !problem.features.has(Feature::Minimums);
  if (master == Master::Dealing) return !problem.constrained() && !problem.trims_nests() && problem.goal != Goal::Value;
  return master == Master::Sets || problem.stages > 0;
}

/// It runs alone, so that each bound and each layout is its own. Odd seeds switch techniques off.
Incumbent searched(Master master, const Problem& problem, int seed, Work work) {
  Settings::Values switches;
  for (int bit = seed; const Parameter& technique : technique_parameters()) {
    bit /= 2;
    if (seed % 2 == 1 && bit % 2 == 1) switches[technique.name] = "off";
  }
  const snug::Setup setup{Settings(auto_method().parameters, switches), ""};
  Incumbent best(problem);
  if (problem.goal == Goal::Value) best.offer({}, "");
  Budget budget(work);
  if (master == Master::Assignment) assign_with_z3(Techniques::from(setup.settings), &setup, best, budget);
  if (master == Master::Sets) search_nest_sets(setup, best, budget);
  if (master == Master::Table) search_guillotine_table(best, budget, seed);
  if (master == Master::Selection) search_selections(best, Techniques::from(setup.settings), budget);
  if (master == Master::Dealing) deal_to_sheets(best, Techniques::from(setup.settings), budget);
  return best;
}

/// `optimum` is nothing if there is no layout.
void expect_true(const Job& job, Command command, const Folding& folding, const Incumbent& best,
                 std::optional<Count> optimum) {
  SCOPED_TRACE(text_of(job));
  if (!optimum) {
    EXPECT_FALSE(best.has_layout());
    return;
  }
  ASSERT_LT(best.bound(), kImpossible);
  if (best.has_layout()) {
    EXPECT_EQ(audit(job, command, folding.unfold(best.layout())).fault, "");
  }
  if (command == Command::Fit) return;
  const double gap = folding.objective(best.bound()).to_double() - static_cast<double>(*optimum);
  EXPECT_LE(command == Command::Fill ? -gap : gap, 0);
}

struct MasterCase {
  Master master;
  int plain_percent, constrained_percent;  // of the jobs that it must settle alone
  Work work;
};

std::string name_of(const testing::TestParamInfo<MasterCase>& tested) {
  return std::array{"Assignment", "Sets", "Table", "Selection", "Dealing"}[tested.index];
}

class MasterSearch : public testing::TestWithParam<MasterCase> {};

INSTANTIATE_TEST_SUITE_P(Masters, MasterSearch,
                         testing::Values(MasterCase{Master::Assignment, 100, 100, 2000 * kMilli},
                                         MasterCase{Master::Sets, 62, 62, 60 * kMilli},
                                         MasterCase{Master::Table, 0, 30, 5 * kMilli},
                                         MasterCase{Master::Selection, 100, 100, 2000 * kMilli},
                                         MasterCase{Master::Dealing, 100, 0, 2000 * kMilli}),
                         name_of);

TEST_P(MasterSearch, AgreesWithBruteForce) {
  constexpr std::array kConstraints{Constraint::Guillotine, Constraint::Stages,   Constraint::Media,
                                    Constraint::Materials,  Constraint::Minimums, Constraint::Mixture};
  std::array<int, 2> asked{};
  std::array<int, 2> settled{};
  for (const int seed : seeds(420)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Command command = std::array{Command::Pack, Command::Fit, Command::Fill}[seed % 3];
    const bool plain = seed % 7 >= 5;
    Job job = plain ? tiny_job(random, command, 6) : constrained_job(random, command, kConstraints[random.below(6)]);
    const Folding folding(job, command);
    if (!folding.misfits().empty() || folding.problem().in_stock < kUnboundedCount ||
        !takes(GetParam().master, folding.problem()))
      continue;
    std::optional<Count> optimum = plain ? brute_force(job, command) : constrained_brute_force(job, command);
    if (plain && command == Command::Fit && optimum == 0) optimum.reset();
    const Incumbent best = searched(GetParam().master, folding.problem(), seed, GetParam().work);
    expect_true(job, command, folding, best, optimum);
    ++asked[plain ? 0 : 1];
    settled[plain ? 0 : 1] += best.solved() ? 1 : 0;
  }
  EXPECT_GT(asked[0] + asked[1], 0);
  EXPECT_GE(100 * settled[0], GetParam().plain_percent * asked[0]);
  EXPECT_GE(100 * settled[1], GetParam().constrained_percent * asked[1]);
}

/// About ten panels on one to three media, some of them counted.
Job panel_job(Random& random, bool roll) {
  std::string media;
  for (int index = random.between(1, 3); index > 0; --index) {
    const std::string count = !roll && index == 2 ? fmt::format(R"(, "quantity": {})", random.between(1, 3)) : "";
    media += fmt::format(R"({{"id": "m{}", "kind": "{}", "width": {}, "{}": {}, "cost": {}{}}}{})", index,
                         roll ? "roll" : "sheet", random.between(30, 44), roll ? "max_length" : "height",
                         random.between(30, 44), random.between(20, 45), count, index > 1 ? "," : "");
  }
  Job job = job_of(fmt::format(R"({{"media": [{}], "gap": {}, "margin": {}, "items": [{{"width": 9, "height": 9}}]}})",
                               media, random.below(2), random.below(2)));
  for (int copies = 1; copies < 9; copies += static_cast<int>(job.items.back().quantity.value_or(1))) {
    job.items.push_back(item_of(fmt::format("p{}", copies), random.between(3, 27), random.between(8, 27),
                                random.between(1, 3), random.chance(0.5)));
  }
  return job;
}

TEST(Master, AgreesWithTheSubsetSearchOnGuillotineJobs) {
  int by_z3 = 0;
  for (const int seed : seeds(50)) {
    Random random(seed);
    Job job = panel_job(random, seed % 3 == 0);
    job.guillotine = true;
    if (seed % 4 == 0) job.stages = 2;
    SCOPED_TRACE(text_of(job));
    const Folding folding(job, Command::Pack);
    Incumbent exact(folding.problem());
    Budget budget;
    search_subsets(exact, budget);
    ASSERT_TRUE(exact.solved());
    for (const Master master : {Master::Assignment, Master::Sets, Master::Table}) {
      if (!takes(master, folding.problem())) continue;
      const Incumbent best = searched(master, folding.problem(), seed, (master == Master::Table ? 10 : 120) * kMilli);
      EXPECT_LE(best.bound(), exact.cost());
      EXPECT_GE(best.cost(), exact.cost());
      by_z3 += master == Master::Sets && best.solved() && best.bound_source().kind == Source::Kind::Z3 ? 1 : 0;
    }
  }
  EXPECT_GE(by_z3, seed_count(50) / 6);
}

TEST(Master, NeverExcludesAPlantedLayoutWhereverItStops) {
  int met = 0;
  for (const int seed : seeds(40)) {
    Random random(seed);
    Job job = planted_job(random, 12, 5);
    constexpr int kSheets = 3;
    for (int sheet = 1; sheet < kSheets; ++sheet) {
      for (Random same(seed); Item item : planted_job(same, 12, 5 + sheet).items) {
        item.id += fmt::format("-{}", sheet);
        job.items.push_back(item);
      }
    }
    const Folding folding(job, Command::Pack);
    for (const Master master : {Master::Assignment, Master::Sets}) {
      const Incumbent best = searched(master, folding.problem(), seed, (1 + random.below(80)) * kMilli);
      EXPECT_LE(best.bound(), kSheets) << text_of(job);
      met += best.bound() == kSheets ? 1 : 0;
    }
  }
  EXPECT_GE(met, seed_count(40) / 2);
}

TEST(Master, Z3ClosesWhatTheLinearProgramLeavesAndIsCreditedForIt) {
  // A sheet holds two of either kind and never one of each, so the program makes do with three.
  const Job job = job_of(R"({"media": [{"kind": "sheet", "width": 10, "height": 10}], "items": [
      {"width": 10, "height": 4, "rotate": false, "quantity": 3}, {"width": 4, "height": 10, "rotate": false, "quantity": 3}]})");
  const Folding folding(job, Command::Pack);
  for (const Master master : {Master::Assignment, Master::Sets}) {
    const Incumbent best = searched(master, folding.problem(), 0, 500 * kMilli);
    EXPECT_EQ(best.bound(), 4);
    EXPECT_EQ(best.bound_source().kind, Source::Kind::Z3);
  }
  const Result without = solve(job, Command::Pack, with_effort(50, "auto", {{"z3", "off"}, {"assignment", "off"}}));
  EXPECT_EQ(without.bound, Decimal::whole(3));
  EXPECT_EQ(without.bound_by.find("Z3"), std::string::npos);
}

/// Every cut of every rectangle.
Count plain_guillotine_value(const Problem& problem, std::span<const Count> values) {
  const Size frame = problem.frame;
  std::vector most(frame.width + 1, std::vector<Count>(frame.height + 1));
  for (Length x = 1; x <= frame.width; ++x) {
    for (Length y = 1; y <= frame.height; ++y) {
      for (int kind = 0; kind < size_of(values); ++kind) {
        if (!problem.kinds[kind].ways.within({x, y}).empty()) most[x][y] = std::max(most[x][y], values[kind]);
      }
      for (Length cut = 1; cut < x; ++cut) most[x][y] = std::max(most[x][y], most[cut][y] + most[x - cut][y]);
      for (Length cut = 1; cut < y; ++cut) most[x][y] = std::max(most[x][y], most[x][cut] + most[x][y - cut]);
    }
  }
  return most.back().back();
}

TEST(GuillotineTable, HasTheValueOfEveryCutAndANestThatReachesIt) {
  for (const int seed : seeds(150)) {
    Random random(seed);
    Problem problem{{Goal::Value, {random.between(20, 90), random.between(20, 90)}}};
    problem.stages = kAnyStages;
    problem.features = {Feature::Guillotine};
    std::vector<Count> values;
    for (int kind = random.between(1, 8); kind > 0; --kind) {
      const Size size{random.between(3, 20), random.between(3, 20)};
      values.push_back(static_cast<Count>(size.area()) + random.below(30));
      problem.kinds.push_back({{size, random.chance(0.3) ? size.turned() : size}, 1000, values.back()});
    }
    problem = with_media(problem);
    Budget budget;
    GuillotineTable table(problem, 0, problem.frame, GuillotineTable::kMostCells, budget);
    ASSERT_TRUE(table.solve(values, budget));
    const Count most = plain_guillotine_value(problem, values);
    EXPECT_EQ(table.values_by_height().back().second, most) << seed;
    const std::vector<Nest> nests = table.nests_within(problem.frame.height, 0, budget);
    EXPECT_EQ(static_cast<Count>(nests.front().value(problem)), most) << seed;
    for (const Nest& nest : nests) EXPECT_TRUE(obeys(problem, nest)) << seed;
  }
}

TEST(GuillotineTable, StillLimitsTheValueWhereLengthsAreRounded) {
  Problem problem{{Goal::Value, {900'003, 600'002}}, {{{Size{300'001, 300'001}}, 100, 7}}};
  problem = with_media(problem);
  Budget budget;
  GuillotineTable table(problem, 0, problem.frame, GuillotineTable::kMostCells, budget);
  ASSERT_TRUE(table.solve(std::vector<Count>{7}, budget));
  EXPECT_FALSE(table.exact());
  EXPECT_EQ(table.values_by_height().back().second, 42);
}

TEST(Master, PassesOverAMediumThatTheMarginsUseUp) {
  const Job job =
      job_of(R"({"guillotine": true, "margin": 10, "media": [{"id": "a", "kind": "sheet", "width": 1000, "height": 800},
      {"id": "b", "kind": "sheet", "width": 20, "height": 20, "quantity": 1}], "items": [{"width": 500, "height": 400, "quantity": 9}]})");
  const Folding folding(job, Command::Pack);
  for (const Master master : {Master::Assignment, Master::Sets, Master::Table})
    EXPECT_EQ(nest_count(searched(master, folding.problem(), 0, 300 * kMilli).layout()), 5);
}

TEST(Master, BoundsAFillOfSeveralMediaWithDefectsThroughItsRelaxation) {
  const Job job = job_of(R"({"guillotine": true, "sheets": 3, "media": [
      {"id": "a", "kind": "sheet", "width": 218, "height": 300, "defects": [{"x": 215, "y": 109, "width": 3, "height": 146}]},
      {"id": "b", "kind": "sheet", "width": 271, "height": 201}, {"id": "c", "kind": "sheet", "width": 288, "height": 271}],
      "items": [{"width": 213, "height": 98, "quantity": 3}, {"width": 189, "height": 213}, {"width": 268, "height": 65, "quantity": 12}]})");
  EXPECT_GE(solve(job, Command::Fill, with_effort(100)).value, Decimal::whole(12 * 268 * 65));
}

TEST(Master, ListsNoSetsWhereOneNestMayHoldThousands) {
  const auto suits = [](int labels) {
    const Job job = job_of(fmt::format(R"({{"media": [{{"kind": "sheet", "width": 1000, "height": 1000}}], "items": [
        {{"width": 700, "height": 700, "quantity": 6000}}, {{"width": 9, "height": 7, "quantity": {}}}]}})",
                                       labels));
    return suits_nest_sets(Folding(job, Command::Pack).problem());
  };
  EXPECT_TRUE(suits(20));
  EXPECT_FALSE(suits(20'000));
}

TEST(Master, BoundsALargeCutListWithinOnePerCent) {
  const Job job = job_of(R"({"guillotine": true, "media": [{"id": "a", "kind": "sheet", "width": 2440, "height": 1220},
                                                           {"id": "b", "kind": "sheet", "width": 2070, "height": 1400}],
      "items": [{"width": 1250, "height": 620, "quantity": 300}, {"width": 830, "height": 720, "quantity": 410},
                {"width": 1900, "height": 560, "quantity": 150}, {"width": 700, "height": 450, "quantity": 90}]})");
  const Result result = solve(job, Command::Pack, with_effort(300));
  EXPECT_GT(result.bound->to_double(), 0.99 * result.value->to_double());
}

}  // namespace
}  // namespace snug
