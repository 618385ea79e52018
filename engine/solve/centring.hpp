#pragma once

#include "engine/result.hpp"

namespace snug {

/// If the job asks for it, moves each nest's layout towards the middle of its medium, as far as margins, pins, defects
/// and rules allow.
void centre_layout(Result& result);

}  // namespace snug
