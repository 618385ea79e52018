#pragma once

#include "engine/output/placed_parts.hpp"
#include "instances/read/drawings/areas/clipping.hpp"

namespace snug {

/// An item at one angle, in millimetres from the corner that a placement puts at its x and y.
struct TurnedPart {
  Affine from_item;
  Vec2 size;
  Path contours;
  Polyline outline;  // empty for a rectangle

  /// Whether the box reaches within the outer contour.
  [[nodiscard]] bool touches(const Extent& box) const;
};

/// A job's lengths and items in millimetres.
class Parts {
 public:
  explicit Parts(const Job& job);

  [[nodiscard]] double mm(Decimal length) const { return length.to_double() * scale_; }
  [[nodiscard]] Vec2 mm(Decimal x, Decimal y) const { return {mm(x), mm(y)}; }
  [[nodiscard]] Vec2 size_of(const PlannedNest& nest) const { return mm(job_.media[nest.medium].width, nest.length); }
  [[nodiscard]] Extent extent_of(const Defect& defect) const;
  /// Of the trimmed item, on its nest.
  Extent extent_of(const PlacedItem& placed);
  const TurnedPart& turned(const PlacedItem& placed);
  /// A large box that lies wholly on the item's material, on its nest.
  Extent room_for_name(const PlacedItem& placed);

 private:
  const Job& job_;
  double scale_;
  std::map<std::pair<int, int>, TurnedPart> turned_;
  PlacedParts placed_;
};

/// `594 × 841 mm`, to a hundredth of a millimetre.
std::string size_text(Decimal width, Decimal height, Unit unit);

}  // namespace snug
