#pragma once

#include "encodings/rectangles/prover.hpp"

namespace snug {

/// Whether the search by projection can work on the problem: one nest of free rectangles that must all be placed, at
/// any cost up to `limit`, and few enough positions along the axis. The setup must ask for no other form.
bool suits_projection(const Setup& setup, const Problem& problem, Cost limit, Axis axis);

/// Z3 in two steps (Côté, Dell'Amico and Iori 2014). The first formula only has positions along `axis`, and the lemmas
/// about the lines across it. That is a relaxation, and far smaller than the whole formula. A second one looks for the
/// positions along the other axis, and if there are none, the first is told to choose otherwise.
/// It looks for a layout at `best`'s bound. If there is none, it raises the bound as far as the first formula can, and
/// looks again, up to `limit`.
void search_by_projection(const Setup& setup, Axis axis, Cost limit, Incumbent& best, Budget& budget);

/// The same beside searches that find the layouts: it first asks about the cost just below the best one's.
void prove_by_projection(const Setup& setup, Axis axis, Incumbent& best, Budget& budget);

}  // namespace snug
