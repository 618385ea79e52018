#include "engine/output/order_list.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/output/placed_parts.hpp"
#include "engine/output/summary.hpp"
#include "engine/solve/reasons.hpp"
#include "instances/job/due.hpp"
#include "instances/read/reading.hpp"

namespace snug {
namespace {

/// Dues that are not understood come last.
std::tuple<bool, Due::Scale, Count> due_key(const CustomerOrder& order) {
  const std::optional<Due> due = parse_due(order.due, DateOrder::DayFirst);
  return {!due, due.value_or(Due()).scale, due.value_or(Due()).key};
}

void add_placement(OrderPlace& place, int nest, const PlacedItem& placed, const Extent& box) {
  if (place.nests.empty() || place.nests.back() != nest) {
    place.nests.push_back(nest);
    place.last_y = placed.y;
    place.from = box.low.y;
    place.to = box.high.y;
  }
  place.last_y = std::max(place.last_y, placed.y);
  place.from = std::min(place.from, box.low.y);
  place.to = std::max(place.to, box.high.y);
}

}  // namespace

std::vector<OrderPlace> order_places(const Result& result) {
  if (!result.has_layout() || !has_orders(result.job)) return {};
  std::vector<OrderPlace> places;
  std::map<CustomerOrder, int> known;
  std::vector<int> place_of;  // for each item
  for (const Item& item : result.job.items) {
    const auto [found, fresh] = known.try_emplace(order_of(item), size_of(places));
    if (fresh) places.push_back({order_of(item)});
    place_of.push_back(found->second);
  }
  PlacedParts parts(result.job);
  for (int number = 1; const PlannedNest& nest : result.plan.nests) {
    for (const PlacedItem& placed : nest.placements) {
      OrderPlace& place = places[place_of[placed.item]];
      add_placement(place, number, placed, result.on_roll() ? extent_of(parts.contours(placed)) : Extent());
      place.copies += nest.repeat;
    }
    ++number;
  }
  for (const Tally missing : result.unplaced) places[place_of[missing.item]].complete = false;
  std::erase_if(places, [](const OrderPlace& place) { return place.order == CustomerOrder(); });
  std::ranges::stable_sort(places, {}, [&](const OrderPlace& place) {
    return std::tuple(place.nests.empty() ? size_of(result.plan.nests) + 1 : place.nests.back(),
                      result.on_roll() ? place.last_y : Decimal(), due_key(place.order));
  });
  return places;
}

std::string nests_text(const Result& result, const OrderPlace& place) {
  if (place.nests.empty()) return "left out";
  std::string text = numbered(nest_noun(result.job), place.nests);
  if (result.on_roll() && place.nests.size() == 1) {
    const auto along = [&](double y) {
      return used_length(Decimal::from_units(std::llround(y * 1e4), 4), result.job.unit);
    };
    text += fmt::format(", from {} to {}", along(place.from), along(place.to));
  }
  return text + (place.complete ? "" : "; partly left out");
}

}  // namespace snug
