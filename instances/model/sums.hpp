#pragma once

#include <optional>
#include <vector>

#include "instances/model/problem.hpp"

namespace snug {

constexpr Length extent(Size size, Axis axis) { return axis == Axis::X ? size.width : size.height; }

/// Normal patterns (Herz; Christofides and Whitlock): every length up to `limit` that some of the items add up to
/// along `axis`, in rising order. An item that was pushed left and down starts and ends at such lengths.
/// One copy of the kind `without` is left out. Nothing if there are more than `most` sums, or they take too long.
std::optional<std::vector<Length>> reachable_sums(const std::vector<Kind>& kinds, Axis axis, Length limit, int most,
                                                  int without = -1);

/// The frame without the rim that no row or column of items can reach.
Size useful_frame(const Problem& problem);

}  // namespace snug
