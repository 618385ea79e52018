#pragma once

#include "engine/cli/arguments.hpp"

namespace snug {

/// `snug serve`, for the command table.
Subcommand serve_command();

}  // namespace snug
