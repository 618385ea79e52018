#pragma once

#include "instances/job/shape.hpp"
#include "instances/read/artwork/silhouette.hpp"

namespace snug {

/// One smooth line around all islands, `offset` outside them, on an image of this `size`. Lengths are in millimetres
/// from the image's lower left corner. It adds to `notes` what became of islands, holes and specks, and what the
/// line cuts off.
Shape traced_contour(const Silhouette& silhouette, Vec2 size, double offset, std::vector<std::string>& notes);

/// How far the rings of a silhouette lie outside the line, if its image fills the box. Specks do not count.
double reach_beyond(const Subpath& line, const std::vector<Polyline>& rings, const Extent& box);

}  // namespace snug
