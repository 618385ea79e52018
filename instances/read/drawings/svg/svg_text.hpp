#pragma once

#include "instances/read/drawings/svg/svg_look.hpp"

namespace snug {

/// Letters that start at one place, in the coordinates of their `text` element.
struct TextRun {
  std::string text;
  Vec2 at;
  SvgLook look;  // with `effects` if it is not all there is to say
};

std::vector<TextRun> runs_of(pugi::xml_node text, const SvgLook& look, Vec2 viewport, const SvgDocument& document,
                             Sketch& account);

}  // namespace snug
