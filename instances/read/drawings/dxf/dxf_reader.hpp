#pragma once

#include <string_view>

#include "instances/read/reading.hpp"

namespace snug {

/// The parts in the model space of a DXF file. It takes the bytes as they are, for the file names its own code page.
Reading read_dxf(std::string_view bytes, const ReadOptions& options);

}  // namespace snug
