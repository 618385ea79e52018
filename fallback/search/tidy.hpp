#pragma once

#include "instances/model/layout.hpp"

namespace snug {

/// Pushes the items down and left until none moves.
void push_into_corner(Nest& nest);

/// The layout as a person would have it, at no higher cost: pushed into a corner, nests with the same items made the
/// same way, and the emptiest nest last, packed low so that its offcut is one piece.
Layout tidied(const Problem& problem, Layout layout);

}  // namespace snug
