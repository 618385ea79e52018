#pragma once

#include <string_view>

#include "instances/read/reading.hpp"

namespace snug {

/// Whether these bytes start as DXF does, in text or binary.
bool is_dxf(std::string_view bytes);

/// The parts in the model space of a DXF file. It takes the bytes as they are, for the file names its own code page.
Reading read_dxf(std::string_view bytes, const ReadOptions& options);

}  // namespace snug
