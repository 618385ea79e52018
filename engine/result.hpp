#pragma once

#include "engine/remedy.hpp"
#include "instances/job/job.hpp"
#include "instances/job/plan.hpp"
#include "instances/runtime/statistics.hpp"

namespace snug {

enum class Status { Optimal, Feasible, Infeasible, Unknown };
/// Of several parts of a job, the latest in this order stands for the whole.
enum class Stopped { Proved, Done, Effort, Time, Interrupt, Memory };

constexpr std::array<std::string_view, 4> kStatusNames{"optimal", "feasible", "infeasible", "unknown"};
/// The result format counts a lack of memory as an interruption, and tells it apart in a field of its own.
constexpr std::array<std::string_view, 6> kStoppedNames{"proved", "done", "effort", "time", "interrupt", "interrupt"};

/// Some copies of one item.
struct Tally {
  int item = 0;
  Count quantity = 0;

  bool operator==(const Tally&) const = default;
};

/// The items whose count is above 0.
inline std::vector<Tally> tallies(const std::vector<Count>& counts) {
  std::vector<Tally> list;
  for (int item = 0; item < size_of(counts); ++item) {
    if (counts[item] > 0) list.push_back({item, counts[item]});
  }
  return list;
}

/// What rules cost in the objective: the material that they add, or the value that they take from a fill.
struct RuleCost {
  std::optional<int> rule;  // what dropping this one would save; nothing: dropping all
  Decimal least, most;      // a layout without it shows the first, and a bound the second
};

/// What the job comes to with at most so many set-ups.
struct SetupTrade {
  Count setups = 0;
  Status status = Status::Unknown;
  std::optional<Decimal> value, bound;  // of the objective
};

struct Result {
  Job job;
  Command command = Command::Pack;
  Status status = Status::Unknown;
  Stopped stopped = Stopped::Done;
  std::string method, found_by, bound_by;
  Plan plan;
  std::optional<Decimal> value, bound;  // of the objective; `fit` has none
  /// With a `setup_cost`: the objective plus the cost of the set-ups, and what no layout's is below.
  std::optional<Decimal> total, total_bound;
  std::string total_bound_by;
  double coverage = 0;
  std::vector<Tally> unplaced, extra;
  std::string reason;  // why there is no layout
  std::vector<Tally> conflict;
  bool reason_lists_conflict = false;
  std::vector<int> conflict_rules;  // indexes into the job's rules
  std::vector<Remedy> remedies;
  std::vector<RuleCost> cost_of_rules;  // if it was asked for: that of all first, and then of each that was tried
  std::vector<SetupTrade> trade;        // if it was asked for, from one set-up upwards
  std::optional<Statistics> statistics;

  [[nodiscard]] bool has_layout() const { return status == Status::Optimal || status == Status::Feasible; }
  /// Whether there is nothing left to find out.
  [[nodiscard]] bool settled() const {
    if (total) return total == total_bound;
    return status != Status::Unknown && (status != Status::Feasible || command == Command::Fit);
  }
  [[nodiscard]] bool on_roll() const { return job.media.front().roll; }
  [[nodiscard]] std::string_view objective_name() const {
    return command == Command::Fill ? "value" : job.media.size() > 1 ? "cost" : on_roll() ? "length" : "sheets";
  }
};

}  // namespace snug
