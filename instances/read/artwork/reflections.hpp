#pragma once

#include "instances/job/curves/path.hpp"

namespace snug {

/// A mirror image of a page, which makes bleed within a window.
struct Reflection {
  Extent window;
  Affine mirror;
};

/// At those sides and corners of `covered` that `needed` reaches beyond, in millimetres.
std::vector<Reflection> reflections_of(const Extent& covered, const Extent& needed);

}  // namespace snug
