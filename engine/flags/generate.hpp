#pragma once

#include "engine/flags/arguments.hpp"
#include "instances/generators/generators.hpp"

namespace snug {

Subcommand generate_command();

/// What `snug generate` makes of these arguments. Nothing is written.
Generated generated_from(const Arguments& arguments);

}  // namespace snug
