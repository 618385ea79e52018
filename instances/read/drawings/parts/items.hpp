#pragma once

#include "instances/read/drawings/parts/parts.hpp"

namespace snug {

/// The shape in which a part is nested. It does without holes that cannot be told from the outline or each other.
Shape shape_of(const DrawnPart& part, double tolerance);

/// The parts of a sketch as items, with notes on all that was left out. Parts that differ only in their place are one
/// item, and an upright rectangle without holes is a plain rectangle. Ids are the figures' names: they may be empty,
/// and may repeat.
Reading read_sketch(Sketch& sketch, std::vector<std::string> notes);

}  // namespace snug
