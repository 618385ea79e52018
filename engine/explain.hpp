#pragma once

#include "engine/solve.hpp"

namespace snug {

/// For a `fit` that was proved impossible: fills in the reason, a small conflict, and what would make the job fit.
/// It takes a little of `budget`, and more after a hard proof.
void explain_refusal(Result& result, const Folding& folding, const Options& options, int threads, Budget& budget);

}  // namespace snug
