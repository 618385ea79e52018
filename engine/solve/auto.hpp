#pragma once

#include "instances/runtime/method.hpp"
#include "instances/runtime/portfolio.hpp"

namespace snug {

struct Roles {
  bool heuristics = true, provers = true;
};

/// A first layout for a plain problem, whatever the budget says.
void pack_at_once(Incumbent& best, Budget& budget);

/// The searches that `auto` gives a plain problem. The setup and the problem must outlive them.
std::vector<Portfolio::Entry> plain_searches(const Setup& setup, const Incumbent& best, Roles roles);

}  // namespace snug
