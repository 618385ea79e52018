#pragma once

#include <string>

#include "instances/read/json.hpp"
#include "instances/runtime/settings.hpp"

namespace snug {

/// All methods and encodings, or with a name that method's parameters.
std::string methods_text(const std::string& name);
std::string methods_json();
void write_parameter(JsonWriter& out, const Parameter& parameter);

}  // namespace snug
