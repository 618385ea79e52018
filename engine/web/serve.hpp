#pragma once

#include "engine/flags/arguments.hpp"

namespace snug {

/// `snug serve`, for the command table.
Subcommand serve_command();

}  // namespace snug
