#include <benchmark/benchmark.h>

#include <cmath>
#include <cstdlib>

#include "fallback/placers/best_fit.hpp"
#include "instances/random.hpp"

namespace {

std::size_t allocations = 0;

/// Best-fit placement of n different rectangles on a roll, with what it allocates for each layout.
void best_fit(benchmark::State& state) {
  using namespace snug;
  const Count items = state.range(0);
  Random random(1);
  Problem problem{{Goal::Material, {static_cast<Length>(500 * std::sqrt(items)), Skyline::kEdge / 2}, 1, 0, 1}};
  for (Count i = 0; i < items; ++i) problem.kinds.push_back({{Size{random.between(1, 1000), random.between(1, 1000)}}});
  BestFit placer(problem);
  const std::vector<int> order = placer.sorted(SortKey::Height);
  std::vector<Placement> nest;
  const auto place = [&] {
    placer.begin(order);
    benchmark::DoNotOptimize(placer.fill(problem.frame, {}, nest));
  };
  place();
  std::size_t allocated = 0;
  while (state.KeepRunning()) {
    const std::size_t before = allocations;
    place();
    allocated += allocations - before;
  }
  state.counters["allocations"] = static_cast<double>(allocated);
  state.counters["per_item"] = {static_cast<double>(items),
                                benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
}

BENCHMARK(best_fit)->RangeMultiplier(10)->Range(10, 1'000'000);

}  // namespace

[[gnu::noinline]] void* operator new(std::size_t size) {
  ++allocations;
  void* memory = std::malloc(size);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

BENCHMARK_MAIN();
