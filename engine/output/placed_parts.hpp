#pragma once

#include <map>

#include "instances/job/curves/path.hpp"
#include "instances/job/job.hpp"
#include "instances/job/plan.hpp"

namespace snug {

/// The geometry of placed items, in the coordinates of their nest. It is worked out once for each shape and angle.
class PlacedParts {
 public:
  explicit PlacedParts(const Job& job) : job_(job) {}

  Path contours(const PlacedItem& placed);
  /// An upright rectangle within the item's material that suits a line of text. It may have no size.
  Extent label_room(const PlacedItem& placed);

 private:
  struct Turned {
    Path contours;
    Extent room;
  };

  const Turned& turned(const PlacedItem& placed);

  const Job& job_;
  std::map<std::pair<int, int>, Turned> known_;
};

/// About how many Latin letters wide a text is.
double letters_in(std::string_view text);

}  // namespace snug
