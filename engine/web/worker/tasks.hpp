#pragma once

#include "engine/flags/arguments.hpp"

namespace snug::web {

/// What a child of the server does: `read`, `generate`, `check`, `solve` or `render`. It starts among the uploads of
/// its task, and finds and leaves the files of jobs/child.hpp one folder up.
Exit run_task(const std::string& task, int megabytes);

}  // namespace snug::web
