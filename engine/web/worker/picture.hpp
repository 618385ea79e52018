#pragma once

#include <optional>

#include "engine/web/jobs/folder.hpp"
#include "instances/job/job.hpp"
#include "instances/read/json.hpp"

namespace snug::web {

/// Poppler's `pdftoppm`, if it is on the PATH.
std::optional<Path> find_rasteriser();

/// A PNG of the item that the request's options name, as it is printed. The process becomes the rasteriser.
[[noreturn]] void answer_with_picture(const Job& job, const Json& request);

}  // namespace snug::web
