#pragma once

#include "instances/runtime/budget.hpp"
#include "instances/runtime/incumbent.hpp"

namespace snug {

/// Cuts a nest wherever a line across it meets no item. Each part starts at y = 0.
Layout split_into_sections(const Nest& nest);

/// Improves a long roll a few sections at a time, so that a change in one place does not upset the rest. It anneals:
/// sections are packed afresh, and may come out a little longer.
void search_sections(Incumbent& best, Budget& budget, std::uint64_t seed);

}  // namespace snug
