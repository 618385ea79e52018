#pragma once

#include "instances/read/drawings/parts/sketch.hpp"

namespace snug {

/// Joins the open subpaths of all figures where their ends are within half the sketch's tolerance, and drops lines that
/// are drawn twice. Each chain, closed or not, becomes a figure, with the name and source of its first line.
void join_lines(Sketch& sketch);

}  // namespace snug
