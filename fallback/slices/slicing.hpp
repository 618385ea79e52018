#pragma once

#include "instances/runtime/budget.hpp"
#include "instances/runtime/incumbent.hpp"

namespace snug {

/// A first layout for a constrained problem of any size, under a few orders. One is tried whatever the budget says.
void pack_in_slices(Incumbent& best, Budget& budget);

/// Slices again and again, and raises the value of the items that ended in poor nests (sequential value correction;
/// Belov and Scheithauer 2007).
void search_slices(Incumbent& best, Budget& budget, std::uint64_t seed);

}  // namespace snug
