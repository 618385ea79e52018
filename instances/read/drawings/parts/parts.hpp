#pragma once

#include "instances/read/drawings/parts/carrying.hpp"

namespace snug {

struct DrawnParts {
  std::vector<DrawnPart> parts;  // in the order of the drawing
  std::vector<Vec2> stock;       // the sizes of the frames that they lay in
};

/// Finds the parts of a sketch, which keeps the remarks. Refuses an outline that crosses itself or is left open.
DrawnParts find_parts(Sketch& sketch);

/// Which pens there are and how each was taken, and which of the user's words named none. Empty if all is plain.
std::vector<std::string> pen_notes(Sketch& sketch, const std::vector<DrawnPart>& parts);

}  // namespace snug
