#pragma once

#include "fallback/papers/shapes/graph/filters.hpp"
#include "instances/runtime/settings.hpp"

namespace snug {

/// Compared in order, and less is better.
using Rating = std::array<double, 3>;

/// Where to try a part, and what to try first: the pickers and heuristics of Nguyen Huu, sections 3.3 and 3.4.2.
class Chooser {
 public:
  struct Choice {
    Placement placed;
    Rating rating;
  };

  Chooser(SearchSpace& space, NodeFilter& filter, const Settings& settings);

  Rating rate_pose(const Partial& partial, int pose);
  /// The picked positions in the pose's domain, each with its value heuristic.
  std::vector<Choice> choices(const Partial& partial, int pose);

 private:
  std::vector<Berth> pick(const Partial& partial, int pose);
  Contour hull_of(const Nest& nest);
  Rating rate_value(const Partial& partial, const Contour& hull, const Placement& placed, Room room);
  Rating look_ahead(const Partial& partial, const Placement& placed);

  SearchSpace& space_;
  NodeFilter& filter_;
  std::string picker_, variable_, value_;
  double spacing_;
  bool balanced_;
};

}  // namespace snug
