#pragma once

#include "hybrid/bounds/techniques.hpp"
#include "instances/model/scales.hpp"
#include "instances/runtime/budget.hpp"

namespace snug {

/// The dual feasible scales, or only the true one if they are switched off.
std::vector<Scale> quick_scales(const Problem& problem, Axis axis, const Techniques& techniques, int most);

/// The best scale along `axis` to go with `other`: the prices of the linear program that cuts all items into rows.
/// Its capacity comes from an exact knapsack, so it is valid however inexact the prices are.
std::optional<Scale> bar_scale(const Problem& problem, Axis axis, const Scale& other, Budget& budget);

}  // namespace snug
