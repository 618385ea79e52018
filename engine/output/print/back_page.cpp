#include "engine/output/print/back_page.hpp"

#include "instances/read/artwork/seat.hpp"

namespace snug {

Affine BackPage::mirror_in(const Extent& box) const {
  return sideways_ ? turning_over(box) : Affine{1, 0, 0, -1, 0, box.low.y + box.high.y};
}

Extent BackPage::behind(const Extent& extent) const {
  const Affine mirror = mirror_in(box_);
  return extent_between(mirror(extent.low), mirror(extent.high));
}

NestPage BackPage::behind(NestPage page) const {
  for (Vec2& dot : page.dots) dot = mirror_in(box_)(dot);
  return page;
}

TurnedPart BackPage::behind(TurnedPart part, const Extent& item) const {
  const Affine mirror = mirror_in({{}, part.size});
  part.from_item = mirror * part.from_item * turning_over(item);
  part.contours = transformed(std::move(part.contours), mirror);
  for (Vec2& point : part.outline) point = mirror(point);
  return part;
}

}  // namespace snug
