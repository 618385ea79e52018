#pragma once

#include <string>

namespace snug {

std::string version();
std::string z3_version();

}  // namespace snug
