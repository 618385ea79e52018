#pragma once

#include "engine/solve/solve.hpp"

namespace snug {

/// For a job with outlines that was proved impossible: fills in the reason, and a small set of items that already
/// cannot fit. It spends a little counted work on trying smaller sets.
void explain_shape_refusal(Result& result, const Options& options);

}  // namespace snug
