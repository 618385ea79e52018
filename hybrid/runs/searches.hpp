#pragma once

#include "instances/runtime/method.hpp"

namespace snug {

/// Whether there are enough copies of few enough designs for repeated nests to pay.
bool suits_print_run(const Problem& problem);

/// Rounds the linear program of a print run to exact quantities in few distinct nests. It fixes one nest and its
/// count at a time, preferring one that finishes a design, and looks ahead with the program. The last copies go on
/// greedy strips. It starts again from parts of its best plan until the budget ends.
void plan_print_run(const Setup& setup, Incumbent& best, Budget& budget);

/// Whether a problem has few kinds, in quantities that fill many nests.
bool suits_pattern_lp(const Problem& problem);

/// Column generation over whole nests (Gilmore and Gomory 1965). Heuristics price the nests, so it proves nothing.
/// The mix is rounded down, and what is then left is packed as a problem of its own.
void search_patterns(Incumbent& best, Budget& budget, std::uint64_t seed);

}  // namespace snug
