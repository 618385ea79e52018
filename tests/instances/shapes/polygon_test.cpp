#include "instances/geometry/polygon.hpp"

#include <gmock/gmock.h>

#include "fallback/shapes/bodies.hpp"
#include "instances/geometry/growing.hpp"
#include "support/jobs.hpp"
#include "support/stars.hpp"

namespace snug {
namespace {

bool strictly_in_convex(const Contour& contour, Point point) {
  for (std::size_t i = 0; i < contour.size(); ++i) {
    if (turn(contour[i], contour[(i + 1) % contour.size()], point) <= 0) return false;
  }
  return true;
}

/// To the edge; below 0 inside.
double distance_to(const Polygon& polygon, Point point) {
  double least = 1e300;
  bool inside = false;
  std::vector<Contour> contours = polygon.holes;
  contours.push_back(polygon.outer);
  for (const Contour& contour : contours) {
    for (std::size_t i = 0; i < contour.size(); ++i) {
      const Point a = contour[i];
      const Point b = contour[(i + 1) % contour.size()];
      const double share =
          std::clamp(static_cast<double>(dot(point - a, b - a)) / static_cast<double>(dot(b - a, b - a)), 0.0, 1.0);
      least = std::min(least, std::hypot(a.x + share * (b.x - a.x) - point.x, a.y + share * (b.y - a.y) - point.y));
      if ((a.y <= point.y) != (b.y <= point.y) && (turn(a, b, point) > 0) == (a.y < b.y)) inside = !inside;
    }
  }
  return inside ? -least : least;
}

Point random_point(Random& random, int reach) { return {random.between(-reach, reach), random.between(-reach, reach)}; }

TEST(Polygons, ConvexPiecesCoverEachPointOnce) {
  for (const int seed : seeds(60)) {
    Random random(seed);
    const Polygon star = star_polygon(random, 3 + seed % 30, 1'000'000, seed % 2 == 0);
    const std::vector<Contour> pieces = convex_pieces(star);
    for (const Contour& piece : pieces) EXPECT_EQ(convex_hull(piece).size(), piece.size()) << seed;
    for (int i = 0; i < 50; ++i) {
      const Point point = random_point(random, 1'000'000);
      const auto count =
          std::ranges::count_if(pieces, [&](const Contour& piece) { return strictly_in_convex(piece, point); });
      EXPECT_EQ(count, distance_to(star, point) < 0 ? 1 : 0) << seed;
    }
  }
}

TEST(Polygons, HolesMayTouchTheOutlineAndEachOther) {
  const Polygon polygon = normalised({contour_of({{0, 0}, {12, 12}}),
                                      {{{0, 0}, {4, 2}, {2, 4}}, {{4, 2}, {8, 4}, {5, 6}}, {{6, 12}, {5, 9}, {7, 9}}}});
  Wide area = 0;
  for (const Contour& piece : convex_pieces(polygon)) area += twice_area(convex_hull(piece));
  EXPECT_TRUE(area == twice_area(polygon));
}

TEST(Polygons, GrowingErrsToTheSideThatIsAsked) {
  for (const int seed : seeds(40)) {
    Random random(seed);
    const Polygon star = star_polygon(random, 4 + seed % 20, 100'000, seed % 2 == 0);
    const Length distance = random.between(100, 30'000);
    const Polygon outer = grown(star, distance, Round::Up);
    const Polygon inner = grown(star, distance, Round::Down);
    for (int i = 0; i < 200; ++i) {
      const Point point = random_point(random, 130'000);
      const double away = distance_to(star, point);
      EXPECT_TRUE(away > distance || distance_to(outer, point) <= 0) << seed;
      EXPECT_TRUE(away < 1.1 * distance + 5 || distance_to(outer, point) > 0) << seed;
      EXPECT_TRUE(away <= distance || distance_to(inner, point) > 0) << seed;
    }
    for (const Point vertex : outer.outer) EXPECT_GE(distance_to(star, vertex), distance) << seed;
    for (const Point vertex : inner.outer) EXPECT_LE(distance_to(star, vertex), distance) << seed;
  }
}

TEST(Polygons, GrowingByAFewUnitsTanglesNoCorner) {
  for (const int seed : seeds(300)) {
    Random random(seed);
    const Length side = random.between(1'000'000, 30'000'000);
    const Length tip = random.between(1'000'000, 30'000'000);
    const Length half = random.between(1'000'000, 30'000'000);
    const Polygon hexagon{
        {{tip, 0}, {tip + side, 0}, {2 * tip + side, half}, {tip + side, 2 * half}, {tip, 2 * half}, {0, half}}};
    const Length distance = random.between(1, 12);
    for (const Polygon& polygon : {hexagon, star_polygon(random, 4 + seed % 20, 100'000, seed % 2 == 0)}) {
      const Polygon outer = grown(polygon, distance, Round::Up);
      const Polygon inner = grown(polygon, distance, Round::Down);
      EXPECT_NO_THROW(convex_pieces(outer)) << seed;
      EXPECT_NO_THROW(convex_pieces(simplified_outwards(outer, 40, 0.004))) << seed;
      EXPECT_NO_THROW(convex_pieces(inner)) << seed;
      for (const Point vertex : outer.outer) EXPECT_GE(distance_to(polygon, vertex), distance - 1e-6) << seed;
      for (const Point vertex : inner.outer) EXPECT_LE(distance_to(polygon, vertex), distance + 1e-6) << seed;
    }
  }
}

TEST(Polygons, GrowingMovesUprightEdgesByExactlyTheDistance) {
  for (const Round round : {Round::Up, Round::Down}) {
    const Box box = bounds_of(grown({contour_of({{0, 0}, {5000, 3000}})}, 500, round).outer);
    EXPECT_EQ(box.low, (Point{-500, -500}));
    EXPECT_EQ(box.high, (Point{5500, 3500}));
  }
}

TEST(Polygons, SimplifyingOnlyAddsMaterial) {
  for (const int seed : seeds(30)) {
    Random random(seed);
    const Polygon star = star_polygon(random, 120, 1'000'000, seed % 2 == 0);
    const Polygon plain = simplified_outwards(star, 20, 3);
    EXPECT_LT(plain.outer.size(), 30) << seed;
    for (const Point vertex : star.outer) EXPECT_LE(distance_to(plain, vertex), 1e-6) << seed;
    for (const Contour& hole : plain.holes) {
      for (const Point vertex : hole) EXPECT_GE(distance_to(star, vertex), -1e-6) << seed;
    }
    EXPECT_NO_THROW(convex_pieces(plain)) << seed;
  }
}

TEST(Polygons, SimplifyingInwardsOnlyTakesMaterialAway) {
  for (const int seed : seeds(30)) {
    Random random(seed);
    const Polygon star = star_polygon(random, 300, 1'000'000, seed % 2 == 0);
    const Polygon plain = simplified_inwards(star, 40);
    EXPECT_LT(vertex_count(plain), 60) << seed;
    for (const Point vertex : plain.outer) EXPECT_LE(distance_to(star, vertex), 1e-6) << seed;
    for (const Point vertex : star.outer) EXPECT_GE(distance_to(plain, vertex), -1e-6) << seed;
    for (const Contour& hole : star.holes) {
      for (const Point vertex : hole) EXPECT_GE(distance_to(plain, vertex), -1e-6) << seed;
    }
    EXPECT_NO_THROW(convex_pieces(plain)) << seed;
  }
}

TEST(Polygons, ACoverKeepsTheLargestHoles) {
  Polygon plate{contour_of({{0, 0}, {100'000, 100'000}}), {contour_of({{1000, 50'000}, {41'000, 90'000}})}};
  for (Length x = 10; x < 90'000; x += 100) plate.holes.push_back(contour_of({{x, 10}, {x + 50, 60}}));
  EXPECT_EQ(cover_for_no_fits(normalised(plate), Wide{2} * 51 * 51).holes.size(), 1);
  const Polygon cover = cover_for_no_fits(normalised(plate));
  EXPECT_EQ(cover.holes.size(), kMostNoFitHoleVertices / 4);
  EXPECT_EQ(cover.outer, plate.outer);
  EXPECT_GT(distance_to(cover, {21'000, 70'000}), 0);
}

TEST(NoFitFields, AgreeWithThePiecesOnWhatOverlaps) {
  for (const int seed : seeds(40)) {
    Random random(seed);
    ShapeProblem problem;
    problem.obstacles = {star_polygon(random, 4 + seed % 25, 1'000'000, seed % 2 == 0),
                         star_polygon(random, 3 + seed % 9, seed % 4 == 0 ? 100'000 : 700'000, false)};
    Bodies bodies(problem, 1 << 30);
    Work work = 0;
    NoFitField& field = bodies.build(0, 1, work);
    for (int i = 0; i < 300; ++i) {
      const Point offset = random_point(random, i % 3 == 0 ? 300'000 : 1'700'000);
      EXPECT_EQ(field.at(offset.x, offset.y, work).depth == 0, bodies.apart(0, 1, offset, work)) << seed;
    }
  }
}

TEST(NoFitFields, KeepASlotThatABodyJustSlidesIn) {
  ShapeProblem problem;
  problem.obstacles = {
      {{{0, 0}, {3000, 0}, {3000, 3000}, {2000, 3000}, {2000, 1000}, {1000, 1000}, {1000, 3000}, {0, 3000}}},
      {contour_of({{0, 0}, {1000, 1000}})}};
  Bodies bodies(problem, 1 << 30);
  Work work = 0;
  NoFitField& field = bodies.build(0, 1, work);
  EXPECT_EQ(field.at(1000, 1500, work).depth, 0);
  EXPECT_EQ(field.at(1000, 1000, work).depth, 0);
  EXPECT_NEAR(field.at(1001, 1500, work).depth, 1, 0.5);
  EXPECT_NEAR(field.at(999, 1500, work).depth, 1, 0.5);
  EXPECT_NEAR(field.at(1000, 990, work).depth, 10, 0.5);
}

}  // namespace
}  // namespace snug
