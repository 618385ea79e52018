#pragma once

#include <mutex>

#include "instances/job/job.hpp"
#include "instances/runtime/budget.hpp"
#include "instances/runtime/incumbent.hpp"
#include "instances/runtime/settings.hpp"

namespace snug {

struct ShapeProblem;

struct SolverCall {
  std::string encoding, answer;
  Count variables = 0, clauses = 0, conflicts = 0;
  double build_seconds = 0, seconds = 0;
};

/// Collects what `--stats` shows, from any thread.
class SolverLog {
 public:
  void add(SolverCall call) {
    const std::scoped_lock lock(mutex_);
    calls_.push_back(std::move(call));
  }
  [[nodiscard]] std::vector<SolverCall> calls() const {
    const std::scoped_lock lock(mutex_);
    return calls_;
  }

 private:
  mutable std::mutex mutex_;
  std::vector<SolverCall> calls_;
};

/// How a method is to run.
struct Setup {
  Settings settings;
  std::string name;  // of the method, to sign its findings with
  std::string encoding = "auto";
  int threads = 1;
  std::uint64_t seed = 1;
  Work patience = kUnlimited;  // how long an open-ended search goes on without a gain
  SolverLog* log = nullptr;
};

/// A row of the method table.
struct Method {
  std::string name, summary;
  std::vector<Command> commands;
  Parameters parameters;
  std::function<void(const Setup&, Incumbent&, Budget&)> run;
  Count most_copies = kMostPlacements;  // for a method that keeps an object for each copy
  /// For a job with outlines. A method may have either of the two, or both.
  std::function<void(const Setup&, const ShapeProblem&, Incumbent&, Budget&)> run_shapes;
  bool takes_constraints = false;  // whether `run` takes a constrained problem
};

inline std::vector<Command> free_layout_commands() { return {Command::Pack, Command::Fit, Command::Fill}; }

}  // namespace snug
