#include "instances/generators/generators.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <set>

#include "engine/verify/verify.hpp"
#include "instances/generators/suites.hpp"
#include "instances/read/json.hpp"
#include "support/jobs.hpp"
#include "support/scratch.hpp"

namespace snug {
namespace {

using testing::HasSubstr;

Count copies_in(const Job& job) {
  Count copies = 0;
  for (const Item& item : job.items) copies += item.quantity.value_or(0);
  return copies;
}

/// Whether edge-to-edge cuts take these placements apart.
bool comes_apart(const Job& job, const std::vector<PlacedItem>& placements) {
  if (placements.size() < 2) return true;
  for (const PlacedItem& at : placements) {
    for (const bool along_x : {true, false}) {
      std::vector<PlacedItem> before;
      std::vector<PlacedItem> after;
      for (const PlacedItem& other : placements) {
        const Item& item = job.items[other.item];
        if (along_x ? other.x + item.width <= at.x : other.y + item.height <= at.y) before.push_back(other);
        if (along_x ? other.x >= at.x : other.y >= at.y) after.push_back(other);
      }
      if (!before.empty() && before.size() + after.size() == placements.size()) {
        return comes_apart(job, before) && comes_apart(job, after);
      }
    }
  }
  return false;
}

TEST(Generators, ExactFitHasItsCountAndCoversTheSheet) {
  for (const int seed : seeds(300)) {
    Random random(seed);
    const int width = random.between(1, seed % 50 == 0 ? 100'000 : 130);
    const int height = random.between(1, seed % 3 == 0 ? 6 : 130);
    const bool guillotine = seed % 4 == 1;
    const int count = random.between(guillotine ? 1 : 0, std::min(width * height, 90));
    Generated made = generate("exact-fit",
                              {{"width", std::to_string(width)},
                               {"height", std::to_string(height)},
                               {"count", std::to_string(count)},
                               {"guillotine", guillotine ? "on" : "off"},
                               {"media", seed % 5 == 0 ? "roll" : "sheet"}},
                              seed);
    const Plan plan = made.solution.value_or(Plan());
    EXPECT_EQ(made.job.guillotine, guillotine);
    EXPECT_TRUE(!guillotine || comes_apart(made.job, plan.nests.at(0).placements)) << seed;
    const Audit truth = audit(made.job, made.command, plan);
    EXPECT_EQ(truth.fault, "") << seed;
    EXPECT_DOUBLE_EQ(truth.coverage, 1) << seed;
    EXPECT_TRUE(truth.unplaced.empty()) << seed;
    EXPECT_TRUE(count == 0 || copies_in(made.job) == count) << seed;
  }
}

TEST(Generators, GrownPiecesSeldomComeApartByGuillotine) {
  int apart = 0;
  for (int seed = 1; seed <= 20; ++seed) {
    const Generated made = generate("exact-fit", {}, seed);
    apart += comes_apart(made.job, made.solution.value_or(Plan()).nests.at(0).placements) ? 1 : 0;
  }
  EXPECT_LE(apart, 2);
}

TEST(Generators, EveryItemFitsItsMedia) {
  for (const Generator& generator : generators()) {
    for (const int seed : seeds(40)) {
      Settings::Values values;
      if (std::ranges::count(generator.parameters, "media", &Parameter::name) != 0)
        values["media"] = seed % 2 == 0 ? "roll" : "sheet";
      if (generator.name == "class") values["class"] = std::to_string(seed % 10 + 1);
      const Generated made = generate(generator.name, values, seed);
      validate(made.job, made.command);
      const Medium& medium = made.job.media.front();
      for (const Item& item : made.job.items) {
        EXPECT_LE(item.width + made.job.margin.left * 2, medium.width) << generator.name << seed;
        EXPECT_LE(item.height + made.job.margin.top * 2, medium.length.value_or(number("1e9")))
            << generator.name << seed;
      }
    }
  }
}

TEST(Generators, FollowThePublishedShares) {
  Count wide = 0;
  for (const Item& item : generate("class", {{"class", "7"}, {"count", "5000"}}, 1).job.items) {
    if (item.width >= number("66") && item.height < number("50")) wide += item.quantity.value_or(0);
  }
  EXPECT_NEAR(wide, 5000 * 0.7 * 49 / 50, 100);
  int small = 0;
  for (int seed = 0; seed < 600; ++seed) small += copies_in(generate("shop", {}, seed).job) <= 10 ? 1 : 0;
  EXPECT_NEAR(small, 600 * 0.35, 35);
  EXPECT_EQ(generate("squares", {{"count", "24"}}, 1).job.media[0].width.text(), "70");
}

/// Experiments are cited by their seeds, so these may never change.
TEST(Generators, GiveTheSameJobsOnEveryPlatform) {
  const auto checksum = [](const std::string& kind, const Settings::Values& values) {
    std::uint32_t sum = 0;
    for (int seed = 1; seed <= 10; ++seed) {
      for (const char letter : text_of(generate(kind, values, seed).job)) sum = sum * 31 + letter;
    }
    return sum;
  };
  EXPECT_EQ(checksum("exact-fit", {}), 1742717262U);
  EXPECT_EQ(checksum("exact-fit", {{"count", "0"}}), 1796409421U);
  EXPECT_EQ(checksum("exact-fit", {{"guillotine", "on"}}), 1414855576U);
  EXPECT_EQ(checksum("random", {}), 1451942201U);
  EXPECT_EQ(checksum("shop", {}), 2542589195U);
  EXPECT_EQ(checksum("class", {{"class", "3"}}), 1154715376U);
  EXPECT_EQ(checksum("class", {{"class", "9"}}), 3127598512U);
}

TEST(Generators, PlantLayoutsThatKeepTheirJob) {
  const auto check = [](const std::string& kind, const Settings::Values& values, int seed) {
    const Generated made = generate(kind, values, seed);
    validate(made.job, made.command);
    Result result{.job = made.job, .command = made.command, .bound = material_by_area(made.job)};
    EXPECT_NO_THROW(adopt_plan(result, made.solution.value_or(Plan()))) << kind << seed;
    return result.coverage;
  };
  for (const int seed : seeds(40)) {
    const Settings::Values orders{{"count", std::to_string(10 + seed % 13 * 10)},
                                  {"media", seed % 2 == 0 ? "roll" : "sheet"}};
    EXPECT_NEAR(check("orders", orders, seed), 0.86, 0.06) << seed;
    check("gangs", {{"plates", std::to_string(1 + seed % 4)}, {"sizes", std::to_string(1 + seed % 7)}}, seed);
  }
  const std::vector<std::string>& shapes = find_generator("labels").parameters.back().choices;
  for (const int seed : seeds(14))
    check("labels", {{"shape", shapes[seed % shapes.size()]}, {"count", std::to_string(1 + seed % 14 * 60)}}, seed);
}

TEST(Generators, StaggerRoundLabels) {
  const Generated made = generate("labels", {{"shape", "round"}}, 1);
  const std::vector<PlacedItem> placed = made.solution.value_or(Plan()).nests.at(0).placements;
  const auto above = std::ranges::find_if(placed, [&](const PlacedItem& at) { return at.y > placed[0].y; });
  ASSERT_NE(above, placed.end());
  EXPECT_NEAR((above->y - placed[0].y).to_double() / (placed[1].x - placed[0].x).to_double(), std::sqrt(0.75), 0.01);
}

TEST(Generators, GiveRulesTheirItemsEvenInTheSmallestJob) {
  std::set<RuleKind> kinds;
  for (const int seed : seeds(100)) {
    const Generated made = generate("rules", {{"count", std::to_string(5 + seed % 4)}}, seed);
    validate(made.job, made.command);
    EXPECT_EQ(copies_in(made.job), 5 + seed % 4);
    for (const Rule& rule : made.job.rules) kinds.insert(rule.kind);
  }
  EXPECT_EQ(kinds.size(), 7U);
}

TEST(Generators, BoundTheMaterialByArea) {
  const auto bound = [](const std::string& medium) {
    return material_by_area(
               job_of(R"({"gap": 2, "margin": 1, "items": [{"width": 8, "height": 8, "quantity": 9}], "media": [)" +
                      medium + "]}"))
        .text();
  };
  EXPECT_EQ(bound(R"({"kind": "sheet", "width": 20, "height": 20})"), "3");
  EXPECT_EQ(bound(R"({"kind": "roll", "width": 30})"), "30");
  EXPECT_EQ(bound(R"({"kind": "roll", "width": 30, "max_length": 10})"), "34");
}

/// The figures in the docs are measured on these.
TEST(Generators, WriteTheSameSuitesOnEveryPlatform) {
  const Scratch scratch;
  std::map<std::string, std::uint32_t> sums;
  for (const Suite& suite : suites()) {
    const std::string text = scratch.run("snug generate --suite " + suite.name).out;
    EXPECT_EQ(std::ranges::count(text, '\n'), suite.cases) << suite.name;
    for (const char letter : text) sums[suite.name] = sums[suite.name] * 31 + letter;
  }
  const std::map<std::string, std::uint32_t> published{
      {"gangs", 568534809U}, {"labels", 3223393241U},     {"orders", 2615914182U},  {"rules", 483261506U},
      {"runs", 3569883525U}, {"shop-small", 1511891134U}, {"shop-tight", 1500417U}, {"shop", 4062271130U}};
  EXPECT_EQ(sums, published);
}

TEST(Generators, WriteASuiteWhoseCasesCanBeMadeAlone) {
  const Scratch scratch;
  const auto outcome = scratch.run(
      "snug generate --suite gangs --cases 6 -o set.jsonl && snug convert set.jsonl --pick gangs-06 -o picked.json && "
      "snug generate --suite gangs --seed 6 -o job.json --solution layout.json && snug verify picked.json layout.json");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(scratch.read("picked.json"), scratch.read("job.json"));
  const std::string value = Json::parse(scratch.read("layout.json")).at("objective").at("value").text();
  EXPECT_THAT(scratch.read("set.jsonl"), testing::EndsWith("\"reached\": " + value + "}}\n"));
  for (const auto& [flags, complaint] : {std::pair{"--suite shop-tigt", "did you mean \"shop-tight\""},
                                         {"shop --suite shop", "a kind or --suite"},
                                         {"shop --cases 3", "a whole --suite"},
                                         {"--suite shop -o a.json", "use .jsonl"},
                                         {"--suite orders --solution a.jsonl", "--seed N"},
                                         {"orders --count 45", "a multiple of 10"},
                                         {"labels --guillotine", "only rectangles"}}) {
    EXPECT_THAT(scratch.run(std::string("snug generate ") + flags).err, HasSubstr(complaint));
  }
}

TEST(Generators, WriteALayoutThatVerifyAccepts) {
  const Scratch scratch;
  for (const std::string flags : {"--sheet 120x110", "--roll 40x60 --no-rotate", "--sheet 2440x1220 --guillotine"}) {
    const auto outcome = scratch.run("snug generate exact-fit --count 60 --seed 7 -o job.json --solution layout.json " +
                                     flags + " && snug verify job.json layout.json");
    EXPECT_EQ(outcome.status, 0) << outcome.err << outcome.out;
    EXPECT_THAT(scratch.read("layout.json"), HasSubstr("\"coverage\": 1,"));
  }
  EXPECT_THAT(scratch.run("snug generate shop --solution a.json").err, HasSubstr("only exact-fit"));
  EXPECT_THAT(scratch.run("snug generate exact-fit --sheet 2x2 --count 5").err, HasSubstr("no 5 whole pieces"));
  EXPECT_THAT(scratch.run("snug generate square").err, HasSubstr("did you mean \"squares\""));
  EXPECT_THAT(scratch.run("snug generate").out, HasSubstr("least-growth=2"));
}

}  // namespace
}  // namespace snug
