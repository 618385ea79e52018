#pragma once

#include "instances/job/shape.hpp"

namespace snug {

constexpr int kMostVertices = 100'000;

/// Refuses, with the place, a shape that is not one piece of material: an outline or a hole that has no area, or that
/// crosses or touches itself or another, and a hole that is not in the material. A vertex may be repeated at once.
/// Also refuses a path that cannot be read, or that leaves the outline's bounding box.
void check_shape(const Shape& shape);

}  // namespace snug
