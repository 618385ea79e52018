#pragma once

#include "engine/cli/arguments.hpp"

namespace snug {

Subcommand bench_command();

}  // namespace snug
