#pragma once

#include "instances/model/layout.hpp"
#include "instances/runtime/budget.hpp"

namespace snug {

/// The second axis: given each item's y and size, finds an x for each within `width`, or proves that there is none.
/// It fills the leftmost niche in every way (Côté, Dell'Amico and Iori 2014).
Verdict arrange_across(std::span<Placement> placements, Length width, Budget& budget);

}  // namespace snug
