#pragma once

#include "engine/output/print/parts.hpp"

namespace snug {

/// The operator that sets an item's fill colour.
std::string colour_of_item(int item);

/// A nest, drawn small. A very long one is shown in stretches side by side.
class NestPicture {
 public:
  NestPicture(const Result& result, const PlannedNest& nest, Parts& parts, double page_width);

  [[nodiscard]] Vec2 size() const;
  [[nodiscard]] int stretches() const { return stretches_; }
  void draw(Canvas& canvas, Vec2 corner);

 private:
  /// `to_page` takes the nest's millimetres to the page's.
  void draw_stretch(Canvas& canvas, const Affine& to_page, const Extent& frame);
  void draw_item(Canvas& canvas, const Affine& to_page, const PlacedItem& placed);
  void draw_cuts(Canvas& canvas, const Affine& to_page, const Extent& frame) const;

  const Job& job_;
  const PlannedNest& nest_;
  Parts& parts_;
  Vec2 stretch_;  // on the nest
  int stretches_ = 1;
  double scale_;
};

}  // namespace snug
