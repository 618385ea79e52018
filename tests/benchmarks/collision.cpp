#include <benchmark/benchmark.h>

#include "fallback/shapes/bodies.hpp"
#include "support/stars.hpp"

namespace snug {
namespace {

Bodies two_stars(int vertices) {
  Random random(1);
  ShapeProblem problem;
  problem.obstacles = {star_polygon(random, vertices, 1'000'000, false),
                       star_polygon(random, vertices, 1'000'000, false)};
  return {problem, 1 << 30};
}

Point random_offset(Random& random) {
  return {random.between(-1'800'000, 1'800'000), random.between(-1'800'000, 1'800'000)};
}

void depth_from_the_field(benchmark::State& state) {
  Bodies bodies = two_stars(state.range());
  Random random(2);
  Work work = 0;
  NoFitField& field = bodies.build(0, 1, work);
  while (state.KeepRunning()) {
    const Point offset = random_offset(random);
    benchmark::DoNotOptimize(field.at(offset.x, offset.y, work));
  }
}

void overlap_from_the_pieces(benchmark::State& state) {
  Bodies bodies = two_stars(state.range());
  Random random(2);
  Work work = 0;
  while (state.KeepRunning()) benchmark::DoNotOptimize(bodies.apart(0, 1, random_offset(random), work));
}

void building_a_field(benchmark::State& state) {
  Bodies bodies = two_stars(state.range());
  Work work = 0;
  while (state.KeepRunning()) benchmark::DoNotOptimize(&bodies.build(0, 1, work));
}

BENCHMARK(depth_from_the_field)->Arg(8)->Arg(40);
BENCHMARK(overlap_from_the_pieces)->Arg(8)->Arg(40);
BENCHMARK(building_a_field)->Arg(8)->Arg(40);

}  // namespace
}  // namespace snug
