#pragma once

#include "instances/runtime/incumbent.hpp"
#include "instances/runtime/settings.hpp"

namespace snug {

/// One copy of a kind, for the methods that work on a sequence of single items.
struct Piece {
  int kind = 0;
  Size size;
};

/// `order`, with `initial` as its default.
Parameter order_parameter(const std::string& initial);
/// Every copy, in its first way, in the given order or falling by one of the other choices of `order_parameter`.
std::vector<Piece> pieces_in_order(const Problem& problem, std::string_view order);

/// Offers a layout that holds every item. If the goal is value, that is as many of its best nests as there are.
void offer_best_nests(Incumbent& best, Layout layout, std::string_view source);

}  // namespace snug
