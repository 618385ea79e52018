#pragma once

#include "instances/read/drawings/parts/tracing.hpp"

namespace snug {

/// Makes a contour of each face that loose lines enclose, alone or with an outline of their own pen, so that parts
/// which share a cut each get all of theirs. Where that would give slivers, it keeps the faces together. False if it
/// changed nothing.
bool divide_at_shared_lines(Tracing& tracing, const std::vector<Region>& regions);

}  // namespace snug
