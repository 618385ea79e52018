#pragma once

#include "instances/runtime/method.hpp"

namespace snug {

/// Nguyen Huu's hybrid graph-constrained search.
Method graph_search_method();

}  // namespace snug
