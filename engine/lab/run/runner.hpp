#pragma once

#include <atomic>

#include "engine/lab/plan/experiment.hpp"

namespace snug::lab {

/// Makes the runs, `at_once` at a time, each in a process of its own, and hands each finished row to `keep`. Once
/// `interrupt` is set, those under way are dropped. Shows the progress on standard error, where `earlier` runs count
/// as done. Returns how many were finished.
int run_all(const Experiment& experiment, std::span<const Run> runs, int earlier, int at_once,
            const std::atomic<bool>& interrupt, const std::function<void(const Row&)>& keep);

/// Erases the line of progress from a terminal, to make room for a message.
void clear_progress();

}  // namespace snug::lab
