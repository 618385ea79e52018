#include <gmock/gmock.h>

#include "engine/verify/verify_outlines.hpp"
#include "instances/error.hpp"
#include "instances/job/shape_check.hpp"
#include "support/jobs.hpp"

namespace snug {
namespace {

using testing::HasSubstr;

Ring ring_of(const std::vector<std::pair<Count, Count>>& corners) {
  Ring ring;
  for (const auto& [x, y] : corners) ring.push_back({Decimal::whole(x), Decimal::whole(y)});
  return ring;
}

Ring square(Count low, Count high) { return ring_of({{low, low}, {high, low}, {high, high}, {low, high}}); }

template <class Step>
std::string fault_of(const Step& step) {
  try {
    step();
    return "";
  } catch (const InputError& error) {
    return error.what();
  }
}

class Outlines : public testing::Test {
 protected:
  enum : std::uint8_t { kTriangle, kFrame, kPeg, kCard, kHuge };

  Outlines() {
    job_.media.push_back({.id = "sheet", .width = Decimal::whole(kLongestLength)});
    add("triangle", {ring_of({{0, 0}, {10, 0}, {0, 10}})});
    add("frame", {square(0, 30), {square(10, 20)}});
    add("peg", {square(0, 10)});
    job_.items.push_back({.id = "card", .width = number("4"), .height = number("2")});
    add("huge", {ring_of({{0, 0}, {999'999'999, 0}, {0, 999'999'937}})});
  }

  void add(const char* id, Shape shape) {
    job_.items.push_back({.id = id, .angles = {0, 45, 90, 180}});
    job_.items.back().set_shape(std::move(shape));
  }

  static PlacedItem at(int item, const char* x, const char* y, int rotation = 0) {
    return {item, number(x), number(y), rotation};
  }

  std::string fault(const std::vector<PlacedItem>& placements) {
    return fault_of(
        [&] { check_outlines(job_, {.length = Decimal::whole(kLongestLength), .placements = placements}); });
  }

