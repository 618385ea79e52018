#pragma once

#include "engine/flags/arguments.hpp"
#include "engine/lab/rows/row.hpp"

namespace snug::lab {

using Variants = std::vector<std::shared_ptr<const Variant>>;

/// The flags that span a grid.
Flags grid_flags();

/// Adds each combination of those flags' values that is not there yet. An encoding or a parameter goes to the methods
/// that take it, and is refused if none does.
void add_variants(const Arguments& arguments, Variants& variants);

}  // namespace snug::lab
