#pragma once

#include "engine/result.hpp"

namespace snug {

/// A row for each placement. Width and height are as the item lies.
std::string result_csv(const Result& result);

}  // namespace snug
