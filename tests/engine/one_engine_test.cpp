#include <gmock/gmock.h>

#include "engine/output/method_list.hpp"
#include "engine/output/result_file.hpp"
#include "engine/output/summary.hpp"
#include "engine/solve/methods.hpp"
#include "engine/solve/roster.hpp"
#include "engine/solve/split.hpp"
#include "engine/verify/verify.hpp"
#include "instances/model/constraints.hpp"
#include "instances/model/folding.hpp"
#include "instances/read/json.hpp"
#include "instances/runtime/bisection.hpp"
#include "support/cutting.hpp"
#include "support/jobs.hpp"

namespace snug {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr const char* kWedge = R"("outline": [[0, 0], [30, 0], [0, 20]])";

TEST(Roster, EverySwitchOfARowIsAParameterAndEveryNameIsItsOwn) {
  std::set<std::string_view> names;
  for (const RosterRow& row : roster()) {
    EXPECT_TRUE(names.insert(row.name).second) << row.name;
    EXPECT_TRUE(row.setting.empty() || std::ranges::count(auto_method().parameters, row.setting, &Parameter::name) == 1)
        << row.name;
    EXPECT_THAT(methods_text("auto"), HasSubstr(std::string(row.summary)));
  }
}

TEST(Roster, NothingTakesAFeatureThatItDoesNotName) {
  const Features unknown{Feature::End};
  for (const RosterRow& row : roster()) EXPECT_FALSE(row.takes(row.keeps + unknown)) << row.name;
  for (const Method& method : methods())
    EXPECT_FALSE((method.rectangles.keeps + method.outlines.keeps).covers(unknown)) << method.name;
}

TEST(Roster, StatisticsSayWhatEachSearchSpentAndFound) {
  Random random(5);
  Options options = with_effort(200, "auto", {{"ruin", "off"}});
  options.statistics = true;
  const Result result = solve(shop_job(random, 30, 1, true), Command::Pack, options);
  const auto& searches = result.statistics.value().searches;
  EXPECT_GT(searches.at("greedy").gains.layouts, 0);
  EXPECT_GT(searches.at("skyline search").gains.layouts, 0);
  EXPECT_FALSE(searches.contains("ruin and recreate"));
  double effort = 0;
  for (const auto& [name, record] : searches) effort += record.effort();
  EXPECT_NEAR(effort, 200, 20);
  EXPECT_EQ(Json::parse(result_json(result)).at("searches").array().size(), searches.size());
}

TEST(Features, AreThoseOfTheJobAndARelaxationHasNone) {
  const Job job = job_of(R"({"guillotine": true, "sheets": 2, "media": [
      {"kind": "sheet", "width": 9, "height": 9, "defects": [{"x": 5, "y": 5, "width": 1, "height": 1}]},
      {"kind": "sheet", "width": 8, "height": 8}], "items": [
      {"width": 2, "height": 2, "material": "oak", "at": {"x": 0, "y": 0}},
      {"width": 3, "height": 2, "material": "ash", "quantity": 2, "min_quantity": 1}]})");
  const Folding folding(job, Command::Fill);
  EXPECT_THAT(names_of(folding.problem().features),
              testing::ElementsAre("guillotine cuts", "several media", "several materials", "defects", "pinned items",
                                   "minimum quantities"));
  const Problem free = relaxed(folding.problem());
  EXPECT_TRUE(free.features.empty() && !free.constrained() && free.stages == 0);
  for (const Kind& kind : free.kinds) EXPECT_TRUE(!kind.at && kind.material == 0 && kind.least == 0);
}

TEST(Split, APartKeepsEveryTermOfItsJob) {
  const Job job =
      job_of(R"({"unit": "in", "gap": {"x": 1, "y": 2}, "margin": 3, "bleed": 0.5, "sheets": 4, "overrun": 5,
      "max_strip_height": 60, "setup_cost": 7, "guillotine": true, "stages": 2,
      "media": [{"kind": "roll", "width": 99}], "items": [{"width": 2, "height": 2}]})");
  EXPECT_EQ(text_of(JobPart(job, {0}, {0}).job), text_of(job));
}

