#pragma once

#include "instances/job/job.hpp"
#include "instances/runtime/settings.hpp"
#include "instances/runtime/statistics.hpp"

namespace snug {

/// How a method is to run.
struct Setup {
  Settings settings;
  std::string name;  // of the method, to sign its findings with
  std::string encoding = "auto";
  int threads = 1;
  std::uint64_t seed = 1;
  Work patience = kUnlimited;  // how long an open-ended search goes on without a gain
  StatisticsLog* log = nullptr;
};

/// It works on the incumbent's problem, offers what it finds, and charges its work to the budget.
using Search = std::function<void(const Setup&, Incumbent&, Budget&)>;

/// A search, and the features that it keeps to. It is given no problem that has any other.
struct Routine {
  Routine() = default;
  template <std::convertible_to<Search> Function>
  Routine(Function search, Features kept = {}) : run(std::move(search)), keeps(kept) {}

  Search run;
  Features keeps;
};

/// A row of the method table.
struct Method {
  std::string name, summary;
  std::vector<Command> commands;
  Parameters parameters;
  Routine rectangles;
  Count most_copies = kMostPlacements;  // for a method that keeps an object for each copy
  Routine outlines;                     // a method may have either of the two, or both
  bool alone = true;                    // if not, its layouts are tidied, and the parts' boxes are tried too
};

inline std::vector<Command> free_layout_commands() { return {Command::Pack, Command::Fit, Command::Fill}; }

}  // namespace snug
