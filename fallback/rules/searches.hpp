#pragma once

#include "instances/runtime/budget.hpp"
#include "instances/runtime/incumbent.hpp"

namespace snug {

/// Whether a problem of rectangles with rules has few enough copies for each to be placed on its own.
inline bool suits_packing_by_rules(const Problem& problem) {
  constexpr Count kMostRuledCopies = 6000;
  return problem.rules && problem.copies() <= kMostRuledCopies;
}

/// Finds one nest for all of a problem of `Goal::Fit`. Its kinds are those of the whole problem at `origin`.
using Arranger = std::function<std::optional<Nest>(const Subproblem& bundle)>;

/// A first layout under rules, in a few orders; the first is finished whatever the budget says. It places the items by
/// the level that `before` gives them, the large ones first, and those that must share a nest all at once.
/// Those that no greedy order gets into one nest go to `arrange`. It makes each nest once, and no strips.
void pack_by_rules(Incumbent& best, Budget& budget, const Arranger& arrange = {});
/// The same again and again, in shaken orders.
void search_by_rules(Incumbent& best, Budget& budget, std::uint64_t seed);

/// Shortens a roll under rules by ruin and recreate within one `RollWindow` after the other, so that the work of a step
/// does not grow with the roll.
void search_windows(Incumbent& best, Budget& budget, std::uint64_t seed);

}  // namespace snug