TEST(Split, AFillOfAnyNumberOfMaterialsIsProved) {
  for (const int materials : {24, 25, 300}) {
    Job job;
    job.media = {{"sheet", false, number("100"), number("100")}};
    for (int index = 0; index < 3 * materials; ++index)
      job.items.emplace_back(item_of(std::to_string(index), 10 + index % 7, index / 3 == 13 ? 40 : 20)).material =
          std::to_string(index / 3);
    const Result result = solve(job, Command::Fill, with_effort(100));
    EXPECT_EQ(result.status, Status::Optimal) << materials;
    EXPECT_EQ(result.value, number("1800")) << materials;
  }
}

TEST(Split, AListenerChangesNoResultAndHearsOnlyTrueNews) {
  int layouts = 0;
  for (const int seed : seeds(60)) {
    Random random(seed);
    const Command command = free_layout_commands()[seed % 3];
    const Job job = constrained_job(random, command, seed % 2 == 0 ? Constraint::Media : Constraint::Materials);
    Options options = with_effort(300);
    const Result quiet = solve(job, command, options);
    options.progress = [&](const Progress& progress) {
      if (!progress.result) return;
      const Result interim = progress.result();
      EXPECT_EQ(find_fault(interim), "") << seed;
      EXPECT_TRUE(command == Command::Fill ? interim.bound >= quiet.value : interim.bound <= quiet.value) << seed;
      ++layouts;
    };
    EXPECT_EQ(result_json(solve(job, command, options)), result_json(quiet)) << seed;
  }
  EXPECT_GT(layouts, seed_count(30));
}

TEST(Driver, NewsOfARoundedJobClaimNoMoreThanIsTrue) {
  const Job job = job_of(
      R"({"media": [{"kind": "sheet", "width": 1, "height": 1}], "items": [{"width": 0.3333333, "height": 1, "quantity": 3}]})");
  Options options = with_effort(50);
  std::vector<std::optional<Decimal>> bounds;
  options.progress = [&](const Progress& progress) { bounds.push_back(progress.bound); };
  solve(job, Command::Pack, options);
  EXPECT_THAT(bounds, testing::AllOf(Not(testing::IsEmpty()), testing::Each(number("1"))));
}

TEST(Driver, ALackOfMemoryIsAStateOfItsOwnThatAFileKeeps) {
  Result result = solve(job_of(R"({"media": [{"kind": "roll", "width": 5}], "items": [{"width": 2, "height": 2}]})"),
                        Command::Pack);
  result.stopped = Stopped::Memory;
  const Json json = Json::parse(result_json(result));
  EXPECT_EQ(json.at("stopped").text(), "interrupt");
  EXPECT_EQ(read_result(json, std::nullopt).stopped, Stopped::Memory);
  EXPECT_THAT(summary(result), HasSubstr("ran out of memory"));
}

TEST(Bisection, FindsTheLeastCostThoughQuestionsStayOpen) {
  const Problem problem{{Goal::Material, {1, 1000}, 1, 0, 1}, {{{Size{1, 1}}}}};
  for (const int seed : seeds(50)) {
    Random random(seed);
    const Length optimum = random.between(1, 1000);
    Incumbent best(problem);
    Budget budget;
    int answers = 0;
    Bisection{.most = 1000}.run(best, budget, [&](Cost limit, Budget& /*relevant*/) {
      if (random.chance(0.3)) return Verdict::GaveUp;
      ++answers;
      const Verdict verdict = limit >= optimum ? Verdict::Fits : Verdict::CannotFit;
      best.record({verdict, {Nest{{{0, 0, static_cast<Length>(limit) - 1, 1, 1}}}}}, limit, {Source::Kind::Search});
      return verdict;
    });
    EXPECT_TRUE(best.solved() && best.cost() == optimum) << seed;
    EXPECT_LT(answers, 45) << seed;
  }
}

