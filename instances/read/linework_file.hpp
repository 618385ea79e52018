#pragma once

#include "instances/job/job.hpp"
#include "instances/job/linework.hpp"
#include "instances/read/json.hpp"

namespace snug {

/// An item's field `drawing`. It is what gets cut, so one whose edges do not span `item` is refused.
Linework read_linework(const Json& json, const Item& item);
void write_linework(JsonWriter& out, const Linework& linework);

}  // namespace snug
