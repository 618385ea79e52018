#pragma once

#include "instances/job/job.hpp"
#include "instances/readers/json.hpp"

namespace snug {

/// The `snug-job/1` format.
Job read_job(const Json& json);
void write_job(JsonWriter& out, const Job& job);

/// Refuses a `format` field other than `family`/1.
void check_format(const Json& json, std::string_view family);

}  // namespace snug
