#pragma once

#include "encodings/rectangles/parts.hpp"

namespace snug {

/// The parts that only a constrained problem has.

/// How many rounds of cuts the formula spells out.
int cutting_rounds(const Problem& problem);

/// Every nest comes apart by edge-to-edge cuts within the problem's stages. Returns false if the budget ends first.
bool require_guillotine(Draft& draft, const Problem& problem, Budget& budget);

/// Each piece keeps to the frame and the material of its nest's stock and off its defects, and pieces that cannot share
/// a nest do not. `stocks` has each nest's stock. Returns false if the budget ends first.
bool keep_to_stocks(Draft& draft, const Problem& problem, std::span<const int> stocks, Budget& budget);

}  // namespace snug
