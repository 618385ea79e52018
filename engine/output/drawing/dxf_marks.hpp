#pragma once

#include <functional>

#include "engine/output/drawing/dxf_stream.hpp"

namespace snug {

/// A pen without a layer gets one by what it does: Snug's own for cuts, and one for each colour otherwise.
DxfStyle dxf_style_of(const Pen& pen, Mark::Role role);

/// Writes a mark as entities, and calls `after_each` when one is ready for extended data. R12 has only polylines, which
/// follow within `tolerance` what is no arc of a circle.
void write_dxf_mark(DxfStream& out, const Mark& mark, bool hatch, double tolerance,
                    const std::function<void()>& after_each);

}  // namespace snug
