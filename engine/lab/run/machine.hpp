#pragma once

#include "engine/lab/rows/row.hpp"

namespace snug::lab {

Machine this_machine();

}  // namespace snug::lab
