#pragma once

#include "instances/job/job.hpp"
#include "instances/job/linework.hpp"

namespace snug {

/// What an output draws for an item, in the item's coordinates.
struct ShownMarks : Linework {
  Path window;  // its material and bleed, beyond which nothing may be painted

  [[nodiscard]] bool has_print() const;
};

/// Works out what is drawn for the items of a job, which must outlive it.
class MarkChooser {
 public:
  explicit MarkChooser(const Job& job) : job_(job) {}

  /// An item without a drawing has its contours in Snug's own line, holes first. Fills end at the bleed, and leave out
  /// the holes that another item could lie in. With `paints` false, the fill of a line that cuts is only its colouring.
  ShownMarks marks_of(const Item& item, bool paints);

 private:
  Path window_of(const Item& item, double fineness);

  const Job& job_;
  std::optional<double> least_area_;  // of any item
};

}  // namespace snug
