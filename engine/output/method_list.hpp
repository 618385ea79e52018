#pragma once

#include <string>

#include "instances/readers/json.hpp"
#include "instances/search/settings.hpp"

namespace snug {

/// All methods and encodings, or with a name that method's parameters.
std::string methods_text(const std::string& name);
std::string methods_json();
void write_parameter(JsonWriter& out, const Parameter& parameter);

}  // namespace snug
