#pragma once

#include "engine/cli/arguments.hpp"

namespace snug {

enum class Exit { Success, Impossible, BadInput, NoAnswer, Failure };

Exit run_command(const Arguments& arguments);

}  // namespace snug
