#pragma once

#include "engine/output/dxf.hpp"
#include "engine/output/svg.hpp"

namespace snug {

inline std::string result_svg(const Result& result) { return svg_output(result, {}).bytes; }
inline std::string result_dxf(const Result& result) { return dxf_output(result, {}).bytes; }

}  // namespace snug
