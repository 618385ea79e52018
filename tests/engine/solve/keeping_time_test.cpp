#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <numeric>

#include "engine/solve/box_angles.hpp"
#include "engine/solve/inquiry.hpp"
#include "engine/solve/methods.hpp"
#include "engine/verify/verify.hpp"
#include "hybrid/columns/column_generation.hpp"
#include "instances/model/poses.hpp"
#include "support/jobs.hpp"

namespace snug {
namespace {

Decimal to_five_places(double length) { return Decimal::from_units(std::llround(length * 1e5), 5); }

/// Every other vertex lies nearer to the middle, by the share `depth`.
Item toothed_part(int index, int vertices, int radius, double depth, Count quantity = 1) {
  Shape shape;
  for (int i = 0; i < vertices; ++i) {
    const double distance = radius * (1 - depth * (i % 2));
    const double angle = 2 * std::numbers::pi * i / vertices;
    shape.outline.push_back({to_five_places(distance * std::cos(angle)), to_five_places(distance * std::sin(angle))});
  }
  Item item = item_of("p" + std::to_string(index), 1, 1, quantity);
  item.set_shape(std::move(shape));
  return item;
}

Ring square_ring(int x, int y, int side) {
  const auto at = [](int left, int bottom) { return Vertex{Decimal::whole(left), Decimal::whole(bottom)}; };
  return {at(x, y), at(x + side, y), at(x + side, y + side), at(x, y + side)};
}

/// Builds a job that is large in one way.
class LargeJob {
 public:
  LargeJob() { job.gap = {Decimal::whole(3), Decimal::whole(3)}; }

  LargeJob& sheets(int count, std::optional<Count> quantity = {}, int defects = 0) {
    for (int i = 0; i < count; ++i) {
      job.media.push_back({"m" + std::to_string(i), false, Decimal::whole(2440 - i % 37 * 13),
                           Decimal::whole(1220 + i / 37 * 7), quantity});
      for (int left = defects; left > 0; --left)
        job.media.back().defects.push_back({Decimal::whole(random_.below(1900)), Decimal::whole(random_.below(1200)),
                                            Decimal::whole(2), Decimal::whole(2)});
    }
    return *this;
  }

  LargeJob& rolls(int count, std::optional<Decimal> length = {}) {
    for (int i = 0; i < count; ++i)
      job.media.push_back({"r" + std::to_string(i), true, Decimal::whole(1600 - i), length});
    return *this;
  }

  LargeJob& rectangles(int count, Count quantity = 1, int longest = 400) {
    const auto side = [&] { return longest / 20 + random_.below(longest - longest / 20); };
    for (int i = 0; i < count; ++i) {
      const int width = side();
      job.items.push_back(item_of("i" + std::to_string(i), width, side(), quantity));
    }
    return *this;
  }

  LargeJob& parts(int count, Count quantity = 1, int radius = 200) {
    for (int i = 0; i < count; ++i)
      job.items.push_back(
          toothed_part(i, 6 + 2 * (i % 3), radius / 5 + random_.below(radius - radius / 5), 0.3, quantity));
    return *this;
  }

  LargeJob& toothed(int vertices, double depth) {
    job.items.push_back(toothed_part(0, vertices, 100, depth, 10));
    return *this;
  }

  LargeJob& perforated(int holes) {
    Shape plate{square_ring(0, 0, 720)};
    for (int i = 0; i < holes; ++i) plate.holes.push_back(square_ring(5 + i % 100 * 7, 5 + i / 100 * 7, 5));
    job.items.emplace_back(item_of("plate", 1, 1, 4)).set_shape(std::move(plate));
    return *this;
  }

  LargeJob& pins(int count) {
    for (int i = 0; i < count; ++i)
      job.items.emplace_back(item_of("pin" + std::to_string(i), 5, 5)).at =
          std::make_shared<const Pin>(Pin{Decimal::whole(i % 200 * 10), Decimal::whole(i / 200 * 10)});
    return *this;
  }

  LargeJob& a_material_for_every(int items) {
    for (int i = 0; i < size_of(job.items); ++i) job.items[i].material = "x" + std::to_string(i / items);
    return *this;
  }

