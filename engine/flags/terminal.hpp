#pragma once

#include <atomic>
#include <string_view>

namespace snug {

/// To standard output. Throws if that fails.
void print(std::string_view text);
/// To standard error.
void tell(std::string_view text);

/// From now on Ctrl-C and SIGTERM set the flag that this returns.
const std::atomic<bool>& catch_interrupts();

}  // namespace snug
