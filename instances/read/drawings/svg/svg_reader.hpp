#pragma once

#include <string_view>

#include "instances/read/reading.hpp"

namespace snug {

/// The parts that an SVG file draws. The text is UTF-8. No other file is ever opened.
Reading read_svg(std::string_view text, const ReadOptions& options);

}  // namespace snug
