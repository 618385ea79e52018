#pragma once

#include "instances/fitting/no_fit.hpp"

namespace snug {

/// How much room a part has at a vertex of its region, the least first.
enum class Room { ExactFit, Slide, Convex, Concave };

struct Berth {
  Point at;  // rounded down
  Room room = Room::Concave;
};

/// The collision-free region: an inner-fit box less some no-fit polygons. It is a closed set, and is held exactly by
/// its boundary, to which its isolated points and segments belong.
class FreeRegion {
 public:
  /// Its area, the length of its boundary and its isolated points: compared in that order.
  using Measure = std::array<double, 3>;

  /// An empty region.
  FreeRegion() = default;
  explicit FreeRegion(Box inner_fit);

  /// The no-fit polygon must be traced, and must outlive the region.
  void subtract(const NoFit& no_fit, Point at, Budget& budget);
  /// The part that is no higher than `y`.
  [[nodiscard]] FreeRegion up_to(Length y, Budget& budget) const;

  [[nodiscard]] bool empty() const { return boundary_.empty(); }
  [[nodiscard]] bool holds(Point position) const;
  /// With the region on the right. A segment without area is there once in each direction.
  [[nodiscard]] const std::vector<Stretch>& boundary() const { return boundary_; }
  /// By rising y, then x.
  [[nodiscard]] std::vector<Berth> vertices() const;
  /// The least whole y for which `up_to` is not empty. The region must not be.
  [[nodiscard]] Length lowest() const;
  [[nodiscard]] Measure measure() const;

 private:
  struct Taken {
    const NoFit* no_fit;
    Point at;
  };

  /// Adds what is free of `fresh`.
  void extend(std::vector<Stretch> fresh, Budget& budget);

  Box box_{{0, 0}, {-1, -1}};
  std::vector<Stretch> boundary_;
  std::vector<Taken> taken_;
};

}  // namespace snug
