#pragma once

#include <cstddef>

namespace snug {

/// Whether the process is close to the end of its memory, when Z3 holds `held` bytes. Z3 is stopped before that, since
/// it may crash, or go on from a broken state, once an allocation has failed.
bool memory_is_short(std::size_t held);

}  // namespace snug
