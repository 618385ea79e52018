#pragma once

#include "engine/output/pages/pages.hpp"
#include "engine/output/pdf/document.hpp"

namespace snug {

/// Tells where things lie once a page is turned over, in the same box.
class BackPage {
 public:
  /// `sideways`: left and right change places, and otherwise top and bottom.
  BackPage(const Extent& box, bool sideways) : box_(box), sideways_(sideways) {}

  [[nodiscard]] Extent behind(const Extent& extent) const;
  [[nodiscard]] NestPage behind(NestPage page) const;
  /// Its `from_item` starts from the item as its back is seen, and so mirrors nothing.
  [[nodiscard]] TurnedPart behind(TurnedPart part, const Extent& item) const;
  [[nodiscard]] bool is_sideways() const { return sideways_; }

 private:
  [[nodiscard]] Affine mirror_in(const Extent& box) const;

  Extent box_;
  bool sideways_;
};

}  // namespace snug
