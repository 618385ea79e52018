#pragma once

#include "engine/flags/arguments.hpp"
#include "engine/solve/solve.hpp"

namespace snug {

Flags encoding_flags();
/// The method, its parameters and its budget.
Flags search_flags();

Settings::Values settings_from(const Arguments& arguments);
Options options_from(const Arguments& arguments);

}  // namespace snug
