#pragma once

#include "engine/cli/arguments.hpp"

namespace snug {

/// The command table.
std::vector<Subcommand> subcommands();

}  // namespace snug
