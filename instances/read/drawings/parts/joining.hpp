#pragma once

#include <set>

#include "instances/read/drawings/parts/tracing.hpp"

namespace snug {

/// In millimetres: a gap in a contour is closed if it is narrower.
constexpr double kWidestGap = 0.499;

/// Adds the contours that open strands make together: first those of one pen, with gaps too, and then any. It drops
/// lines that one pen draws twice, and goes past no point where three lines meet.
void join_lines(Tracing& tracing);

/// Refuses these strands, which lie on no part, if they were meant as an outline. It takes less to think so of a tool
/// that draws the other outlines.
void refuse_open_outline(Tracing& tracing, const std::vector<int>& strays, const std::set<int>& edge_tools);

}  // namespace snug
