#pragma once

#include "instances/runtime/method.hpp"

namespace snug {

// Stoykov 2017
Method backtracking_method();
/// If `seeded`, the best layout so far joins the first population.
Method ga_all_method(bool seeded = false);
Method ga_greedy_method();
Method pso_method();

// Wallace and Wu 2020
/// bf, ibf, ch and ich.
std::vector<Method> skyline_rule_methods();
Method skyline_ga_method();
Method skyline_sa_method();

// Filep and Illyés 2018
Method deck_ga_method();

// Hossain, and Nguyen Huu; both for outlines
Method drop_ga_method();
Method graph_search_method();

}  // namespace snug
