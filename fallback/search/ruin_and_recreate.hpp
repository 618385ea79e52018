#pragma once

#include "instances/runtime/budget.hpp"
#include "instances/runtime/incumbent.hpp"

namespace snug {

/// Goal-driven ruin and recreate (after Gardeyn and Wauters 2022): with one sheet fewer than the best layout, take
/// some items out and put them and the homeless ones back, until all have a place. An item gains weight while it is
/// homeless. It also serves `fit`, `fill`, and a roll of one nest, whose length it shrinks.
void ruin_and_recreate(Incumbent& best, Budget& budget, std::uint64_t seed);

}  // namespace snug
