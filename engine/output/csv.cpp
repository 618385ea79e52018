#include "engine/output/csv.hpp"

#include <fmt/format.h>

#include <map>

#include "engine/output/escapes.hpp"
#include "instances/job/curves/path_data.hpp"
#include "instances/job/orders.hpp"
#include "instances/read/drawings/outline.hpp"

namespace snug {
namespace {

std::string size_cells(const Item& item, const PlacedItem& placed) {
  if (placed.rotation % 90 == 0) {
    return fmt::format("{},{}", (placed.turned() ? item.height : item.width).text(),
                       (placed.turned() ? item.width : item.height).text());
  }
  const Vec2 size = extent_of(placed_contours(item, {.rotation = placed.rotation})).high;
  return fmt::format("{},{}", rounded_text(size.x, 6), rounded_text(size.y, 6));
}

}  // namespace

std::string material_of(const Job& job, const PlannedNest& nest) {
  const auto named = std::ranges::find_if(
      nest.placements, [&](const PlacedItem& placed) { return !job.items[placed.item].material.empty(); });
  return named == nest.placements.end() ? job.media[nest.medium].material : job.items[named->item].material;
}

std::string result_csv(const Result& result) {
  const Job& job = result.job;
  std::string text = "nest,repeat,item,x,y,width,height,rotation,unit,medium,material";
  const bool orders = has_orders(job);
  text += orders ? ",order,due\n" : "\n";
  std::map<std::pair<int, int>, std::string> sizes;
  for (int index = 0; index < size_of(result.plan.nests); ++index) {
    const PlannedNest& nest = result.plan.nests[index];
    const std::string ending = fmt::format("{},{},{}", name_of(job.unit), csv_cell(job.media[nest.medium].id),
                                           csv_cell(material_of(job, nest)));
    for (const PlacedItem& placed : nest.placements) {
      const Item& item = job.items[placed.item];
      std::string& size = sizes[{placed.item, placed.rotation}];
      if (size.empty()) size = size_cells(item, placed);
      text += fmt::format("{},{},{},{},{},{},{},{}", index + 1, nest.repeat, csv_cell(item.id), placed.x.text(),
                          placed.y.text(), size, placed.rotation, ending);
      if (orders) text += fmt::format(",{},{}", csv_cell(order_of(item).name), csv_cell(order_of(item).due));
      text += '\n';
    }
  }
  return text;
}

}  // namespace snug
