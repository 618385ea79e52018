#pragma once

#include "instances/readers/reading.hpp"

namespace snug {

/// Reads a CSV or TSV cut list. Lengths that name no unit are in `unit`, and the job will be too.
Reading read_cut_list(std::string_view text, Unit unit);

/// Makes the ids of `items` differ, by numbering the later ones of a name. Says whether it had to.
bool number_repeated_ids(std::vector<Item>& items);

}  // namespace snug
