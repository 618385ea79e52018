#pragma once

#include <algorithm>
#include <span>

#include "instances/job/job.hpp"
#include "instances/job/plan.hpp"

namespace snug {

/// A rectangular item's footprint with its bleed.
struct PlacedBox {
  Decimal left, bottom, right, top;
  const Item* item = nullptr;

  /// Where it starts and ends for a vertical cut, or for a level one.
  [[nodiscard]] Decimal& low(bool vertical) { return vertical ? left : bottom; }
  [[nodiscard]] Decimal& high(bool vertical) { return vertical ? right : top; }
  [[nodiscard]] Decimal low(bool vertical) const { return vertical ? left : bottom; }
  [[nodiscard]] Decimal high(bool vertical) const { return vertical ? right : top; }
};

inline PlacedBox box_of(const Job& job, const PlacedItem& placed) {
  const Item& item = job.items[placed.item];
  const Decimal bleed = job.bleed_of(item);
  return {placed.x - bleed, placed.y - bleed, placed.x + (placed.turned() ? item.height : item.width) + bleed,
          placed.y + (placed.turned() ? item.width : item.height) + bleed, &item};
}

/// The same without its bleed.
inline PlacedBox finished(const Job& job, const PlacedBox& box) {
  const Decimal bleed = job.bleed_of(*box.item);
  return {box.left + bleed, box.bottom + bleed, box.right - bleed, box.top - bleed, box.item};
}

inline PlacedBox edges_of(const Job& job, const PlannedNest& nest) {
  return {{}, {}, job.media[nest.medium].width, nest.length};
}

inline void sort_across(std::span<PlacedBox> boxes, bool vertical) {
  std::ranges::sort(boxes, {}, [vertical](const PlacedBox& box) { return box.low(vertical); });
}

}  // namespace snug
