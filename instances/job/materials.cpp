#include "instances/job/materials.hpp"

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

}  // namespace snug
