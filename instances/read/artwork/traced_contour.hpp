#pragma once

#include "instances/job/shape.hpp"
#include "instances/read/artwork/silhouette.hpp"

namespace snug {

/// One smooth line around all islands, `offset` outside them, on an image of this `size`. Lengths are in millimetres
/// from the image's lower left corner. It adds to `notes` what became of islands, holes and specks.
Shape traced_contour(const Silhouette& silhouette, Vec2 size, double offset, std::vector<std::string>& notes);

}  // namespace snug
