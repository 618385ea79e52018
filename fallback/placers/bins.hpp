#pragma once

#include "instances/model/layout.hpp"

namespace snug {

/// One-dimensional bin packing, on counts: time and memory do not grow with the number of copies.
struct Bar {
  Length size = 0;
  Count count = 0;
};

struct Bin {
  std::vector<Batch> contents;  // `kind` is an index into the bars
  Count repeat = 1;
};

using Bins = std::vector<Bin>;

Count bin_count(const Bins& bins);
Bins first_fit_decreasing(std::span<const Bar> bars, Length capacity);
Bins best_fit_decreasing(std::span<const Bar> bars, Length capacity);

/// A bar for each strip.
std::vector<Bar> bars_of(const Layout& strips);
/// A nest for each bin.
Layout stacked(const Layout& strips, const Bins& bins);

}  // namespace snug
