#pragma once

#include "engine/flags/arguments.hpp"
#include "engine/result.hpp"

namespace snug {

/// The command table.
std::vector<Subcommand> subcommands();

/// Its rows for `pack`, `fit`, `fill` and `strips`.
std::vector<Subcommand> solving_commands();
/// Those for `verify` and `render`.
std::vector<Subcommand> result_commands();
/// Those for `encode` and `decode`.
std::vector<Subcommand> formula_commands();

/// The flags that make a job.
Flags all_job_flags();
/// The flags that `deliver` heeds.
Flags delivery_flags();
/// Writes the result's files, and prints it.
Exit deliver(const Arguments& arguments, const Result& result);

}  // namespace snug
