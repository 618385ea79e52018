#pragma once

#include <functional>

#include "instances/model/constraints.hpp"
#include "instances/runtime/budget.hpp"

namespace snug {

/// How to judge an offcut, and how long to look for a larger one.
struct OffcutGoal {
  /// The worth of what is left of a sheet whose items end at `reach` along the axis.
  std::function<double(int medium, Axis axis, Length reach)> worth;
  Work work = 0;
  double share = 1;  // of that work, and of the work of packing the last sheet low

  [[nodiscard]] Work share_of(Work usual) const { return static_cast<Work>(share * static_cast<double>(usual)); }
};

/// The worth of the better of the two pieces that one cut takes off the nest.
double offcut_worth(const Nest& nest, const OffcutGoal& goal);

/// Moves items from one sheet into the gaps of the others, and packs the rest of it towards an edge. It takes no other
/// sheets than the layout does. If that leaves a clearly larger offcut, the nests that changed are taken out of the
/// layout, and their successors are returned, with the sheet that has the offcut last.
Layout gather_offcut(const Problem& problem, Layout& layout, const OffcutGoal& goal);

}  // namespace snug
