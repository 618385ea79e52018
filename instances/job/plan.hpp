#pragma once

#include <vector>

#include "instances/job/decimal.hpp"

namespace snug {

/// `x` and `y` are the lower left corner of the trimmed item, in the job's unit.
struct PlacedItem {
  int item = 0;  // index into Job::items
  Decimal x, y;
  int rotation = 0;

  [[nodiscard]] bool turned() const { return rotation % 180 != 0; }
  auto operator<=>(const PlacedItem&) const = default;
};

struct PlannedStrip {
  Decimal height;
  Count count = 0;
  std::vector<PlacedItem> placements;  // y from the strip's lower edge
};

struct StripUse {
  int strip = 0;
  Decimal y;

  auto operator<=>(const StripUse&) const = default;
};

/// One edge-to-edge cut. The blade takes the job's kerf away, or else its gap, from `at` onwards.
struct Cut {
  int stage = 1;
  bool vertical = false;  // along y, at x = `at`
  Decimal at, from, to;
  bool trim = false;  // it only takes waste off an item, and counts as no stage
};

struct PlannedNest {
  int medium = 0;
  Decimal length;  // of the sheet, or of this piece of the roll
  Count repeat = 1;
  std::vector<PlacedItem> placements;
  std::vector<StripUse> strips;
  std::vector<Cut> cuts;  // of a guillotine job, in the order in which they are made
};

/// A layout in the user's terms.
struct Plan {
  std::vector<PlannedNest> nests;
  std::vector<PlannedStrip> strips;  // only in a print run
};

}  // namespace snug
