#pragma once

#include "fallback/placers/best_fit.hpp"
#include "instances/runtime/method.hpp"

namespace snug {

/// Fills nest after nest with all that `placer` holds, each as often as the counts allow.
Layout fill_nests(BestFit& placer, std::span<const int> order, Style style, Size frame, Count most_nests,
                  Count most_per_nest = kMostPlacements);

/// Best-fit placement under a few orders. The first is tried whatever the budget says.
void pack_greedily(Incumbent& best, Budget& budget, std::string_view source);

/// Makes one nest from a problem of the items that are left. It must not be empty.
using NestMaker = std::function<Nest(const Problem&, Budget&)>;

/// Builds a layout one nest at a time, and shares the budget by the nests that are still expected. What is left when
/// the budget ends goes on floor-ceiling levels.
void pack_nest_by_nest(Incumbent& best, Budget& budget, std::string_view source, const NestMaker& make_nest);

/// How good one nest is among those of the same items: by value or area, then by how low it is. More is better.
double nest_merit(const Problem& problem, const Nest& nest);

Method greedy_method();
Method first_fit_method();
Method floor_ceiling_method();

}  // namespace snug
