#pragma once

#include <atomic>

#include "engine/flags/arguments.hpp"

namespace snug {

/// `--batch`: answers each line of the inputs as a job of its own, and hands `put` a line of JSON for it. A bad line
/// gets an error for its answer. Once `stop` is set, the job in hand gets its best layout so far, and is the last.
Exit answer_batch(const Arguments& arguments, const std::atomic<bool>& stop,
                  const std::function<void(std::string_view)>& put);

}  // namespace snug
