#pragma once

#include "instances/read/drawings/parts/tracing.hpp"

namespace snug {

/// In millimetres: a gap in a contour is closed if it is narrower.
constexpr double kWidestGap = 0.499;

/// Adds the contours that open strands make together: first those of one pen, with gaps too, and then any. It drops
/// lines that one pen draws twice, and goes past no point where three lines meet.
void join_lines(Tracing& tracing);

/// The closed lines that these open strands make, where they are of one tool.
std::vector<Circuit> circuits_among(Tracing& tracing, const std::vector<int>& strands);

/// Refuses these strands, which lie on no part, if they were surely meant as an outline, and remarks on them if they
/// may have been.
void refuse_open_outline(Tracing& tracing, const std::vector<int>& strays, const std::vector<Region>& regions);

}  // namespace snug
