#pragma once

#include "engine/output/cutting/steps.hpp"
#include "engine/output/pages/parts.hpp"
#include "engine/output/pdf/document.hpp"
#include "engine/verify/boxes.hpp"

namespace snug {

/// The operator that sets an item's fill colour.
std::string colour_of_item(int item);

/// A nest, drawn small. A very long one is shown in stretches side by side.
class NestPicture {
 public:
  NestPicture(const Result& result, const PlannedNest& nest, const CuttingSteps& steps, Parts& parts,
              double page_width);

  [[nodiscard]] Vec2 size() const;
  [[nodiscard]] int stretches() const { return stretches_; }
  void draw(Canvas& canvas, Vec2 corner);

 private:
  /// `to_page` takes the nest's millimetres to the page's.
  void draw_stretch(Canvas& canvas, const Affine& to_page, const Extent& frame);
  void draw_item(Canvas& canvas, const Affine& to_page, const PlacedItem& placed);
  void draw_offcuts(Canvas& canvas, const Affine& to_page);
  void draw_cuts(Canvas& canvas, const Affine& to_page, const Extent& frame);

  const Job& job_;
  const PlannedNest& nest_;
  const CuttingSteps& steps_;
  Parts& parts_;
  std::vector<PlacedBox> offcuts_;
  std::vector<Extent> labels_;  // on the page, of the stretch that is being drawn
  Vec2 stretch_;                // on the nest
  int stretches_ = 1;
  double scale_;
};

}  // namespace snug
