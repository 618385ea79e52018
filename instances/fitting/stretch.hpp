#pragma once

#include <span>

#include "instances/geometry/polygon.hpp"

namespace snug {

/// An exact fraction. `under` is above 0.
struct Ratio {
  Wide over = 0, under = 1;

  std::strong_ordering operator<=>(const Ratio& other) const;
  bool operator==(const Ratio& other) const { return (*this <=> other) == 0; }
  [[nodiscard]] double approximate() const { return static_cast<double>(over) / static_cast<double>(under); }
};

/// An edge: `steps` times the shortest whole vector along it.
struct Flank {
  Point from, step;
  Length steps = 0;
};

Flank side_between(Point from, Point to);

/// The open inside of a convex polygon. Its edge does not belong to it.
struct OpenConvex {
  explicit OpenConvex(const Contour& counter_clockwise);

  [[nodiscard]] bool holds(Point point) const;

  std::vector<Flank> sides;
  Box box;
};

/// Whether the inside of `open` has a point in common with `closed`, which may be a mere segment or point.
constexpr bool reaches(Box open, Box closed) {
  return open.low.x < closed.high.x && closed.low.x < open.high.x && open.low.y < closed.high.y &&
         closed.low.y < open.high.y;
}

constexpr Box moved(Box box, Point by) { return {box.low + by, box.high + by}; }

/// The points `from + t * step` for t from `begin` to `end`, both included. It may be a single point. Its ends are
/// fractions along a whole-numbered line, so cutting it again and again needs no longer numbers.
struct Stretch {
  explicit Stretch(const Flank& side);

  /// Rounded down.
  [[nodiscard]] Point at(const Ratio& t) const;
  [[nodiscard]] bool is_point() const { return begin == end; }
  [[nodiscard]] bool holds(Point point) const;
  void move(Point by);
  /// Keeps the part between the two, which must lie on it.
  void narrow(const Ratio& new_begin, const Ratio& new_end);
  /// Keeps what lies in the closed box, and says whether anything does.
  bool clip(Box closed);

  Point from, step;
  Ratio begin, end;
  Box box;  // rounded outwards
};

/// Who keeps the points where a stretch runs along a side of a polygon, in the same direction.
enum class Shared { Keep, Yield };

/// Takes the inside of `convex`, moved by `offset`, out of each stretch. Returns how many sides it looked at.
Count cut_out(std::vector<Stretch>& stretches, const OpenConvex& convex, Point offset, Shared shared);

/// Removes single whole-numbered points that another stretch holds as well.
void drop_repeated_points(std::vector<Stretch>& stretches);

}  // namespace snug
