#include "instances/fitting/free_region.hpp"

#include <gmock/gmock.h>

#include "instances/fitting/pockets.hpp"
#include "support/puzzles.hpp"

namespace snug {
namespace {

Polygon scaled(Polygon polygon, Length factor) {
  const auto scale = [&](Contour& contour) {
    for (Point& point : contour) point = {point.x * factor, point.y * factor};
  };
  scale(polygon.outer);
  std::ranges::for_each(polygon.holes, scale);
  return polygon;
}

ShapeProblem problem_of(const std::vector<Polygon>& polygons) {
  ShapeProblem problem;
  for (const Polygon& given : polygons) {
    const Box box = bounds_of(given.outer);
    const Polygon polygon = normalised(moved(given, Point{} - box.low));
    problem.poses.push_back({0, 0, box.size(), polygon, polygon});
  }
  return problem;
}

/// The slow twin: is any area left of `a` once all that is not `b` is taken away?
bool overlap(const Polygon& a, const Polygon& b) {
  constexpr Length kFine = 100'000;
  const Box box = bounds_of(scaled(a, kFine).outer);
  const Box both =
      bounds_of({box.low, box.high, bounds_of(scaled(b, kFine).outer).low, bounds_of(scaled(b, kFine).outer).high});
  Wide covered = 2 * both.size().area();
  for (const Polygon& pocket : pockets_in(both, std::vector{scaled(a, kFine), scaled(b, kFine)}))
    covered -= twice_area(pocket);
  return twice_area(scaled(a, kFine)) + twice_area(scaled(b, kFine)) - covered > 200 * kFine;
}

bool on_boundary(const FreeRegion& region, Point point) {
  return std::ranges::any_of(region.boundary(), [&](const Stretch& stretch) { return stretch.holds(point); });
}

/// Whether some position within a hair of a whole one is not free.
bool near_overlap(const FreeRegion& finer, Point point) {
  for (Length x = -7; x <= 7; ++x) {
    for (Length y = -7; y <= 7; ++y) {
      if (!finer.holds(point + Point{x, y})) return true;
    }
  }
  return false;
}

struct Scene {
  Scene(const std::vector<Polygon>& polygons, const Contour& positions, Size frame, Length scale) {
    std::vector<Polygon> large;
    large.reserve(polygons.size());
    for (const Polygon& polygon : polygons) large.push_back(scaled(polygon, scale));
    problem = problem_of(large);
    no_fits.emplace(problem);
    const int moving = size_of(positions);
    region = FreeRegion(inner_fit({frame.width * scale, frame.height * scale}, problem.poses[moving].box));
    for (int i = 0; i < moving; ++i) {
      region.subtract(no_fits->traced(i, moving, budget), {positions[i].x * scale, positions[i].y * scale}, budget);
    }
  }

