#pragma once

#include "instances/fitting/free_region.hpp"

namespace snug {

/// A node's layout. Parts are added to its last nest only.
struct Partial {
  Layout layout;
  std::vector<Count> left;          // of each part
  std::vector<FreeRegion> regions;  // of each pose, in the whole frame
  Length limit = 0;                 // how much of the frame's height may be used for now
  std::vector<FreeRegion> domains;  // the regions up to the limit
  int depth = 0;
  std::uint64_t key = 0;  // the same for the same placements in any order

  [[nodiscard]] const Nest& nest() const { return layout.back(); }
  [[nodiscard]] std::uint64_t key_with(const Placement& placed) const;
  /// Roughly.
  [[nodiscard]] Count bytes() const;
};

/// What all nodes of one search share.
struct SearchSpace {
  SearchSpace(const ShapeProblem& whole, Budget& work);

  [[nodiscard]] Partial start();
  /// With the regions revised by forward checking, but without domains.
  [[nodiscard]] Partial with(const Partial& parent, const Placement& placed);
  void open_nest(Partial& partial);
  void set_limit(Partial& partial, Length limit);

  /// How many more copies of a part every layout must have.
  [[nodiscard]] Count needed(const Partial& partial, int part) const;
  [[nodiscard]] double area(int part) const { return static_cast<double>(problem.parts[part].twice_area) / 2; }
  /// Of the pose's footprint.
  const Contour& hull(int pose);

  const ShapeProblem& problem;
  Budget& budget;
  NoFits no_fits;

 private:
  std::vector<Contour> hulls_;
};

}  // namespace snug
