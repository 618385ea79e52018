#include "hybrid/runs/strip_pool.hpp"

#include <algorithm>

namespace snug {

double Strip::worth(std::span<const double> prices) const {
  double worth = 0;
  for (const Batch batch : contents) worth += prices[batch.kind] * static_cast<double>(batch.count);
  return worth;
}

int StripPool::add(Nest nest) {
  nest.repeat = 1;
  const auto [known, fresh] = known_.try_emplace({nest.reach(), nest.contents()}, size());
  if (fresh) strips_.push_back({std::move(nest), known->first.first, known->first.second});
  return known->second;
}

int StripPool::without(int index, int kind, Count count) {
  Nest nest = strips_[index].nest;
  for (int i = size_of(nest.placements) - 1; i >= 0 && count > 0; --i) {
    if (nest.placements[i].kind != kind) continue;
    nest.placements.erase(nest.placements.begin() + i);
    --count;
  }
  return nest.placements.empty() ? -1 : add(std::move(nest));
}

Layout StripPool::dearest_strips(std::span<const double> prices, Budget& budget) const {
  std::vector<int> rising;
  double dearest = 0;
  for (const auto& [key, index] : known_) {
    const double worth = strips_[index].worth(prices);
    if (worth <= dearest) continue;
    dearest = worth;
    if (!rising.empty() && strips_[rising.back()].height == key.first) rising.pop_back();
    rising.push_back(index);
  }
  Layout strips;
  for (const int index : rising) budget.spend(Work{40} * size_of(strips.emplace_back(strips_[index].nest).placements));
  budget.spend(Work{30} * size());
  return strips;
}

double StripPool::dearest(Length height, std::span<const double> prices) const {
  double dearest = 0;
  for (const Strip& strip : strips_) dearest = std::max(dearest, strip.height <= height ? strip.worth(prices) : 0);
  return dearest;
}

Layout StripPool::cover(const Problem& problem, std::vector<Count> wanted, Budget& budget) const {
  const auto density = [&](const Strip& strip) {
    double area = 0;
    for (const Batch batch : strip.contents)
      area +=
          static_cast<double>(problem.kinds[batch.kind].ways.least_area() * std::min(batch.count, wanted[batch.kind]));
    return area / static_cast<double>(strip.height);
  };
  Layout strips;
  while (std::ranges::max(wanted) > 0) {
    std::vector<double> densities(strips_.size());
    std::ranges::transform(strips_, densities.begin(), density);
    Nest strip = strips_[std::ranges::max_element(densities) - densities.begin()].nest;
    std::ranges::stable_sort(strip.placements, {}, &Placement::top);
    std::vector<Count> left = wanted;
    std::erase_if(strip.placements, [&](const Placement& placed) { return left[placed.kind]-- <= 0; });
    budget.spend(Work{30} * (size() + size_of(strip.placements)));
    append_repeated(strips, strip, wanted, kUnboundedCount);
  }
  return strips;
}

}  // namespace snug
