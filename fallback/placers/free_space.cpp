#include "fallback/placers/free_space.hpp"

#include <algorithm>
#include <iterator>

namespace snug {
namespace {

constexpr std::size_t kManyRooms = 200;

}  // namespace

void FreeSpace::occupy(const Placement& placed, Size smallest) {
  thread_local std::vector<Room> shards;
  std::vector<Room>& parts = shards;
  parts.clear();
  const auto add = [&](const Room& part) {
    if (part.right - part.left >= smallest.width && part.top - part.bottom >= smallest.height) parts.push_back(part);
  };
  std::size_t kept = 0;
  for (const Room room : rooms_) {
    if (placed.x >= room.right || placed.right() <= room.left || placed.y >= room.top || placed.top() <= room.bottom) {
      rooms_[kept++] = room;
      continue;
    }
    add({room.left, room.bottom, placed.x, room.top});
    add({placed.right(), room.bottom, room.right, room.top});
    add({room.left, room.bottom, room.right, placed.y});
    add({room.left, placed.top(), room.right, room.top});
  }
  rooms_.resize(kept);
  // A part lies against the item, and so does any room that holds it.
  const bool sifted = kept > kManyRooms;
  std::vector<Room> beside;
  const auto touches = [&](const Room& room) {
    return room.right == placed.x || room.left == placed.right() || room.top == placed.y || room.bottom == placed.top();
  };
  if (sifted) std::ranges::copy_if(rooms_, std::back_inserter(beside), touches);
  for (auto part = parts.begin(); part != parts.end(); ++part) {
    const auto holds = [&](const Room& room) { return room.holds(*part); };
    if (std::any_of(part + 1, parts.end(), holds) || std::ranges::any_of(sifted ? beside : rooms_, holds)) continue;
    rooms_.push_back(*part);
    if (sifted) beside.push_back(*part);
  }
}

}  // namespace snug