  LargeJob& at_every_angle() {
    for (Item& item : job.items) {
      item.angles.resize(360);
      std::iota(item.angles.begin(), item.angles.end(), 0);
    }
    return *this;
  }

  LargeJob& sawn() {
    job.guillotine = true;
    return *this;
  }

  LargeJob& on_nests(Count nests) {
    job.sheets = nests;
    return *this;
  }

  Job job;

 private:
  Random random_{1};
};

struct LargeKind {
  const char* name;
  Job (*make)();
  Command command = Command::Pack;
};

std::ostream& operator<<(std::ostream& out, const LargeKind& kind) { return out << kind.name; }

constexpr auto kLargeKinds = std::to_array<LargeKind>({
    {"Items", [] { return LargeJob().sheets(1).rectangles(10'000).job; }},
    {"Roll", [] { return LargeJob().rolls(1).rectangles(10'000).job; }},
    {"Copies", [] { return LargeJob().sheets(2).rectangles(50, 10'000).job; }},
    {"Media", [] { return LargeJob().sheets(1000, 1).rectangles(2000).job; }},
    {"Rolls", [] { return LargeJob().rolls(1000, number("3000")).rectangles(2000).job; }},
    {"Defects", [] { return LargeJob().sheets(1, {}, 1000).rectangles(2000, 1, 50).job; }},
    {"Flawed", [] { return LargeJob().sheets(500, 1, 40).rectangles(1000).job; }},
    {"Materials", [] { return LargeJob().sheets(1).rectangles(10'000).a_material_for_every(5).job; }},
    {"Shared", [] { return LargeJob().sheets(1, 1'000'000).rectangles(25'000).a_material_for_every(5).job; }},
    {"Pins", [] { return LargeJob().sheets(1).rectangles(5).pins(2000).job; }, Command::Fit},
    {"SawnPins", [] { return LargeJob().sheets(1).pins(10'000).sawn().job; }, Command::Fit},
    {"Vertices", [] { return LargeJob().rolls(1).toothed(20'000, 0.01).job; }},
    {"Spikes", [] { return LargeJob().rolls(1).toothed(6000, 0.3).job; }},
    {"Holes", [] { return LargeJob().rolls(1).perforated(2000).parts(3).job; }},
    {"Parts", [] { return LargeJob().sheets(1).parts(2000).job; }},
    {"Angles", [] { return LargeJob().rolls(1).parts(100).at_every_angle().job; }},
    {"PartsMedia", [] { return LargeJob().sheets(200, 1).parts(1000).job; }},
    {"PartsDefects", [] { return LargeJob().sheets(1, {}, 1000).parts(100, 1, 20).job; }},
    {"PartsMaterials", [] { return LargeJob().sheets(1, 1'000'000).parts(2000).a_material_for_every(2).job; }},
    {"PartsSheets", [] { return LargeJob().sheets(2).parts(200, 100).on_nests(1000).job; }, Command::Fill},
});

class LargeJobs : public testing::TestWithParam<LargeKind> {};

TEST_P(LargeJobs, GetAValidLayoutForLittleWorkAfterAnInterrupt) {
  const Job job = GetParam().make();
  const Command command = GetParam().command;
  validate(job, command);
  const Method& method = find_method("auto");
  const std::atomic<bool> interrupted = true;
  Budget budget(kUnlimited, {}, &interrupted);
  const Result result = answer(job, {command, method, setup_for(method, command, with_effort(1000))}, budget);
  ASSERT_TRUE(result.has_layout()) << result.reason;
  EXPECT_EQ(find_fault(result), "");
  EXPECT_LT(budget.spent(), 1500 * kMilli);
}

INSTANTIATE_TEST_SUITE_P(Kinds, LargeJobs, testing::ValuesIn(kLargeKinds), testing::PrintToStringParamName());

TEST(KeepingTime, ThousandsOfHolesDoNotHoldUpTheSearches) {
  const Result result = solve(LargeJob().rolls(1).perforated(2000).parts(3).job, Command::Pack, with_effort(200));
  ASSERT_TRUE(result.has_layout());
  EXPECT_LT(result.value, number("1800"));
}

TEST(KeepingTime, APartOfTheJobIsOverdueOnlyWhenTheWholeIs) {
  const auto now = Budget::Clock::now();
  Budget part = Budget(kUnlimited, now + std::chrono::hours(1)).share_of_both(0);
  EXPECT_TRUE(part.exhausted());
  EXPECT_FALSE(part.overdue());
  EXPECT_TRUE(Budget(kUnlimited, now - std::chrono::seconds(1)).share_of_both(0.5).overdue());
  const std::atomic<bool> cancelled = true;
  EXPECT_FALSE(Budget().slice(kMilli, &cancelled).overdue());
}

TEST(KeepingTime, AHurriedFirstLayoutRepeatsUnderTheSameEffort) {
  const Job job = LargeJob().sheets(200, 1, 40).rectangles(400).job;
  const Result first = solve(job, Command::Pack, with_effort(1));
  ASSERT_TRUE(first.has_layout());
  EXPECT_EQ(solve(job, Command::Pack, with_effort(1)).value, first.value);
}

TEST(KeepingTime, LatePosesKeepTheirBoxesAndEncloseTheCarefulOnes) {
  const Job job = LargeJob().rolls(1).parts(1).at_every_angle().job;
  const Item& item = job.items.front();
  const std::vector<ItemPose> careful = poses_of(job, item, item.angles);
  const std::vector<ItemPose> late = poses_of(job, item, item.angles, [] { return true; });
  for (const int angle : item.angles) {
    const Pose& pose = late[angle].pose;
    EXPECT_EQ(pose.box, careful[angle].pose.box) << angle;
    EXPECT_EQ(pose.footprint == careful[angle].pose.footprint, angle % 90 == 0) << angle;
    EXPECT_TRUE(twice_area(pose.core) <= twice_area(careful[angle].pose.core)) << angle;
    EXPECT_TRUE(bounds_of(careful[angle].pose.core.outer).size().fits(bounds_of(pose.footprint.outer).size())) << angle;
  }
}

TEST(KeepingTime, ALongLinearProgramStopsAtAnInterrupt) {
  constexpr int kRows = 1000;
  const auto solves = [](bool interrupt) {
    Random random(1);
    ColumnGeneration<int> lp(std::vector<double>(kRows, 1));
    for (int column = 0; column < 2 * kRows; ++column)
      lp.add(column, 1 + random.unit(), {{column % kRows, 1}, {(column + 1 + random.below(kRows - 1)) % kRows, 1}});
    const std::atomic<bool> interrupted = interrupt;
    Budget budget(kUnlimited, {}, &interrupted);
    return lp.solve(budget);
  };
  EXPECT_TRUE(solves(false));
  EXPECT_FALSE(solves(true));
}

TEST(KeepingTime, ALongChainOfRulesSharesTheAnglesOfItsLastItem) {
  Job job = LargeJob().rolls(1).parts(20'000).job;
  job.items.back().angles = {90};
  for (int i = 1; i < size_of(job.items); ++i)
    job.rules.push_back({.kind = RuleKind::SameTurn, .groups = {{job.items[i - 1].id, job.items[i].id}}});
  EXPECT_THAT(angles_for_boxes(job).value(), testing::Each(std::vector{90}));
  job.items.front().angles = {0};
  EXPECT_FALSE(angles_for_boxes(job));
}

TEST(KeepingTime, OneCopyOutOfPlaceInALatticeIsStillFound) {
  const Job job = job_of(
      R"({"media": [{"kind": "sheet", "width": 300, "height": 300}], "items": [{"outline": [[0, 0], [3, 0], [0, 3]], "quantity": "any"}]})");
  Plan plan{{{0, number("300")}}};
  for (int cell = 0; cell < 10'000; ++cell) {
    for (const int rotation : {0, 180})
      plan.nests[0].placements.push_back({0, Decimal::whole(cell % 100 * 3), Decimal::whole(cell / 100 * 3), rotation});
  }
  EXPECT_EQ(audit(job, Command::Fill, plan).fault, "");
  plan.nests[0].placements[15'050].x += number("0.0001");
  EXPECT_THAT(audit(job, Command::Fill, plan).fault, testing::HasSubstr("overlap"));
}

}  // namespace
}  // namespace snug
