#pragma once

#include "instances/read/drawings/svg/svg_document.hpp"

namespace snug {

/// An element as the reader came to it. Through `use`, it may come to one many times.
struct SvgVisit {
  pugi::xml_node element;
  int parent = -1;
  Vec2 viewport;  // that its percentages are of
};

/// SVG that draws only these visits, in the root's coordinates. It holds their styles and all that they refer to.
std::string svg_excerpt(const SvgDocument& document, const std::vector<SvgVisit>& visits, std::vector<int> wanted,
                        Sketch& account);

}  // namespace snug
