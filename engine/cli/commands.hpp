#pragma once

#include "engine/flags/arguments.hpp"

namespace snug {

/// The command table.
std::vector<Subcommand> subcommands();

}  // namespace snug
