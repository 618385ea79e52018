#pragma once

#include "instances/runtime/method.hpp"

namespace snug {

/// Whether there are enough copies of few enough designs for repeated nests to pay.
bool suits_print_run(const Problem& problem);

/// Rounds the linear program of a print run to exact quantities in few distinct nests. It fixes one nest and its
/// count at a time, preferring one that finishes a design, and looks ahead with the program. The last copies go on
/// greedy strips. It starts again from parts of its best plan until the budget ends.
void plan_print_run(const Setup& setup, Incumbent& best, Budget& budget);

}  // namespace snug
