#include "fallback/placers/bins.hpp"

#include <algorithm>
#include <map>

namespace snug {
namespace {

using BarsBySize = std::multimap<Length, Batch, std::greater<>>;

BarsBySize by_falling_size(std::span<const Bar> bars) {
  BarsBySize sorted;
  for (int index = 0; index < size_of(bars); ++index) {
    if (bars[index].count > 0) sorted.emplace(bars[index].size, Batch{index, bars[index].count});
  }
  return sorted;
}

}  // namespace

Count bin_count(const Bins& bins) {
  Count count = 0;
  for (const Bin& bin : bins) count += bin.repeat;
  return count;
}

// Filling one bin after the other with the largest bar that fits gives the same bins, and shows their repeats.
Bins first_fit_decreasing(std::span<const Bar> bars, Length capacity) {
  BarsBySize left = by_falling_size(bars);
  Bins bins;
  while (!left.empty()) {
    Bin bin{{}, kUnboundedCount};
    std::vector<BarsBySize::iterator> used;
    Length room = capacity;
    for (auto bar = left.begin(); bar != left.end();) {
      const Count copies = std::min(bar->second.count, room / bar->first);
      room -= copies * bar->first;
      bin.contents.push_back({bar->second.kind, copies});
      bin.repeat = std::min(bin.repeat, bar->second.count / copies);
      used.push_back(bar);
      bar = room >= bar->first ? std::next(bar) : left.lower_bound(room);
    }
    for (int i = 0; i < size_of(used); ++i) {
      used[i]->second.count -= bin.repeat * bin.contents[i].count;
      if (used[i]->second.count == 0) left.erase(used[i]);
    }
    bins.push_back(std::move(bin));
  }
  return bins;
}

Bins best_fit_decreasing(std::span<const Bar> bars, Length capacity) {
  std::multimap<Length, Bin> by_room{{capacity, {{}, kUnboundedCount}}};
  for (auto [size, batch] : by_falling_size(bars)) {
    while (batch.count > 0) {
      const auto tightest = by_room.lower_bound(size);
      const Count copies = std::min(batch.count, tightest->first / size);
      const Length room = tightest->first - copies * size;
      const Count repeat = std::min(tightest->second.repeat, batch.count / copies);
      tightest->second.repeat -= repeat;
      Bin fuller = tightest->second.repeat > 0 ? tightest->second : std::move(by_room.extract(tightest).mapped());
      fuller.contents.push_back({batch.kind, copies});
      fuller.repeat = repeat;
      by_room.emplace(room, std::move(fuller));
      batch.count -= repeat * copies;
    }
  }
  Bins bins;
  for (auto& [room, bin] : by_room) {
    if (!bin.contents.empty()) bins.push_back(std::move(bin));
  }
  return bins;
}

std::vector<Bar> bars_of(const Layout& strips) {
  std::vector<Bar> bars;
  for (const Nest& strip : strips) bars.push_back({strip.reach(), strip.repeat});
  return bars;
}

Layout stacked(const Layout& strips, const Bins& bins) {
  Wide listed = 0;
  for (const Bin& bin : bins) {
    for (const Batch batch : bin.contents) listed += Wide{batch.count} * size_of(strips[batch.kind].placements);
  }
  check_listed(listed);
  Layout layout;
  for (const Bin& bin : bins) {
    Nest& nest = layout.emplace_back();
    nest.repeat = bin.repeat;
    for (const Batch batch : bin.contents) {
      for (Count copy = 0; copy < batch.count; ++copy) nest.stack(strips[batch.kind]);
    }
  }
  return layout;
}

}  // namespace snug
