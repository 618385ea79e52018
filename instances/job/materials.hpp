#pragma once

#include <algorithm>

#include "instances/job/job.hpp"

namespace snug {

/// Whether the item may lie on the medium. One that names no material goes with any.
inline bool suits(const Item& item, const Medium& medium) {
  return item.material.empty() || medium.material.empty() || item.material == medium.material;
}

inline bool has_medium(const Job& job, const Item& item) {
  return std::ranges::any_of(job.media, [&](const Medium& medium) { return suits(item, medium); });
}

/// The materials that the items name, in the order of the job.
std::vector<std::string> materials_of(const Job& job);

/// The cost of one sheet, or of one unit of a roll's length.
Decimal price_of(const Medium& medium);

/// How many copies a layout must hold.
Count required_copies(const Item& item, Command command);

}  // namespace snug