  Budget budget;
  ShapeProblem problem;
  std::optional<NoFits> no_fits;
  FreeRegion region;
};

Polygon rectangle(Length width, Length height) { return {contour_of({{0, 0}, {width, height}})}; }

TEST(FreeRegion, KeepsThePointWhereAPartFillsAHole) {
  Polygon ring = rectangle(6, 6);
  ring.holes = {{{3, 1}, {1, 3}, {3, 5}, {5, 3}}};
  const Scene scene({ring, {{{2, 0}, {4, 2}, {2, 4}, {0, 2}}}}, {{0, 0}}, {6, 6}, 1'000'000);
  const std::vector<Berth> berths = scene.region.vertices();
  ASSERT_EQ(berths.size(), 1U);
  EXPECT_EQ(berths[0].at, (Point{1'000'000, 1'000'000}));
  EXPECT_EQ(berths[0].room, Room::ExactFit);
  EXPECT_EQ(scene.region.measure(), (FreeRegion::Measure{0, 0, 1}));
}

TEST(FreeRegion, KeepsTheSegmentAlongWhichAPartSlides) {
  const Polygon fork{{{0, 0}, {3, 0}, {3, 5}, {2, 5}, {2, 1}, {1, 1}, {1, 5}, {0, 5}}};
  const Scene scene({fork, rectangle(1, 1)}, {{0, 0}}, {3, 5}, 10);
  const std::vector<Berth> berths = scene.region.vertices();
  ASSERT_EQ(berths.size(), 2U);
  EXPECT_EQ(berths[0].at, (Point{10, 10}));
  EXPECT_EQ(berths[1].at, (Point{10, 40}));
  EXPECT_EQ(berths[0].room, Room::Slide);
  EXPECT_EQ(scene.region.measure(), (FreeRegion::Measure{0, 60, 0}));
}

TEST(FreeRegion, MeasuresItsArea) {
  Scene scene({rectangle(2, 2), rectangle(2, 2), rectangle(1, 1)}, {{0, 0}, {1, 0}}, {6, 5}, 1);
  EXPECT_EQ(scene.region.measure(), (FreeRegion::Measure{14, 18, 0}));
  EXPECT_EQ(scene.region.up_to(2, scene.budget).measure(), (FreeRegion::Measure{4, 14, 0}));
}

TEST(FreeRegion, ComparesFractionsWhoseProductsPass128Bits) {
  const Wide large = Wide{1} << 100;
  EXPECT_TRUE((Ratio{large + 1, large} > Ratio{large + 2, large + 1}));
  EXPECT_TRUE((Ratio{-large - 1, large} < Ratio{-large - 2, large + 1}));
  EXPECT_TRUE((Ratio{3 * large + 3, 7 * large + 7} == Ratio{3, 7}));
  const Stretch stretch(side_between({0, 0}, {999'999'999'999'999, -1'000'000'000'000'000}));
  EXPECT_EQ(stretch.at({large, 3 * large}), (Point{333'333'333'333'333, -333'333'333'333'334}));
  EXPECT_EQ(stretch.at({large - 1, 3 * large}), (Point{333'333'333'333'332, -333'333'333'333'334}));
}

TEST(FreeRegion, AgreesWithClippingAtEveryWholePosition) {
  int with_room = 0;
  for (const int seed : seeds(25)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    std::vector<Polygon> polygons{
        {star(random, 3)}, {star(random, 2)}, rectangle(6, 6), {star(random, random.between(1, 2))}};
    polygons[2].holes = {moved({star(random, 2)}, {1, 1}).outer};
    const Size frame{random.between(6, 11), random.between(6, 11)};
    Contour positions;
    for (int i = 0; i < 3; ++i) positions.push_back({random.below(7), random.below(7)});
    const Length scale = seed % 2 == 0 ? 1000 : 90'000'000'000'001;
    const Scene plain(polygons, positions, frame, 1);
    Scene fine(polygons, positions, frame, scale);
    const Length height = random.below(6) * scale;
    const FreeRegion low = fine.region.up_to(height, fine.budget);
    const Point room = inner_fit(frame, plain.problem.poses[3].box).high;
    for (Length cell = 0; cell < (room.x + 1) * (room.y + 1); ++cell) {
      const Point at{cell % (room.x + 1), cell / (room.x + 1)};
      bool free = true;
      for (int i = 0; i < 3 && free; ++i) {
        free = !overlap(moved(plain.problem.poses[i].footprint, positions[i]),
                        moved(plain.problem.poses[3].footprint, at));
      }
      const Point far{at.x * scale, at.y * scale};
      ASSERT_EQ(plain.region.holds(at), free) << at.x << " " << at.y;
      ASSERT_EQ(on_boundary(plain.region, at), free && near_overlap(fine.region, far)) << at.x << " " << at.y;
      ASSERT_EQ(on_boundary(fine.region, far), on_boundary(plain.region, at));
      ASSERT_EQ(on_boundary(low, far), free && far.y <= height && near_overlap(low, far));
    }
    if (fine.region.empty()) continue;
    ++with_room;
    EXPECT_FALSE(fine.region.up_to(fine.region.lowest(), fine.budget).empty());
    EXPECT_TRUE(fine.region.up_to(fine.region.lowest() - 1, fine.budget).empty());
  }
  EXPECT_GE(with_room, seed_count(15));
}

}  // namespace
}  // namespace snug
