#pragma once

#include "instances/search/method.hpp"

namespace snug {

Method smt_basic_method();
Method smt_coverage_method();

/// The cost of a greedy layout, which tells how large a formula must be to hold the optimum.
Cost reachable_cost(const Problem& problem);

}  // namespace snug
