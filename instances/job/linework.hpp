#pragma once

#include <string>
#include <vector>

#include "instances/job/curves/path.hpp"

namespace snug {

/// How something is drawn, and so how a machine tells it from the rest. With neither colour it is Snug's own line.
struct Pen {
  std::string layer, ink;
  std::string stroke, fill;  // as in `#ff0000`; empty: none
  int colour_index = 0;      // in the palette of DXF, if it came from there
  double width = 0;          // 0: a hairline
  std::string line_type;
  std::vector<double> dashes;  // by turns drawn and left out
  double stroke_opacity = 1, fill_opacity = 1;
  bool even_odd = false, round = false;
  bool hatch = false;  // its fill is an area, whose edge is no line for the machine
  std::string font;
  bool bold = false, italic = false;

  [[nodiscard]] bool is_plain() const { return stroke.empty() && fill.empty(); }
  auto operator<=>(const Pen&) const = default;
};

/// Of the size of letters.
constexpr double kCapitalHeight = 0.7;

/// One thing that is drawn on a part.
struct Mark {
  enum class Form : std::uint8_t { Curves, Text, Point };
  /// An edge is the outline or a hole. A cut goes through, as a slit does. A trace leaves the material whole.
  /// Print does too, and is shown only as far as the item's bleed.
  enum class Role : std::uint8_t { Print, Trace, Cut, Edge };
  enum class Anchor : std::uint8_t { Start, Middle, End };

  int pen = 0;
  Role role = Role::Trace;
  Form form = Form::Curves;
  Path path;
  /// From where letters are 1 high and anchored at the origin. Of a point, only the origin counts.
  Affine frame;
  std::string text;
  Anchor anchor = Anchor::Start;
  std::string path_as_read;  // from a job file, so that saving the job again changes no digit

  /// Its curves; of a text, roughly its box.
  [[nodiscard]] Path footprint() const;
};

/// All that a machine is to draw or cut for one part, edges included, in the coordinates of the part's outline.
struct Linework {
  std::vector<Pen> pens;
  std::vector<Mark> marks;  // in the order of painting
  /// How far its lines reach past the part's edge.
  double overhang = 0;
  /// SVG that stands for the print and for all fills, where they have gradients, images or effects that pens cannot
  /// tell.
  std::string svg;
  /// From the coordinates of that SVG, or of the page whose cut lines these are.
  Affine frame;
};

/// How much longer a transform makes lines, in the mean.
double scale_of(const Affine& by);
Mark transformed(Mark mark, const Affine& transform);
Linework transformed(Linework linework, const Affine& transform);

}  // namespace snug
