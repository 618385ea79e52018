#pragma once

#include "engine/flags/arguments.hpp"
#include "engine/output/formats.hpp"

namespace snug {

Flag output_flag(std::string help);
/// The flags that choose and shape a result's files.
Flags result_file_flags();
OutputOptions output_options(const Arguments& arguments);

/// Both refuse, before any work is done, a file that could not be written.
void check_outputs(const Arguments& arguments, const std::vector<std::string>& extensions);
void check_result_outputs(const Arguments& arguments);
/// Once the job is read: refuses an output that would replace its artwork or one of `files`, and artwork that a
/// requested PDF could not print.
void check_outputs_for(const Arguments& arguments, const Job& job, std::vector<std::string> files);

/// Without a layout only the JSON is written, so that no earlier drawing is replaced by an empty one.
void write_outputs(const Arguments& arguments, const Result& result);

}  // namespace snug
