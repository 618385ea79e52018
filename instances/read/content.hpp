#pragma once

#include "instances/read/json.hpp"
#include "instances/read/reading.hpp"

namespace snug {

/// Reads one file of any known kind, by its content. `path` is empty for bytes that are in no file. `name` is what the
/// items of artwork or a drawing are called after, with its extension.
Reading read_one(std::string_view bytes, const std::string& path, const std::string& name, const ReadOptions& options);

/// One line of the set of cases at `path`.
Reading read_case_of(const Json& json, const std::string& path, const ReadOptions& options);

}  // namespace snug
