#include "instances/job/materials.hpp"

#include <algorithm>
#include <unordered_set>

namespace snug {

std::vector<std::string> materials_of(const Job& job) {
  std::vector<std::string> materials;
  std::unordered_set<std::string_view> seen;
  for (const Item& item : job.items) {
    if (!item.material.empty() && seen.insert(item.material).second) materials.push_back(item.material);
  }
  return materials;
}

Decimal price_of(const Medium& medium) {
  if (medium.cost) return *medium.cost;
  return medium.roll ? medium.width : medium.width * medium.length.value_or(Decimal());
}

Count required_copies(const Item& item, Command command) {
  if (command != Command::Fill) return item.quantity.value_or(0);
  return item.at ? 1 : item.min_quantity;
}

std::vector<std::string> constraints_of(const Job& job, Command command) {
  std::vector<std::string> names;
  if (job.guillotine) names.emplace_back("guillotine cuts");
  if (job.media.size() > 1) names.emplace_back("several media");
  if (materials_of(job).size() > 1) names.emplace_back("several materials");
  if (std::ranges::any_of(job.media, [](const Medium& medium) { return !medium.defects.empty(); }))
    names.emplace_back("defects");
  if (std::ranges::any_of(job.items, [](const Item& item) { return item.at != nullptr; }))
    names.emplace_back("pinned items");
  if (command == Command::Fill && std::ranges::any_of(job.items, &Item::min_quantity))
    names.emplace_back("minimum quantities");
  return names;
}

}  // namespace snug
