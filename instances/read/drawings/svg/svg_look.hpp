#pragma once

#include "instances/read/drawings/colours.hpp"
#include "instances/read/drawings/svg/svg_document.hpp"

namespace snug {

/// How an element is painted, with what it takes from those around it.
struct SvgLook {
  struct Paint {
    std::optional<Colour> colour;  // of a gradient, its mean
    double opacity = 1;
    bool current = false;  // it is whatever `color` is
    bool rich = false;
  };

  Paint fill{Colour()}, stroke;
  Colour current_colour;
  double opacity = 1, width = 1, font_size = 16;
  std::vector<double> dashes;
  std::string font;
  Mark::Anchor anchor = Mark::Anchor::Start;
  bool even_odd = false, clip_even_odd = false, round = false, bold = false, italic = false;
  bool visible = true, hairline = false;
  bool styled = false;   // a fill or a stroke was named
  bool effects = false;  // such as a filter or a mask, which no pen has

  void take(const Declarations& style, Vec2 viewport, const SvgDocument& document, Sketch& account);
  /// Plain if nothing is painted. `scale` takes its lengths to the sketch's.
  [[nodiscard]] Pen pen(double scale, const Sketch& sketch) const;
  [[nodiscard]] bool is_rich() const { return effects || fill.rich || stroke.rich; }
};

}  // namespace snug
