#pragma once

#include "instances/runtime/method.hpp"

namespace snug {

/// Hossain's genetic algorithm over the order in which parts are dropped, and where.
Method drop_ga_method();

}  // namespace snug
