#pragma once

#include "engine/flags/arguments.hpp"
#include "instances/read/reading.hpp"

namespace snug {

Inputs job_inputs();
/// The flags that say how files are to be read.
Flags input_flags();
ReadOptions read_options(const Arguments& arguments);

/// Where no medium is given, the frame of the drawings is the sheet, if they agree on it.
void take_stock(Reading& reading);
/// Applies the flags that need all items and media, such as those for orders and tiles. Gives notes.
std::vector<std::string> complete_job(const Arguments& arguments, Job& job);
/// Applies all flags that make a job to what was read.
Reading with_flags(const Arguments& arguments, Reading reading);
/// Reads the input files, and applies the flags to them.
Reading assemble_job(const Arguments& arguments);
/// The same, with the notes told to the user.
Job job_from(const Arguments& arguments);

}  // namespace snug
