#pragma once

#include "instances/runtime/method.hpp"

namespace snug {

/// `smt-basic` and `smt-coverage` for a job with outlines. They refuse the settings that only rectangles have.
void minimise_with_outlines(const Setup& setup, const ShapeProblem& problem, Incumbent& best, Budget& budget);
void cover_with_outlines(const Setup& setup, const ShapeProblem& problem, Incumbent& best, Budget& budget);

}  // namespace snug
