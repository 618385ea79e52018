#pragma once

#include "instances/model/layout.hpp"
#include "instances/model/sums.hpp"

namespace snug {

/// Sorts the items along `axis`, and says whether a cut across it sets some apart.
bool splits(std::span<Placement> items, Axis axis);
/// How many of the sorted items come before the first such cut.
std::size_t first_group(std::span<const Placement> items, Axis axis);
/// Whether edge-to-edge cuts set all items apart in at most `stages` rounds. The items are left in another order.
bool comes_apart(std::span<Placement> items, int stages);

}  // namespace snug
