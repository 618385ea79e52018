#pragma once

#include "instances/job/job.hpp"
#include "instances/job/linework.hpp"

namespace snug {

/// What an output draws for an item, in the item's coordinates.
struct ShownMarks : Linework {
  Path window;  // its material and bleed, beyond which nothing may be painted

  [[nodiscard]] bool has_print() const;
};

/// An item without a drawing has its contours in Snug's own line, holes first. Fills end at the bleed, and leave out
/// the holes that another item could lie in. With `paints` false, the fill of a line that cuts is only its colouring.
ShownMarks shown_marks(const Job& job, const Item& item, bool paints);

}  // namespace snug
