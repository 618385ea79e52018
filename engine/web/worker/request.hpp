#pragma once

#include "engine/flags/arguments.hpp"
#include "engine/web/jobs/folder.hpp"
#include "instances/read/json.hpp"

namespace snug::web {

/// Refuses a field of the request that is not one of these.
void check_request(const Json& request, const std::vector<std::string>& fields);

/// Of these flags, the ones that a client may give as options: none that names a file or a folder.
Flags options_among(Flags flags);
/// The request's `options`, as if they had been typed as `flags`.
Arguments arguments_of(const Json& request, const Flags& flags);
/// The same, as words for a shell.
std::string as_typed(const Arguments& arguments, const Flags& flags);

/// The flags of `complete_job`.
Flags completing_flags();
/// A field that may be missing, which means false.
bool is_set(const Json& request, std::string_view field);

/// The file of this name in the folder that the task shares with the server.
Path shared(std::string_view name);
/// The client knows its files by their names within the upload.
std::string without_folders(std::string text);

}  // namespace snug::web
