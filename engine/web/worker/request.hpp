#pragma once

#include "engine/flags/arguments.hpp"
#include "instances/job/job.hpp"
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

/// Takes the folders off the names of artwork, which then can only mean uploads.
void keep_bare_names(Job& job);
/// Reads a job in which a number may also be a text, and a length may have a unit. Artwork keeps only its bare name.
Job job_of(const Json& json);

}  // namespace snug::web
