#pragma once

#include "instances/read/drawings/parts/tracing.hpp"

namespace snug {

/// Adds contours for what is painted and is not the print of one of the regions. Shapes of one colour give their own
/// edges; a picture in several gives its silhouette, in Snug's own line. False if there is nothing of the kind.
bool add_silhouettes(Tracing& tracing, const std::vector<Region>& regions);

}  // namespace snug
