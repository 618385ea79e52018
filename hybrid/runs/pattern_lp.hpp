#pragma once

#include "instances/runtime/budget.hpp"
#include "instances/runtime/incumbent.hpp"

namespace snug {

/// Whether a constrained problem has few kinds, in quantities that fill many nests.
bool suits_pattern_lp(const Problem& problem);

/// Column generation over whole nests (Gilmore and Gomory 1965). Heuristics price the nests, so it proves nothing.
/// The mix is rounded down, and what is then left is packed as a problem of its own.
void search_patterns(Incumbent& best, Budget& budget, std::uint64_t seed);

}  // namespace snug
