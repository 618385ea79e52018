#pragma once

#include "instances/search/method.hpp"

namespace snug {

/// Nguyen Huu's hybrid graph-constrained search.
Method graph_search_method();

}  // namespace snug
