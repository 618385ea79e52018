#pragma once

#include "instances/job/job.hpp"
#include "instances/read/json.hpp"

namespace snug {

/// An item's `file`, `page`, `back`, `scale`, `traced` and `panel`. Its size, outline and drawing are read already.
void read_artwork_fields(const Json& json, Item& item);
void write_artwork_fields(JsonWriter& out, const Item& item);

}  // namespace snug
