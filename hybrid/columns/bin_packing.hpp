#pragma once

#include "fallback/placers/bins.hpp"
#include "instances/runtime/budget.hpp"

namespace snug {

/// Martello and Toth's bound L2 on the number of bins.
Count martello_toth_bound(std::span<const Bar> bars, Length capacity);

struct BinPacking {
  Bins bins;
  Count bound = 0;  // proved
};

/// First and best fit decreasing; then column generation on counts, and dives with a limited number of discrepancies
/// (Sadykov et al. 2019), until the bound is met or the budget ends. `found` hears of each better packing.
BinPacking pack_bars(std::span<const Bar> bars, Length capacity, Budget& budget, std::uint64_t seed = 1,
                     const std::function<void(const Bins&)>& found = {});

}  // namespace snug
