#pragma once

#include "engine/output/pdf/document.hpp"

namespace snug {

/// Writes the lines in the middle of `room`, as large as fits up to `largest`, and sideways if that is clearly larger.
/// Returns the box around them; nothing, with nothing drawn, if they would be smaller than `smallest`.
std::optional<Extent> write_within(Canvas& canvas, const std::vector<std::string>& lines, const Extent& room,
                                   double smallest, double largest);

}  // namespace snug
