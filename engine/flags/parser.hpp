#pragma once

#include "engine/flags/arguments.hpp"

namespace snug {

/// Nothing if it has printed the help or the version. Refuses bad usage.
std::optional<Arguments> parse_arguments(const std::vector<Subcommand>& table, int count, const char* const* words);

}  // namespace snug
