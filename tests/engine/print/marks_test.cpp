#include "instances/job/words.hpp"
#include "instances/random.hpp"
#include "support/printing.hpp"

namespace snug {
namespace {

using testing::AllOf;
using testing::HasSubstr;

OutputOptions all_marks() { return {.crop_marks = true, .registration_marks = true, .labels = true}; }

using PrintMarks = Printing;

TEST_F(PrintMarks, NeverTouchAnItemOrItsBleed) {
  Random random(3);
  for (int trial = 0; trial < 6; ++trial) {
    std::vector<std::string> items;
    std::vector<std::string> placements;
    std::vector<Extent> inked;
    const int bleed = trial % 3;
    for (int i = 0; i < 9; ++i) {
      const int width = random.between(8, 28 - 2 * bleed);
      const int height = random.between(8, 28 - 2 * bleed);
      const int x = 12 + 28 * (i % 3) + bleed;
      const int y = 12 + 28 * (i / 3) + bleed;
      items.push_back(fmt::format(R"({{"id": "Ǻgj{}{}", "width": {}, "height": {}}})", i,
                                  std::string(random.below(20), 'W'), width, height));
      placements.push_back(
          fmt::format(R"({{"item": {}, "x": {}, "y": {}}})", split(split(items.back(), ',')[0], ':')[1], x, y));
      inked.push_back(Extent{{1.0 * x, 1.0 * y}, {1.0 * x + width, 1.0 * y + height}}.grown(bleed));
    }
    const Result result = layout(
        fmt::format(
            R"("bleed": {}, "media": [{{"id": "m", "kind": "sheet", "width": 108, "height": 108}}], "items": [{}])",
            bleed, joined(items, ",")),
        fmt::format(R"({{"media": "m", "placements": [{}]}})", joined(placements, ",")));
    print(result);
    const Rendering bare = rendered(1, 127);
    print(result, all_marks());
    const std::vector<Vec2> marked = rendered(1, 127).differences(bare);
    EXPECT_GT(marked.size(), 3000);
    for (const Extent& item : inked) {
      EXPECT_TRUE(std::ranges::none_of(marked, [box = item.grown(0.1)](Vec2 place) {
        return box.meets({place, place});
      })) << trial;
    }
  }
}

TEST_F(PrintMarks, KeepOffAShapeWithinItsBox) {
  const Result result = layout(R"("media": [{"id": "m", "kind": "sheet", "width": 60, "height": 60}],
      "items": [{"id": "flag", "outline": [[0, 0], [60, 0], [0, 60]]}])",
                               R"({"media": "m", "placements": [{"item": "flag", "x": 0, "y": 0}]})");
  print(result);
  const Rendering bare = rendered(1, 127);
  print(result, all_marks());
  EXPECT_EQ(occurrences(text(), "flag"), 2);
  for (const Vec2 place : rendered(1, 127).differences(bare)) ASSERT_GT(place.x + place.y, 60.2);
}

TEST_F(PrintMarks, AreAllThereOrReportedMissing) {
  const auto sheet = [&](int margin) {
    return layout(
        fmt::format(
            R"("unit": "cm", "media": [{{"id": "m", "kind": "sheet", "width": {0}, "height": {0}}}], "items": [{{"id": "tile", "width": 6, "height": 6}}])",
            6 + 2 * margin),
        fmt::format(R"({{"media": "m", "repeat": 3, "placements": [{{"item": "tile", "x": {0}, "y": {0}}}]}})",
                    margin));
  };
  EXPECT_THAT(print(sheet(0), all_marks()), AllOf(HasSubstr("registration marks on 1 page"),
                                                  HasSubstr("8 of 8 crop marks"), HasSubstr("2 of 2 labels")));
  EXPECT_THAT(text(), AllOf(HasSubstr("tile"), HasSubstr("6 × 6 cm")));
  EXPECT_EQ(print(sheet(1), all_marks()), "");
  EXPECT_THAT(text(), HasSubstr("print 3 times"));
  const Rendering page = rendered();
  for (const Vec2 dot : {Vec2{5, 5}, {75, 5}, {75, 75}, {5, 75}, {23, 5}}) {
    const Extent found = page.find({}, Extent{dot, dot}.grown(3.5));
    EXPECT_LT(norm(found.centre() - dot) + std::abs(found.longer_side() - 5), 0.3);
  }
  EXPECT_THAT(source(), HasSubstr("/All"));
}

TEST_F(PrintMarks, AGangNeedsNoneBetweenItsCards) {
  const std::string gang = "snug pack --item 85x55x4 --sheet 200x140 --bleed 3 --no-rotate --crop-marks -o out.pdf";
  EXPECT_EQ(run(gang + " --margin 5").err, "Wrote out.pdf\n");
  EXPECT_THAT(run("snug pack --item 85x55x4 --sheet 170x110 --crop-marks -o out.pdf").err, HasSubstr("crop marks"));
}

}  // namespace
}  // namespace snug
