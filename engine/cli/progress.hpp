#pragma once

#include <thread>

#include "engine/solve/solve.hpp"

namespace snug {

/// Shows a search's progress on one line of a terminal, and keeps its trace.
class ProgressLine {
 public:
  ProgressLine(Budget::Clock::time_point start, bool traced);

  void update(const Progress& progress);
  /// JSON Lines.
  [[nodiscard]] const std::string& trace() const { return trace_; }

 private:
  [[nodiscard]] double seconds() const { return std::chrono::duration<double>(Budget::Clock::now() - start_).count(); }
  void keep_drawing(const std::stop_token& stop);

  Budget::Clock::time_point start_;
  bool traced_;
  std::string trace_;
  std::mutex mutex_;
  std::string figures_;
  std::jthread drawer_;
};

}  // namespace snug
