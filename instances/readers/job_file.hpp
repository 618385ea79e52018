#pragma once

#include "instances/job/job.hpp"
#include "instances/readers/json.hpp"

namespace snug {

/// The `snug-job/1` format. An item with a `file` may lack a size, which is then 0 until the file is measured.
Job read_job(const Json& json);
void write_job(JsonWriter& out, const Job& job);

/// A list of `[x, y]`.
Ring read_ring(const Json& json);
/// Without repeated vertices. Refuses fewer than three, and a coordinate out of range.
Ring checked_ring(Ring ring);
Decimal checked_coordinate(Decimal coordinate);
int checked_page(Decimal page);
/// From 0 to 359. Refuses a part of a degree.
int whole_angle(Decimal angle);

/// Refuses a `format` field other than `family`/1.
void check_format(const Json& json, std::string_view family);

}  // namespace snug
