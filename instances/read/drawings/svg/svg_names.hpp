#pragma once

#include "instances/read/drawings/svg/svg_document.hpp"

namespace snug {

/// A name that someone chose; not `path1234`, `g5-6` or `Layer_1`.
std::string_view chosen_name(pugi::xml_node element);

struct SvgLayer {
  std::string name;
  PenUse use = PenUse::Unknown;  // where the name alone must not decide
};

/// The layer that an element is, or that its id or class names, as `CutContour` does. `top_group` is true for a group
/// that Illustrator wrote for a layer.
std::optional<SvgLayer> layer_of(pugi::xml_node element, bool top_group);

}  // namespace snug
