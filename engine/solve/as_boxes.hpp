#pragma once

#include "engine/solve/solve.hpp"

namespace snug {

/// With counted sheets, defects, pins or minimum quantities, the searches for outlines may find no layout at all, while
/// those for rectangles keep to all such rules. So the parts' boxes are tried briefly, and `search` has to beat them.
Result solve_with_boxes_in_reserve(const Job& job, Command command, const Options& options,
                                   Result (*search)(const Job&, Command, const Options&));

}  // namespace snug
