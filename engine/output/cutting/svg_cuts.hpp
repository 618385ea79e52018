#pragma once

#include "engine/result.hpp"

namespace snug {

/// The SVG elements for a nest's cuts, the numbers of their steps, and its offcuts. They are in pixels, `scale` to the
/// job's unit, from the nest's lower left corner.
std::string svg_cuts(const Job& job, const PlannedNest& nest, double scale);

/// A job of bars: each distinct bar, lying on its side.
std::string svg_of_bars(const Result& result);

}  // namespace snug
