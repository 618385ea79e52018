#pragma once

#include "instances/model/layout.hpp"

namespace snug {

/// `tidied` for a constrained problem: items pushed into a corner as far as the rules allow, nests with the same items
/// made the same way, pinned items on the first nests, and the emptiest nest last, packed low.
Layout settled(const Problem& problem, Layout layout);

}  // namespace snug
