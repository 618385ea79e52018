#pragma once

#include "instances/job/job.hpp"

namespace snug {

/// packR's CSV: `width,optimum,NA`, then `id,height,width` for each item. Nothing if the text is something else.
/// The optimum is not read.
std::optional<Job> read_packr(std::string_view text);

}  // namespace snug