  Job job_;
};

TEST_F(Outlines, MayTouchAndReachInByLessThanTheSlack) {
  EXPECT_EQ(fault({at(kTriangle, "1", "1"), at(kTriangle, "1", "1", 180)}), "");
  EXPECT_EQ(fault({at(kTriangle, "1", "1"), at(kTriangle, "0.999999", "0.999999", -180)}), "");
  EXPECT_THAT(fault({at(kTriangle, "1", "1"), at(kTriangle, "0.999998", "0.999999", 180)}), HasSubstr("overlap"));
  EXPECT_EQ(fault({at(kHuge, "0.000001", "0.000001"), at(kHuge, "0", "0", 180)}), "");
  EXPECT_THAT(fault({at(kHuge, "0.000002", "0.000001"), at(kHuge, "0", "0", 180)}), HasSubstr("overlap"));
}

TEST_F(Outlines, MayFillAHoleButNotLieOnEachOther) {
  EXPECT_EQ(fault({at(kFrame, "0", "0"), at(kPeg, "10", "10")}), "");
  EXPECT_THAT(fault({at(kFrame, "0", "0"), at(kPeg, "10.000002", "10")}), HasSubstr("overlap"));
  for (const char* gap : {"0", "0.000001", "0.5"}) {
    job_.gap.y = number(gap);
    EXPECT_EQ(fault({at(kFrame, "0", "0"), at(kCard, "12", "12", 90)}), "");
    EXPECT_THAT(fault({at(kCard, "2", "2"), at(kFrame, "0", "0")}), HasSubstr(R"("frame" and "card" overlap)"));
    EXPECT_THAT(fault({at(kFrame, "0", "0"), at(kFrame, "0", "0", 90)}), HasSubstr("overlap"));
    EXPECT_THAT(fault({at(kFrame, "0", "0"), at(kPeg, "0", "0")}), HasSubstr("overlap"));
    EXPECT_THAT(fault({at(kFrame, "50", "50"), at(kHuge, "0", "0")}), HasSubstr("overlap"));
  }
}

TEST_F(Outlines, KeepTheLargerGapAndBothBleedsInAStraightLine) {
  job_.gap = {number("1"), number("3")};
  job_.bleed = number("1");
  EXPECT_EQ(fault({at(kPeg, "1", "1"), at(kCard, "14", "15")}), "");
  EXPECT_EQ(fault({at(kPeg, "1", "1"), at(kPeg, "15.999999", "1")}), "");
  EXPECT_THAT(fault({at(kPeg, "1", "1"), at(kCard, "14", "14.999998")}), HasSubstr("break the gap"));
}

TEST_F(Outlines, KeepToTheirAnglesTheMarginsAndClearOfDefects) {
  job_.margin.right = Decimal::whole(kLongestLength - 20);
  job_.media[0].defects.push_back({number("8"), number("8"), number("1"), number("1")});
  EXPECT_THAT(fault({at(kPeg, "0", "20", 30)}), HasSubstr("may not turn by 30"));
  EXPECT_EQ(fault({at(kPeg, "5.857864", "20", 45)}), "");
  EXPECT_THAT(fault({at(kPeg, "5.857865", "20", 45)}), HasSubstr("leaves the printable area"));
  EXPECT_EQ(fault({at(kTriangle, "3", "3")}), "");
  EXPECT_THAT(fault({at(kPeg, "3", "3")}), HasSubstr("covers a defect near x = 8"));
  job_.bleed = number("0.1");
  EXPECT_THAT(fault({at(kTriangle, "3", "3")}), HasSubstr("covers a defect"));
}

TEST_F(Outlines, FindOneFaultAmongTwentyThousand) {
  std::vector<PlacedItem> placements;
  placements.reserve(20'000);
  for (int i = 0; i < 20'000; ++i)
    placements.push_back({kTriangle, Decimal::whole(i / 200 * 10), Decimal::whole(i / 2 % 100 * 10), i % 2 * 180});
  EXPECT_EQ(fault(placements), "");
  placements[12'345].x += number("0.000002");
  EXPECT_THAT(fault(placements), HasSubstr("overlap"));
}

TEST(ShapeCheck, NamesTheFaultAndItsPlace) {
  const auto fault = [](const Shape& shape) { return fault_of([&] { check_shape(shape); }); };
  EXPECT_EQ(fault({ring_of({{0, 0}, {5, 0}, {5, 0}, {9, 0}, {9, 9}, {0, 9}, {0, 0}}), {square(1, 2), square(3, 4)}}),
            "");
  EXPECT_EQ(fault({ring_of({{0, 0}, {4, 4}, {4, 0}, {0, 4}})}), "the outline crosses itself at x = 2, y = 2");
  EXPECT_EQ(fault({ring_of({{0, 0}, {4, 0}, {4, 4}, {2, 0}, {0, 4}})}), "the outline touches itself at x = 2, y = 0");
  EXPECT_THAT(fault({ring_of({{0, 0}, {6, 0}, {4, 0}, {4, 4}})}), HasSubstr("touches itself"));
  EXPECT_THAT(fault({ring_of({{0, 0}, {1, 1}, {3, 3}})}), HasSubstr("has no area"));
  EXPECT_EQ(fault({square(0, 9), {square(10, 12)}}), "hole 1 lies outside the outline, at x = 10, y = 10");
  EXPECT_THAT(fault({square(0, 9), {square(5, 12)}}), HasSubstr("hole 1 crosses the outline"));
  EXPECT_THAT(fault({square(0, 9), {square(3, 4), square(1, 8)}}), HasSubstr("hole 1 lies inside hole 2"));
  EXPECT_THAT(fault({square(0, 2'000'000'000)}), HasSubstr("beyond 10^9"));
  EXPECT_EQ(fault({square(0, 8), {}, "M0 4A4 4 0 0 0 8 4Z"}), "");
  EXPECT_EQ(fault({square(0, 8), {}, "M0 5A4 4 0 0 0 8 5Z"}), "path: it reaches beyond the outline");
  EXPECT_THAT(fault({square(0, 8), {}, "<script>"}), HasSubstr("path: the path data makes no sense"));
  EXPECT_THAT(fault({Ring(kMostVertices + 1)}), HasSubstr("100001 vertices"));
}

}  // namespace
}  // namespace snug
