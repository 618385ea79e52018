#pragma once

#include "engine/result.hpp"

namespace snug {

/// Every nest once, with its count, all to one scale.
std::string result_svg(const Result& result);

}  // namespace snug
