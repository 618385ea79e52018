#pragma once

#include "instances/read/drawings/parts/tracing.hpp"

namespace snug {

/// Leaves out the rectangles that show the stock or the page rather than a part, and returns the sizes of the stock.
std::vector<Vec2> remove_frames(Tracing& tracing);

}  // namespace snug
