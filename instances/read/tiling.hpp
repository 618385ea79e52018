#pragma once

#include "instances/job/job.hpp"

namespace snug {

/// Replaces each rectangle that fits no medium by equal panels that overlap by at least `overlap` and are all turned
/// alike. Refuses such an item if it has an outline or cut lines. Gives a note on each.
std::vector<std::string> tile_oversized(Job& job, Decimal overlap);

}  // namespace snug
