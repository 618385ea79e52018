#pragma once

#include "instances/error.hpp"
#include "instances/job/job.hpp"
#include "instances/read/json.hpp"

namespace snug::web {

/// Reads the request's `job`, in which a number may also be a text, and a length may have a unit. If the request says
/// that it was `typed`, such texts are read as the cells of a list are.
Job job_of(const Json& request);

/// Every cell of the request's `job` that is wrong by itself, so that a form can mark them all at once.
std::vector<InputError> cell_faults(const Json& request);

/// Gives all artwork its name within the upload, so that no job can reach another file. Gives a note on each file
/// that is not where its name says.
std::vector<std::string> name_within_upload(Job& job);

}  // namespace snug::web
