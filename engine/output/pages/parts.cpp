#include "engine/output/pages/parts.hpp"

#include <fmt/format.h>

#include "instances/job/curves/path_data.hpp"
#include "instances/read/drawings/outline.hpp"

namespace snug {
namespace {

bool crosses(const Polyline& ring, const Extent& box) {
  const Vec2 half = box.size() * 0.5;
  Vec2 from = ring.back();
  for (const Vec2 to : ring) {
    const Vec2 along = to - from;
    if (extent_between(from, to).meets(box) &&
        std::abs(cross(along, box.centre() - from)) <= half.x * std::abs(along.y) + half.y * std::abs(along.x)) {
      return true;
    }
    from = to;
  }
  return false;
}

}  // namespace

bool TurnedPart::touches(const Extent& box) const {
  return box.meets({{}, size}) && (outline.empty() || crosses(outline, box) || encloses(outline, box.centre()));
}

Parts::Parts(const Job& job) : job_(job), scale_(millimetres_per(job.unit)), placed_(job) {}

Extent Parts::extent_of(const Defect& defect) const {
  return {mm(defect.x, defect.y), mm(defect.x + defect.width, defect.y + defect.height)};
}

Extent Parts::extent_of(const PlacedItem& placed) {
  const Vec2 corner = mm(placed.x, placed.y);
  return {corner, corner + turned(placed).size};
}

const TurnedPart& Parts::turned(const PlacedItem& placed) {
  const auto [found, is_new] = turned_.try_emplace({placed.item, placed.rotation});
  TurnedPart& part = found->second;
  if (!is_new) return part;
  const Item& item = job_.items[placed.item];
  const Affine from_job = Affine::scaling(scale_, scale_) * placing(item, {.rotation = placed.rotation});
  part.from_item = from_job * Affine::scaling(1 / scale_, 1 / scale_);
  part.contours = transformed(contours_of(item), from_job);
  part.size = snug::extent_of(part.contours).high;
  if (!item.shape) return part;
  for (const Vertex& vertex : item.shape->outline) {
    part.outline.push_back(from_job({vertex.x.to_double(), vertex.y.to_double()}));
  }
  return part;
}

Extent Parts::room_for_name(const PlacedItem& placed) {
  const Extent room = placed_.label_room(placed);
  return {room.low * scale_, room.high * scale_};
}

std::string size_text(Decimal width, Decimal height, Unit unit) {
  const int places = unit == Unit::None ? 6 : 2 + static_cast<int>(std::log10(std::max(millimetres_per(unit), 1.0)));
  return fmt::format("{} × {}{}", rounded_text(width.to_double(), places), rounded_text(height.to_double(), places),
                     unit == Unit::None ? "" : fmt::format(" {}", name_of(unit)));
}

}  // namespace snug
