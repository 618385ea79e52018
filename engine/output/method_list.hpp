#pragma once

#include <string>

namespace snug {

/// All methods and encodings, or with a name that method's parameters.
std::string methods_text(const std::string& name);
std::string methods_json();

}  // namespace snug
