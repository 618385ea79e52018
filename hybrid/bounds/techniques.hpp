#pragma once

#include "instances/runtime/settings.hpp"

namespace snug {

/// A switch for each technique of the exact searches. `technique_parameters` says what they are.
struct Techniques {
  bool dual_feasible = true, bar_lp = true, shrink_frame = true;
  bool left_shift = true, dominance = true, deadline = true;

  static Techniques from(const Settings& settings);
};

Parameters technique_parameters();

}  // namespace snug
