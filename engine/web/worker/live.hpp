#pragma once

#include <mutex>
#include <thread>

#include "engine/solve/solve.hpp"
#include "engine/web/jobs/folder.hpp"

namespace snug::web {

/// Passes a search's progress to the server: as server-sent events in one file, and the best layout in another.
class LiveReport {
 public:
  LiveReport(Path folder, Budget::Clock::time_point start);

  void update(const Progress& progress);
  void finish(const Result& result);

 private:
  /// Keeps the first hundred events and ever fewer of the later ones.
  struct Thinned {
    Count seen = 0, next = 0;
    std::string held;  // the latest, if it was left out
  };

  [[nodiscard]] double seconds() const;
  void add(Thinned& kind, std::string event);
  void keep_publishing(const std::stop_token& stop);
  void publish(const std::string& events, const Result* result);

  Path folder_;
  Budget::Clock::time_point start_;
  std::mutex mutex_;
  Thinned steps_, readings_;
  std::string unsent_;
  std::optional<Result> unsent_layout_;
  std::jthread publisher_;
};

/// Replaces the file in one step, so that the server never sees half of it.
void replace_file(const Path& path, std::string_view content);

}  // namespace snug::web
