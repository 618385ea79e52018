#pragma once

#include "instances/model/sums.hpp"

namespace snug {

/// A conservative scale (Fekete and Schepers 2004): other lengths along one axis, such that items that fit side by
/// side still do. Any layout then has a twin under the scale, so that the area bound holds there too.
struct Scale {
  Length capacity = 0;
  std::vector<std::array<Length, 2>> lengths;  // of each kind's first and last way

  auto operator<=>(const Scale&) const = default;
};

Scale true_scale(const Problem& problem, Axis axis);

/// The scale with `function` applied to its capacity and to each length.
template <class Function>
Scale mapped(Scale scale, const Function& function) {
  scale.capacity = function(scale.capacity);
  for (auto& lengths : scale.lengths) lengths = {function(lengths[0]), function(lengths[1])};
  return scale;
}

/// The true scale first; then the dual feasible functions of Fekete and Schepers and of Carlier,
/// Clautiaux and Moukrim, with at most `most` values for each one's parameter.
std::vector<Scale> dual_feasible_scales(const Problem& problem, Axis axis, int most);

/// The least area of one copy of a kind, and of all items, under two scales.
Wide scaled_area(int kind, const Scale& a, const Scale& b);
Wide scaled_area(const Problem& problem, const Scale& a, const Scale& b);

}  // namespace snug
