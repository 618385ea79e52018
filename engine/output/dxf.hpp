#pragma once

#include "engine/result.hpp"

namespace snug {

/// Every nest once, side by side, as DXF of AutoCAD 2000, with the original curves. It is in the job's unit, but for
/// points, which DXF lacks: those become millimetres.
std::string result_dxf(const Result& result);

}  // namespace snug
