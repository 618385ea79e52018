#pragma once

#include "engine/lab/report/tables.hpp"

namespace snug::lab {

/// What was run, where, and what the reader must know of the figures: a sentence or two each.
std::vector<std::string> circumstances(const Study& study);

/// The runs that failed, if there are any.
std::vector<Table> failure_tables(const Study& study);
/// A line for each instance, if they are not too many.
std::vector<Table> instance_tables(const Study& study);
/// A line for each run.
Table run_table(const Study& study);

}  // namespace snug::lab
