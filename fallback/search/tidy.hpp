#pragma once

#include "fallback/search/offcut.hpp"
#include "instances/runtime/incumbent.hpp"

namespace snug {

/// Pushes the items down and left until none moves.
void push_into_corner(Nest& nest);

/// The layout as a person would have it, at no higher cost: pushed into a corner as far as the constraints allow, nests
/// with the same items made the same way, pinned items on the first nests, and the emptiest nest last, packed low so
/// that its offcut is one piece. The copies of a design lie together, extras complete their rows, and the nests of a
/// roll are long. It adds no set-up where those are limited or counted. A problem with a feature that it does not know,
/// such as outlines, keeps its layout. With a goal for the offcut, the last sheet may be packed to the left instead,
/// and hands items to the others.
Layout tidied(const Problem& problem, Layout layout, const OffcutGoal& offcut = {});

/// The same for the best layout, which first loses the set-ups that it can do without. Unless it is proved best, that
/// may cost a part of the slack. Outlines get no more than this, and long nests.
Layout tidied(const Incumbent& best, const OffcutGoal& offcut);

/// Nests with the same items become the lowest of them, repeated. Those with pins come first, and the emptiest last.
Layout distinct_nests(const Problem& problem, Layout layout);

}  // namespace snug
