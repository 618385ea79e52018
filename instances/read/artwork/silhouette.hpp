#pragma once

#include "instances/read/artwork/images/image.hpp"
#include "instances/read/drawings/areas/clipping.hpp"

namespace snug {

/// The outer edges of what is at least half opaque in an image, on the upright unit square.
struct Silhouette {
  std::vector<Polyline> islands;
  std::vector<Polyline> visible;  // the same for an eighth of the opacity, and so with what is faint
  double grain = 0;               // the side of a cell that it was traced on, as a share of the image's longer side
  bool has_holes = false;
};

/// Nothing for an image without transparency. One that shows nothing has no islands. The image must have its samples.
std::optional<Silhouette> silhouette_of(const Image& image);

}  // namespace snug
