#pragma once

#include <algorithm>

#include "instances/model/problem.hpp"

namespace snug {

/// The height of the highest item when each takes its lowest way. No layout is lower.
inline Length tallest_lying(const Problem& problem) {
  Length tallest = 0;
  for (const Kind& kind : problem.kinds) tallest = std::max(tallest, kind.ways.least_height());
  return tallest;
}

/// The height of the highest item in any way.
inline Length tallest_standing(const Problem& problem) {
  Length tallest = 0;
  for (const Kind& kind : problem.kinds) tallest = std::max(tallest, kind.ways.most_height());
  return tallest;
}

}  // namespace snug