TEST(Invariants, TheDoorRefusesAFalseLayoutAndAHeuristicsBound) {
  const Problem problem{{Goal::Material, {4, 4}}, {{{Size{2, 2}}, 2}}};
  Incumbent best(problem);
  EXPECT_THROW(best.offer({Nest{{{0, 0, 0, 2, 2}}}}, "one is lost"), std::logic_error);
  EXPECT_THROW(best.offer({Nest{{{0, 0, 0, 2, 2}, {0, 1, 1, 2, 2}}}}, "they overlap"), std::logic_error);
  EXPECT_THROW(best.raise_bound(1, {.name = "a guess"}), std::logic_error);
  EXPECT_TRUE(best.offer({Nest{{{0, 0, 0, 2, 2}, {0, 2, 0, 2, 2}}}}, "valid"));
}

TEST(Caps, NoneReachesTheBoundOfAFill) {
  for (const char* item : {kWedge, R"("width": 30, "height": 10)"}) {
    const auto job = [&](const char* side) {
      return job_of(fmt::format(
          R"({{"sheets": 1e11, "media": [{{"kind": "sheet", "width": {0}, "height": {0}}}], "items": [{{{1}, "quantity": "any"}}]}})",
          side, item));
    };
    const Result result = solve(job("100"), Command::Fill, with_effort(30));
    EXPECT_GE(result.value, number("6e14"));
    EXPECT_GE(result.bound, number("9e14"));
    EXPECT_THAT(refusal([&] { solve(job("10000"), Command::Fill, with_effort(30)); }),
                HasSubstr("more than 10^15 copies"));
  }
}

TEST(Slices, ARollIsCutIntoNestsToSaveAStage) {
  const Job job = job_of(
      R"({"guillotine": true, "stages": 1, "media": [{"kind": "roll", "width": 1000}], "items": [{"width": 30, "height": 7, "quantity": 1000}]})");
  for (const Command command : {Command::Pack, Command::Strips})
    EXPECT_LE(solve(job, command, with_effort(30)).value.value(), number("217"));
}

TEST(Pins, ThousandsLeaveRoomForTheRest) {
  Job job = job_of(
      R"({"gap": 3, "media": [{"kind": "sheet", "width": 10000, "height": 10000}], "items": [{"width": 300, "height": 200, "quantity": 20}]})");
  for (int index = 0; index < 2500; ++index)
    job.items.emplace_back(item_of("pin" + std::to_string(index), 5, 5)).at =
        std::make_shared<const Pin>(Pin{Decimal::whole(index % 500 * 10), Decimal::whole(index / 500 * 10)});
  EXPECT_EQ(solve(job, Command::Fit, with_effort(100)).status, Status::Feasible);
}

TEST(Fit, ManySheetsWithoutWasteAreFoundWithAndWithoutAPin) {
  for (const bool pinned : {false, true}) {
    // A pinwheel around a square fills each sheet, and one more sheet takes the two halves.
    Job job;
    job.sheets = 2001;
    job.media = {{"sheet", false, number("10"), number("10")}};
    job.items = {item_of("arm", 7, 3, 8000), item_of("hub", 4, 4, 2000), item_of("left", 5, 10),
                 item_of("right", 5, 10)};
    if (pinned) job.items[2].at = std::make_shared<const Pin>();
    EXPECT_EQ(solve(job, Command::Fit, with_effort(2000)).status, Status::Feasible) << pinned;
  }
}

Job wedges_on_two_sheets(const std::string& items, int sheets = 1) {
  return job_of(fmt::format(R"({{"sheets": {}, "media": [{{"id": "small", "kind": "sheet", "width": 30, "height": 20}},
      {{"id": "large", "kind": "sheet", "width": 60, "height": 40, "quantity": 1}}], "items": [{}]}})",
                            sheets, items));
}

