#include "support/drawings.hpp"
#include "support/outputs.hpp"

#include <gmock/gmock.h>

#include "engine/output/dxf.hpp"
#include "engine/output/placed_parts.hpp"
#include "engine/output/svg.hpp"
#include "engine/solve/solve.hpp"
#include "instances/read/drawings/dxf/dxf_reader.hpp"
#include "instances/read/drawings/svg/svg_reader.hpp"
#include "instances/read/text_file.hpp"
#include "support/jobs.hpp"
#include "support/scratch.hpp"

namespace snug {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

constexpr const char* kExampleParts =
    "ring 100x100 o1; bracket 80x80 o2; tag 40x75 o1; heart 60x55; leaf 45x22.986 *3; washer 24x24 o1 *2";

Reading example(Unit unit = Unit::Millimetre) {
  return read_svg(read_bytes(source_path("instances/examples/parts.svg")), {unit, true});
}

/// Each copy on a sheet of its own.
Result spread_out(Job job, int rotation) {
  Result result{.job = std::move(job), .status = Status::Feasible, .value = Decimal(), .bound = Decimal()};
  const Decimal side = result.job.items[0].width * 2;
  result.job.media = {{.id = "sheet", .width = side, .length = side}};
  for (int item = 0; item < size_of(result.job.items); ++item) {
    for (Count copy = 0; copy < result.job.items[item].quantity.value_or(0); ++copy)
      result.plan.nests.push_back({.length = side, .placements = {{item, {}, {}, rotation}}});
  }
  return result;
}

std::array<Reading, 2> read_back(const Result& result, const ReadOptions& options = {}) {
  return {read_svg(result_svg(result), options), read_dxf(result_dxf(result), options)};
}

TEST(DrawingOutput, GivesTheSamePartsBackInEveryUnit) {
  EXPECT_EQ(parts_in(example()), kExampleParts);
  for (const Unit unit : {Unit::Millimetre, Unit::Centimetre, Unit::Metre, Unit::Inch, Unit::Point}) {
    const Result result = spread_out(example(unit).job, 180);
    for (const Reading& again : read_back(result, {Unit::Millimetre, true})) EXPECT_EQ(parts_in(again), kExampleParts);
    EXPECT_EQ(read_back(result)[0].job.unit, unit);
    EXPECT_EQ(read_back(result)[1].job.unit, unit == Unit::Point ? Unit::Millimetre : unit);
  }
  const Result bare = spread_out(example(Unit::None).job, 0);
  EXPECT_EQ(parts_in(read_back(bare)[0]), kExampleParts);
  EXPECT_EQ(parts_in(read_back(bare)[1]), kExampleParts);
}

/// The ring is as large as the sheet, and leaves too little in its corners: the small parts must go inside it.
Result nested_in_the_ring(Job job) {
  std::erase_if(job.items, [](const Item& item) { return item.id != "ring" && item.id != "washer"; });
  for (Item& item : job.items) item.rotate = false;
  job.media = {{.id = "sheet", .width = number("100"), .length = number("100")}};
  job.gap = {number("2"), number("2")};
  return solve(job, Command::Fit, with_effort(2000));
}

TEST(DrawingOutput, NestsSmallPartsInTheRingFromSvgToSvgAndFromDxfToDxf) {
  const Result from_svg = nested_in_the_ring(example().job);
  const Result from_dxf = nested_in_the_ring(read_back(spread_out(example().job, 0))[1].job);
  for (const Result* result : {&from_svg, &from_dxf}) {
    ASSERT_TRUE(result->has_layout());
    for (const PlacedItem& placed : result->plan.nests.at(0).placements) {
      const Vec2 centre = extent_of(placed_contours(result->job.items[placed.item], placed)).centre();
      EXPECT_LE(norm(centre - Vec2{50, 50}), 36 - 12 - 2 + 1e-5);
    }
    const Reading again = read_back(*result)[result == &from_svg ? 0 : 1];
    EXPECT_EQ(again.job.items.size(), 2);
    EXPECT_THAT(parts_in(again), AllOf(HasSubstr("ring 100x100 o1"), HasSubstr("washer 24x24 o1 *2")));
  }
}

TEST(DrawingOutput, KeepsTheCurvesAtAnyAngle) {
  const Result result = spread_out(example().job, 37);
  for (const Reading& again : read_back(result)) {
    EXPECT_EQ(notes_of(again), "");
    ASSERT_EQ(again.job.items.size(), result.job.items.size());
    for (int item = 0; item < size_of(again.job.items); ++item)
      EXPECT_NEAR(true_area(again.job.items[item]), true_area(result.job.items[item]), 1e-3);
  }
  EXPECT_THAT(result_dxf(result), AllOf(HasSubstr("\nCIRCLE\r"), HasSubstr("\nELLIPSE\r"), HasSubstr("\nSPLINE\r")));
}

TEST(DrawingOutput, KeepsPartsApartThatTouchOrFillAHole) {
  Result result = spread_out(job_of(R"({"items": [
      {"id": "frame", "outline": [[0,0],[30,0],[30,30],[0,30]], "holes": [[[10,10],[20,10],[20,20],[10,20]]]},
      {"id": "</svg>\"é%%d\n0", "width": 10, "height": 10}]})"),
                             0);
  result.plan.nests.resize(1);
  result.plan.nests[0].placements = {{0}, {1, number("10"), number("10")}, {1, number("30")}};
  for (const Reading& again : read_back(result)) EXPECT_EQ(parts_in(again), "frame 30x30 o1; </svg>\"é%%d 0 10x10 *2");
  EXPECT_THAT(result_dxf(result), AllOf(Not(HasSubstr("%%d")), Not(HasSubstr("é"))));
}

TEST(DrawingOutput, PutsALabelOnTheMaterial) {
  const Job job = example().job;
  const Extent room = PlacedParts(job).label_room({});
  EXPECT_GT(room.longer_side(), 20);
  for (const Vec2 point : points_along(rectangle_subpath(room), 1)) EXPECT_LT(norm(point - Vec2{50, 50}), 50.1);
  const Vec2 nearest{std::clamp(50.0, room.low.x, room.high.x), std::clamp(50.0, room.low.y, room.high.y)};
  EXPECT_GT(norm(nearest - Vec2{50, 50}), 35.9);
}

TEST(DrawingOutput, ShowsDefectsPinsAndCutsButNotAsParts) {
  Result result = spread_out(job_of(R"({"bleed": 1, "items": [{"id": "a", "width": 10, "height": 8}]})"), 0);
  result.job.items[0].at = std::make_shared<Pin>();
  result.job.media[0].defects = {{number("15"), number("15"), number("2"), number("2")}};
  result.plan.nests[0].cuts = {{1, true, number("11"), {}, number("20")}, {2, false, number("9"), {}, number("11")}};
  EXPECT_THAT(result_svg(result), AllOf(HasSubstr("Defect"), HasSubstr("pinned"), HasSubstr(">2</text>")));
  for (const Reading& again : read_back(result)) EXPECT_EQ(parts_in(again), "a 10x8");
}

}  // namespace
}  // namespace snug
