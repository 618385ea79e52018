#include "instances/generators/generators.hpp"

#include <gmock/gmock.h>

#include "engine/verify/verify.hpp"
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
      Settings::Values values{{"media", seed % 2 == 0 ? "roll" : "sheet"}};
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
