#pragma once

#include "engine/cli/arguments.hpp"
#include "engine/result.hpp"

namespace snug {

Flag output_flag(std::string help);
/// The flags that choose and shape a result's files.
Flags result_file_flags();

/// Both refuse, before any work is done, a file that could not be written.
void check_outputs(const Arguments& arguments, const std::vector<std::string>& extensions);
void check_result_outputs(const Arguments& arguments);

/// Without a layout only the JSON is written, so that no earlier drawing is replaced by an empty one.
void write_outputs(const Arguments& arguments, const Result& result);

}  // namespace snug
