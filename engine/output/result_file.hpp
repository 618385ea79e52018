#pragma once

#include "engine/result.hpp"
#include "instances/read/json.hpp"

namespace snug {

/// The `snug-result/1` format.
std::string result_json(const Result& result);
/// Its fields, into an object that is open.
void write_result(JsonWriter& out, const Result& result);

/// Reads the layout and what is claimed about it, against `job` if that is given, else against the result's own.
Result read_result(const Json& json, std::optional<Job> job = {});

/// A layout that names an item, a medium or a strip that is not there. It is invalid, rather than unreadable.
class StrangeLayout : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace snug
