#include "engine/output/pages/bare_room.hpp"

namespace snug {

BareRoom::BareRoom(const Extent& page, const std::vector<Printed>& items) : page_(page) {
  const double cells = static_cast<double>(items.size()) + 1;
  columns_ = static_cast<int>(std::clamp(std::sqrt(cells * page.size().x / page.size().y), 1.0, cells));
  rows_ = static_cast<int>(cells / columns_);
  cells_.resize(columns_ * rows_);
  for (const Printed& item : items) add({item.trim.grown(item.reach), &item});
}

std::vector<int> BareRoom::cells_under(const Extent& box) const {
  const auto cell = [&](Vec2 point) {
    const Vec2 within = point - page_.low;
    return std::pair{static_cast<int>(std::clamp(within.x / page_.size().x * columns_, 0.0, columns_ - 1.0)),
                     static_cast<int>(std::clamp(within.y / page_.size().y * rows_, 0.0, rows_ - 1.0))};
  };
  const auto [left, bottom] = cell(box.low);
  const auto [right, top] = cell(box.high);
  std::vector<int> cells;
  for (int row = bottom; row <= top; ++row) {
    for (int column = left; column <= right; ++column) cells.push_back(row * columns_ + column);
  }
  return cells;
}

void BareRoom::add(const Obstacle& obstacle) {
  for (const int cell : cells_under(obstacle.box)) cells_[cell].push_back(obstacle);
}

bool BareRoom::is_bare(const Extent& box) const {
  const auto in_the_way = [&](const Obstacle& obstacle) {
    if (!obstacle.box.meets(box)) return false;
    const Printed* item = obstacle.item;
    return item == nullptr ||
           item->part->touches(Extent{box.low - item->trim.low, box.high - item->trim.low}.grown(item->reach));
  };
  return page_.grown(1e-6).holds(box) && std::ranges::none_of(cells_under(box), [&](int cell) {
           return std::ranges::any_of(cells_[cell], in_the_way);
         });
}

}  // namespace snug
