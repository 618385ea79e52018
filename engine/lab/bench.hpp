#pragma once

#include "engine/flags/arguments.hpp"

namespace snug {

Subcommand bench_command();

}  // namespace snug
