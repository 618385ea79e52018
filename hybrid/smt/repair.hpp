#pragma once

#include "instances/runtime/method.hpp"

namespace snug {

/// Lets Z3 repack a part of the best layout exactly. On a roll that is a window at the end of a nest, above the items
/// that stay where they are. On sheets it is the emptiest sheet and a few others, to be packed on one sheet fewer.
/// A refusal proves nothing. It ends when it has tried many parts in vain.
void repair_with_z3(const Setup& setup, Incumbent& best, Budget& budget);

}  // namespace snug
