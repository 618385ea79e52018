#pragma once

#include "instances/runtime/method.hpp"

namespace snug {

/// Stoykov's chapter 5: Z3 finds strips under a falling required coverage, and a 1D stage stacks them into nests.
Method smt_hybrid_method();

}  // namespace snug