TEST(OutlinesOnSeveralMedia, TheBoundCountsWholeSheets) {
  const Result result = solve(wedges_on_two_sheets(fmt::format("{{{}}}", kWedge)), Command::Pack, with_effort(30));
  EXPECT_EQ(result.status, Status::Optimal);
  EXPECT_EQ(result.value, number("600"));
}

TEST(OutlinesOnSeveralMedia, ThePartThatFitsOneRollGetsIt) {
  // Only a square in the frame's hole leaves two nests for the long parts, which fit the other roll alone.
  const Job job = job_of(R"({"sheets": 3, "media": [{"id": "wide", "kind": "roll", "width": 32, "max_length": 32},
      {"id": "long", "kind": "roll", "width": 30, "max_length": 40}], "items": [
      {"outline": [[0, 0], [31, 0], [31, 31], [0, 31]], "holes": [[[2, 2], [29, 2], [29, 29], [2, 29]]]},
      {"width": 25, "height": 25}, {"width": 29, "height": 39, "quantity": 2}]})");
  EXPECT_EQ(solve(job, Command::Fit, with_effort(2000)).status, Status::Feasible);
}

TEST(OutlinesOnSeveralMedia, EveryMethodKeepsPinsAndMinimumQuantities) {
  // The boxes of the first two pins overlap, and the third clashes with both.
  const Job job = wedges_on_two_sheets(fmt::format(R"({{"id": "a", {0}, "at": {{"x": 0, "y": 0}}}},
      {{"id": "b", {0}, "at": {{"x": 0, "y": 0, "rotation": 180}}}}, {{"id": "c", {0}, "at": {{"x": 5, "y": 5}}}},
      {{"id": "cheap", {0}, "quantity": 2, "min_quantity": 1, "value": 1}})",
                                                   kWedge),
                                       2);
  for (const char* method : {"auto", "smt-basic", "graph-search", "drop-ga"}) {
    for (const Command command : {Command::Fit, Command::Fill}) {
      const Result result = solve(job, command, with_effort(500, method));
      ASSERT_TRUE(result.has_layout()) << method;
      EXPECT_EQ(find_fault(result), "");
    }
  }
}

TEST(OutlinesOnSeveralMedia, APinThatLiesOnNoMediumIsRefused) {
  const Job job = wedges_on_two_sheets(fmt::format(R"({{{}, "at": {{"x": 31, "y": 0}}}})", kWedge), 2);
  EXPECT_EQ(solve(job, Command::Fit, with_effort(10)).status, Status::Infeasible);
}

// Squares as outlines are rectangles, for which there is a brute force.
TEST(OutlinesOnSeveralMedia, NoClaimPassesBruteForce) {
  int optimal = 0;
  for (const int seed : seeds(150)) {
    Random random(seed);
    const Command command = free_layout_commands()[seed % 3];
    Job job = constrained_job(random, command, seed % 2 == 0 ? Constraint::Media : Constraint::Mixture);
    job.guillotine = false;
    job.stages.reset();
    job.gap = {};
    const std::optional<Count> truth = constrained_brute_force(job, command);
    for (Item& item : job.items) item.set_shape({{{}, {item.width, {}}, {item.width, item.height}, {{}, item.height}}});
    SCOPED_TRACE(std::string(name_of(command)) + " " + text_of(job));
    const Result result = solve(job, command, with_effort(20));
    ASSERT_TRUE(truth ? result.status != Status::Infeasible : !result.has_layout());
    if (!truth || !result.bound) continue;
    EXPECT_TRUE(command == Command::Fill ? result.bound >= Decimal::whole(*truth)
                                         : result.bound <= Decimal::whole(*truth));
    optimal += result.value == Decimal::whole(*truth) ? 1 : 0;
  }
  EXPECT_GE(optimal, seed_count(50));
}

}  // namespace

}  // namespace snug
