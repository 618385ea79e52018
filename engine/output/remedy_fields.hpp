#pragma once

#include "engine/remedy.hpp"
#include "instances/read/json.hpp"

namespace snug {

/// The fields `remedies` and `remedy_edits` of a result.
void write_remedies(JsonWriter& out, const std::vector<Remedy>& remedies);
std::vector<Remedy> read_remedies(const Json& result);

}  // namespace snug
