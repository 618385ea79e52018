#include "fallback/placers/pieces.hpp"

#include <algorithm>

namespace snug {

Parameter order_parameter(const std::string& initial) {
  Parameter order = choice_parameter("order", {"given", "height", "width", "area", "perimeter", "long-side"},
                                     "the order of the items: as in the file, or falling by this measure");
  order.initial = initial;
  return order;
}

std::vector<Piece> pieces_in_order(const Problem& problem, std::string_view order) {
  std::vector<Piece> pieces;
  for (const Batch batch : problem.given_order()) {
    pieces.insert(pieces.end(), batch.count, {batch.kind, problem.kinds[batch.kind].ways[0]});
  }
  const auto sort_by = [&](std::string_view name, const auto& measure) {
    if (order == name)
      std::ranges::stable_sort(pieces, std::greater(), [&](const Piece& of) { return measure(of.size); });
  };
  sort_by("height", [](Size size) { return size.height; });
  sort_by("width", [](Size size) { return size.width; });
  sort_by("area", [](Size size) { return size.area(); });
  sort_by("perimeter", [](Size size) { return size.width + size.height; });
  sort_by("long-side", [](Size size) { return std::max(size.width, size.height); });
  return pieces;
}

void offer_best_nests(Incumbent& best, Layout layout, std::string_view source) {
  const Problem& problem = best.problem();
  if (problem.goal == Goal::Value) {
    std::ranges::stable_sort(layout, std::greater(), [&](const Nest& nest) { return nest.value(problem); });
    Count nests = problem.nests;
    for (Nest& nest : layout) nests -= nest.repeat = std::min(nest.repeat, nests);
    std::erase_if(layout, [](const Nest& nest) { return nest.repeat == 0; });
  }
  best.offer(std::move(layout), source);
}

}  // namespace snug
