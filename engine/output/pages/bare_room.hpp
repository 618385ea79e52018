#pragma once

#include "engine/output/pages/parts.hpp"

namespace snug {

/// An item as it is printed on a page.
struct Printed {
  const PlacedItem* placed;
  const TurnedPart* part;
  Extent trim;
  double reach;  // of its ink, beyond its contour
};

/// Tells where a page has no item, no bleed and nothing else yet.
class BareRoom {
 public:
  /// `page` is in the nest's coordinates. The items must outlive this.
  BareRoom(const Extent& page, const std::vector<Printed>& items);

  void take(const Extent& box) { add({box, nullptr}); }
  [[nodiscard]] bool is_bare(const Extent& box) const;

 private:
  struct Obstacle {
    Extent box;
    const Printed* item;
  };

  void add(const Obstacle& obstacle);
  [[nodiscard]] std::vector<int> cells_under(const Extent& box) const;

  Extent page_;
  int columns_, rows_;
  std::vector<std::vector<Obstacle>> cells_;
};

}  // namespace snug
