#include "engine/output/placed_parts.hpp"

#include <array>

#include "instances/read/drawings/outline.hpp"

namespace snug {
namespace {

constexpr int kCells = 40;
constexpr double kLabelProportion = 2.5;

using Row = std::array<bool, kCells>;

/// Clears the cells that are not wholly in the material at the height `y`.
void keep_material(const std::vector<std::vector<Vec2>>& rings, const Extent& box, double y, Row& row) {
  std::vector<double> crossings;
  for (const std::vector<Vec2>& ring : rings) {
    for (std::size_t i = 1; i < ring.size(); ++i) {
      const Vec2 a = ring[i - 1];
      const Vec2 b = ring[i];
      if ((a.y > y) != (b.y > y))
        crossings.push_back((a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y) - box.low.x) / box.size().x * kCells);
    }
  }
  std::ranges::sort(crossings);
  for (int cell = 0; cell < kCells; ++cell) {
    const auto next = std::ranges::lower_bound(crossings, cell + 0.01);
    if (next == crossings.end() || (next - crossings.begin()) % 2 == 0 || *next < cell + 0.99) row[cell] = false;
  }
}

/// Tries every rectangle of cells. The size of text that it takes counts first, and then its area.
Extent room_within(const Path& contours) {
  const Extent box = extent_of(contours);
  const Vec2 cell = box.size() * (1.0 / kCells);
  std::vector<std::vector<Vec2>> rings;
  for (const Subpath& contour : contours) rings.push_back(points_along(contour, box.longer_side() / 400));
  std::array<int, kCells> heights{};
  Extent best{box.centre(), box.centre()};
  double best_score = 0;
  for (int top = 0; top < kCells; ++top) {
    Row row;
    row.fill(true);
    for (const double share : {0.01, 0.5, 0.99}) keep_material(rings, box, box.low.y + (top + share) * cell.y, row);
    for (int right = 0; right < kCells; ++right) {
      heights[right] = row[right] ? heights[right] + 1 : 0;
      int rows = kCells;
      for (int left = right; left >= 0 && heights[left] > 0; --left) {
        rows = std::min(rows, heights[left]);
        const Vec2 size{(right + 1 - left) * cell.x, rows * cell.y};
        const double text =
            std::max(std::min(size.x / kLabelProportion, size.y), 0.7 * std::min(size.y / kLabelProportion, size.x));
        const double score = text + std::sqrt(size.x * size.y) / 4;
        if (score <= best_score) continue;
        best_score = score;
        best.high = box.low + Vec2{(right + 1) * cell.x, (top + 1) * cell.y};
        best.low = best.high - size;
      }
    }
  }
  return best;
}

Vec2 corner_of(const PlacedItem& placed) { return {placed.x.to_double(), placed.y.to_double()}; }

}  // namespace

const PlacedParts::Turned& PlacedParts::turned(const PlacedItem& placed) {
  const auto [entry, fresh] = known_.try_emplace({placed.item, placed.rotation});
  if (fresh) {
    entry->second.contours = placed_contours(job_.items[placed.item], {.rotation = placed.rotation});
    entry->second.room = room_within(entry->second.contours);
  }
  return entry->second;
}

Path PlacedParts::contours(const PlacedItem& placed) {
  if (!job_.items[placed.item].shape) return {rectangle_subpath(label_room(placed))};
  return transformed(turned(placed).contours, Affine::translation(corner_of(placed)));
}

Extent PlacedParts::label_room(const PlacedItem& placed) {
  const Item& item = job_.items[placed.item];
  const Vec2 size{item.width.to_double(), item.height.to_double()};
  const Extent room = item.shape ? turned(placed).room : Extent{{}, placed.turned() ? Vec2{size.y, size.x} : size};
  return {room.low + corner_of(placed), room.high + corner_of(placed)};
}

double letters_in(std::string_view text) {
  double letters = 0;
  // A character of three or more bytes may be as wide as two Latin ones.
  for (const unsigned char byte : text) letters += byte >= 0xE3 ? 1.7 : (byte & 0xC0) != 0x80 ? 1 : 0;
  return letters;
}

}  // namespace snug
