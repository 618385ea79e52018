#pragma once

#include "instances/model/layout.hpp"

namespace snug {

/// The maximal empty rectangles of a nest (Jylänki 2010).
class FreeSpace {
 public:
  struct Room {
    Length left, bottom, right, top;

    [[nodiscard]] bool holds(const Room& other) const {
      return left <= other.left && bottom <= other.bottom && right >= other.right && top >= other.top;
    }
  };

  void reset(Size frame) { rooms_.assign(1, {0, 0, frame.width, frame.height}); }
  /// Rooms with a side below `smallest` are forgotten.
  void occupy(const Placement& placed, Size smallest = {1, 1});
  [[nodiscard]] int size() const { return size_of(rooms_); }
  [[nodiscard]] const std::vector<Room>& rooms() const { return rooms_; }

  /// The two strips that an item leaves of a room, with the smaller counted more: a snug side is worth more than a
  /// snug area.
  static double misfit(Size size, Length beside, Length above) {
    const double side = static_cast<double>(beside) * static_cast<double>(size.height);
    const double top = static_cast<double>(above) * static_cast<double>(size.width);
    return side + top + 4 * std::min(side, top);
  }

 private:
  std::vector<Room> rooms_;
};

}  // namespace snug
