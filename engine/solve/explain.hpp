#pragma once

#include "engine/solve/solve.hpp"

namespace snug {

/// For a job that was proved impossible: fills in the reason; for `fit` and `fill` a small conflict, and for `fit` what
/// would make the job fit. It takes a little of `budget`, and more after a hard proof.
void explain_refusal(Result& result, const Folding& folding, const Options& options, int threads, Budget& budget);

}  // namespace snug
