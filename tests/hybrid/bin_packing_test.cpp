#include "hybrid/columns/bin_packing.hpp"

#include <gtest/gtest.h>

#include "support/jobs.hpp"

namespace snug {
namespace {

/// For each set of bars: the fewest bins, and the least in the last of them.
Count fewest_bins(const std::vector<Bar>& bars, Length capacity) {
  std::vector<Length> sizes;
  for (const Bar bar : bars) sizes.insert(sizes.end(), bar.count, bar.size);
  std::vector<std::pair<Count, Length>> best(std::size_t{1} << sizes.size(), {99, 0});
  best[0] = {1, 0};
  for (int set = 0; set < size_of(best); ++set) {
    const auto [bins, used] = best[set];
    for (int i = 0; i < size_of(sizes); ++i) {
      best[set | 1 << i] = std::min(best[set | 1 << i], used + sizes[i] <= capacity ? std::pair{bins, used + sizes[i]}
                                                                                    : std::pair{bins + 1, sizes[i]});
    }
  }
  return best.back().first;
}

bool is_packing(const Bins& bins, std::vector<Bar> bars, Length capacity) {
  for (const Bin& bin : bins) {
    Length room = capacity;
    for (const Batch batch : bin.contents) {
      room -= bars[batch.kind].size * batch.count;
      bars[batch.kind].count -= batch.count * bin.repeat;
    }
    if (room < 0) return false;
  }
  return std::ranges::all_of(bars, [](Bar bar) { return bar.count == 0; });
}

TEST(BinPacking, AgreesWithBruteForce) {
  int beats_first_fit = 0;
  for (const int seed : seeds(400)) {
    Random random(seed);
    const int capacity = random.between(20, 100);
    std::vector<Bar> bars;
    for (Count left = random.between(6, 12); left > 0; left -= bars.back().count) {
      bars.push_back({random.between(capacity / 6, capacity * 3 / 5), std::min<Count>(left, random.between(1, 3))});
    }
    Budget budget;
    const BinPacking packing = pack_bars(bars, capacity, budget);
    const Count truth = fewest_bins(bars, capacity);
    for (const Bins& bins : {packing.bins, first_fit_decreasing(bars, capacity), best_fit_decreasing(bars, capacity)}) {
      EXPECT_TRUE(is_packing(bins, bars, capacity)) << seed;
    }
    EXPECT_EQ(bin_count(packing.bins), truth) << seed;
    EXPECT_LE(packing.bound, truth) << seed;
    beats_first_fit += truth < bin_count(first_fit_decreasing(bars, capacity)) ? 1 : 0;
  }
  EXPECT_GT(beats_first_fit, 0);
}

TEST(BinPacking, TheMartelloTothBoundSeesWhatAreaDoesNot) {
  EXPECT_EQ(martello_toth_bound(std::vector<Bar>{{7, 4}, {4, 3}}, 10), 6);
}

TEST(BinPacking, WorksOnCounts) {
  const std::vector<Bar> bars{{51, 6'000'000'000}, {27, 6'000'000'000}, {26, 6'000'000'000}, {23, 12'000'000'000}};
  Budget budget(1000 * kMilli);
  const BinPacking packing = pack_bars(bars, 100, budget);
  EXPECT_TRUE(is_packing(packing.bins, bars, 100));
  EXPECT_EQ(bin_count(packing.bins), 9'000'000'000);
}

}  // namespace
}  // namespace snug
