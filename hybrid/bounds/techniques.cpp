#include "hybrid/bounds/techniques.hpp"

namespace snug {

Techniques Techniques::from(const Settings& settings) {
  return {settings.on("dual_feasible"), settings.on("bar_lp"),    settings.on("shrink_frame"),
          settings.on("left_shift"),    settings.on("dominance"), settings.on("deadline")};
}

Parameters technique_parameters() {
  return {switch_parameter("dual_feasible", true, "bounds from dual feasible functions"),
          switch_parameter("bar_lp", true, "the bound from the linear program over rows of items"),
          switch_parameter("shrink_frame", true,
                           "the frame shrinks to the largest sum of sizes, and by items that span it"),
          switch_parameter("left_shift", true, "one axis: skip an item that could have started earlier"),
          switch_parameter("dominance", true, "one axis: skip a state that is no better than one that failed"),
          switch_parameter("deadline", true, "one axis: one item starts in the first half")};
}

}  // namespace snug
