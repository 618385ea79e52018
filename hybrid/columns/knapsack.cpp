#include "hybrid/columns/knapsack.hpp"

#include <algorithm>

namespace snug {

Knapsack::Knapsack(std::span<const Good> goods, Length capacity) : goods_(size_of(goods)), best_(capacity + 1) {
  for (int index = 0; index < goods_; ++index) {
    Good good = goods[index];
    Count room_for = 0;
    for (int form = 0; form < 2; ++form) {
      if (good.values[form] <= 0 || good.sizes[form] > capacity) good.values[form] = 0;
      if (good.values[form] > 0) room_for = std::max(room_for, capacity / good.sizes[form]);
    }
    if (room_for == 0) continue;
    if (good.most >= room_for && room_for > 1) {
      add_stage({index, 1, good.sizes, true}, good.values);
      continue;
    }
    // Bundles of 1, 2, 4, ... copies make up any number, but only if there is one form.
    const Count growth = good.values[0] > 0 && good.values[1] > 0 ? 1 : 2;
    Count left = std::min(good.most, room_for);
    for (Count bundle = 1; left > 0; left -= bundle, bundle *= growth) {
      bundle = std::min(bundle, left);
      add_stage({index, bundle, {good.sizes[0] * bundle, good.sizes[1] * bundle}, false},
                {good.values[0] * bundle, good.values[1] * bundle});
    }
  }
}

void Knapsack::add_stage(const Stage& stage, std::array<Count, 2> values) {
  stages_.push_back(stage);
  const auto rooms = static_cast<Length>(best_.size());
  taken_.resize(taken_.size() + best_.size());
  std::uint8_t* const taken = &taken_[taken_.size() - best_.size()];
  if (!stage.repeats) before_ = best_;
  Count* const best = best_.data();
  const Count* const from = stage.repeats ? best : before_.data();
  for (int form = 0; form < 2; ++form) {
    const Length size = stage.sizes[form];
    const Count value = values[form];
    for (Length room = size; value > 0 && room < rooms; ++room) {
      const Count with = from[room - size] + value;
      if (with <= best[room]) continue;
      best[room] = with;
      taken[room] = static_cast<std::uint8_t>(form + 1);
    }
  }
}

Knapsack::Choice Knapsack::choice(Length room) const {
  Choice counts(goods_);
  for (std::size_t index = stages_.size(); index-- > 0;) {
    const Stage& stage = stages_[index];
    while (const int taken = taken_[index * best_.size() + room]) {
      counts[stage.good][taken - 1] += stage.copies;
      room -= stage.sizes[taken - 1];
      if (!stage.repeats) break;
    }
  }
  return counts;
}

int Knapsack::offer_choices(std::span<const Good> goods, Count least, int most,
                            const std::function<bool(const Choice&)>& take) const {
  const Length room = size_of(best_) - 1;
  int taken = best(room) > least && take(choice(room)) ? 1 : 0;
  std::vector<std::tuple<Count, int, int>> starts;
  for (int index = 0; index < goods_; ++index) {
    const Good& good = goods[index];
    for (int form = 0; form < 2; ++form) {
      if (good.most > 0 && good.sizes[form] > 0 && good.sizes[form] <= room)
        starts.emplace_back(good.values[form] + best(room - good.sizes[form]), index, form);
    }
  }
  std::ranges::sort(starts, std::greater());
  for (const auto& [value, first, form] : starts) {
    if (value <= least || taken >= most) break;
    Choice counts = choice(room - goods[first].sizes[form]);
    ++counts[first][form];
    if (counts[first][0] + counts[first][1] <= goods[first].most && take(counts)) ++taken;
  }
  return taken;
}

}  // namespace snug
