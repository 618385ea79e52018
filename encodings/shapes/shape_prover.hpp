#pragma once

#include "instances/runtime/method.hpp"

namespace snug {

/// No formula for outlines is built past this many comparisons: Z3 could not be stopped in time.
constexpr double kMostComparisons = 150'000;

/// Closes in on the optimum with Z3, until `best`'s layout and bound are within the share `tolerance` of each other.
/// Layouts come from the footprints, and bounds from the cores. False if the formula would be too large.
bool minimise_shapes(const Setup& setup, double most_comparisons, double tolerance, Incumbent& best, Budget& budget);

/// For a portfolio: the same on a formula that Z3 has a chance with, and otherwise nothing.
void prove_shapes(const Setup& setup, Incumbent& best, Budget& budget);

}  // namespace snug
