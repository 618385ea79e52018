#include <gmock/gmock.h>
#include <set>

#include "engine/output/method_list.hpp"
#include "engine/output/result_file.hpp"
#include "engine/solve/methods.hpp"
#include "engine/solve/roster.hpp"
#include "instances/model/constraints.hpp"
#include "instances/model/folding.hpp"
#include "support/jobs.hpp"

namespace snug {
namespace {

using testing::HasSubstr;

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

}  // namespace

}  // namespace snug
