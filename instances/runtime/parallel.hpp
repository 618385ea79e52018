#pragma once

#include <functional>

namespace snug {

/// Runs tasks 0 to count-1, started in that order, and waits for all. The first task's failure is rethrown.
void run_tasks(int count, int threads, const std::function<void(int)>& task);

}  // namespace snug
