#pragma once

#include "engine/output/formats.hpp"

namespace snug {

/// Every nest once, side by side, as DXF of AutoCAD 2000 with the original curves, or as R12. It is in the job's unit,
/// but for points, which DXF lacks: those become millimetres. The file for one nest holds nothing but the parts and the
/// registration marks, where they lie on it.
Output dxf_output(const Result& result, const OutputOptions& options);

}  // namespace snug
