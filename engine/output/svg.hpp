#pragma once

#include "engine/result.hpp"

namespace snug {

/// Every nest once, with its count, at true size and with the original curves. A browser shows it to fit its window.
std::string result_svg(const Result& result);

}  // namespace snug
