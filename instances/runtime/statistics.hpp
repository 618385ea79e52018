#pragma once

#include <map>
#include <mutex>

#include "instances/runtime/budget.hpp"
#include "instances/runtime/incumbent.hpp"

namespace snug {

struct SolverCall {
  std::string encoding, answer;
  Count variables = 0, clauses = 0, conflicts = 0;
  double build_seconds = 0, seconds = 0;
};

/// What the searches of one name spent and found.
struct SearchRecord {
  Work work = 0;
  Incumbent::Gains gains;

  [[nodiscard]] double effort() const { return static_cast<double>(work) / kMilli; }
};

/// What `--stats` shows.
struct Statistics {
  std::map<std::string, SearchRecord, std::less<>> searches;
  std::vector<SolverCall> calls;
};

/// Collects them from any thread.
class StatisticsLog {
 public:
  void add(SolverCall call) {
    const std::scoped_lock lock(mutex_);
    statistics_.calls.push_back(std::move(call));
  }

  /// Runs a search, and books what it spends and finds under `name`. There may be no log.
  template <class Search>
  static void book(StatisticsLog* log, std::string_view name, const Incumbent& best, const Budget& budget,
                   const Search& search) {
    const SearchRecord before{budget.spent(), best.gains()};
    search();
    if (log == nullptr) return;
    const std::scoped_lock lock(log->mutex_);
    SearchRecord& record = log->statistics_.searches[std::string(name)];
    record.work += budget.spent() - before.work;
    record.gains.layouts += best.gains().layouts - before.gains.layouts;
    record.gains.bounds += best.gains().bounds - before.gains.bounds;
  }

  /// Only once all searches have ended.
  [[nodiscard]] const Statistics& statistics() const { return statistics_; }

 private:
  std::mutex mutex_;
  Statistics statistics_;
};

}  // namespace snug
