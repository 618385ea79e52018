#pragma once

#include <cmath>

#include "instances/random.hpp"

namespace snug {

/// One step of simulated annealing. The worst cost that would be accepted is drawn first, so that `cost_up_to` can
/// stop as soon as it is passed. Says whether the change was kept.
template <class Change, class Evaluate, class Undo>
bool anneal_step(double& cost, double temperature, Random& random, const Change& change, const Evaluate& cost_up_to,
                 const Undo& undo) {
  const double threshold = cost - temperature * std::log(1 - random.unit());
  change();
  const double changed = cost_up_to(threshold);
  if (changed > threshold) {
    undo();
    return false;
  }
  cost = changed;
  return true;
}

}  // namespace snug
