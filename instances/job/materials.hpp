#pragma once

#include "instances/job/job.hpp"

namespace snug {

/// Whether the item may lie on the medium. One that names no material goes with any.
inline bool suits(const Item& item, const Medium& medium) {
  return item.material.empty() || medium.material.empty() || item.material == medium.material;
}

/// The materials that the items name, in the order of the job.
std::vector<std::string> materials_of(const Job& job);

/// The cost of one sheet, or of one unit of a roll's length.
Decimal price_of(const Medium& medium);

/// How many copies a layout must hold.
Count required_copies(const Item& item, Command command);

/// The job's constraints beyond those of free nests on one medium, as a message names them.
std::vector<std::string> constraints_of(const Job& job, Command command);

}  // namespace snug
