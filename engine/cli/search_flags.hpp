#pragma once

#include "engine/cli/arguments.hpp"
#include "engine/solve.hpp"

namespace snug {

Flags encoding_flags();
/// The method, its parameters and its budget.
Flags search_flags();

Settings::Values settings_from(const Arguments& arguments);
Options options_from(const Arguments& arguments);

}  // namespace snug
