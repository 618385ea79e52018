#pragma once

#include "instances/runtime/method.hpp"

namespace snug {

/// The job is sound, but these methods have no answer for it.
class FormulaTooLarge : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

Method smt_basic_method();
Method smt_coverage_method();

/// The cost of a greedy layout, which tells how large a formula must be to hold the optimum.
Cost reachable_cost(const Problem& problem);

}  // namespace snug
