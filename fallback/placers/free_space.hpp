#pragma once

#include "instances/model/layout.hpp"

namespace snug {

/// The maximal empty rectangles of a nest (Jylänki 2010).
class FreeSpace {
 public:
  struct Spot {
    Placement placement;
    double misfit = 1e300;  // less is better

    [[nodiscard]] bool found() const { return misfit < 1e300; }
  };

  void reset(Size frame) { rooms_.assign(1, {0, 0, frame.width, frame.height}); }
  /// Rooms with a side below `smallest` are forgotten.
  void occupy(const Placement& placed, Size smallest = {1, 1});
  /// Improves `spot` if some room suits the item better, by the least area left over. Says whether one did.
  bool find_spot(int kind, const Ways& ways, Spot& spot) const;
  [[nodiscard]] int size() const { return size_of(rooms_); }

 private:
  struct Room {
    Length left, bottom, right, top;

    [[nodiscard]] bool holds(const Room& other) const {
      return left <= other.left && bottom <= other.bottom && right >= other.right && top >= other.top;
    }
  };

  std::vector<Room> rooms_;
};

}  // namespace snug
