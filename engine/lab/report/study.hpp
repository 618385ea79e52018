#pragma once

#include "engine/lab/rows/row.hpp"

namespace snug::lab {

/// A mean and a standard deviation, of as many numbers as there are.
class Sample {
 public:
  void add(std::optional<double> number);
  [[nodiscard]] int size() const { return count_; }
  [[nodiscard]] std::optional<double> mean() const { return count_ > 0 ? std::optional(mean_) : std::nullopt; }
  [[nodiscard]] std::optional<double> deviation() const;

 private:
  int count_ = 0;
  double mean_ = 0, squares_ = 0;
};

/// What one variant did on one instance, over all seeds. Gaps and coverage are in per cent.
struct Standing {
  int instance = 0;
  std::vector<const Row*> runs;
  int solved = 0, answered = 0;
  Sample value, gap, bound_gap, coverage;
  Sample charged;  // CPU time, or the limit if it is not solved
};

struct Contender {
  std::string label;
  const Variant* variant = nullptr;
  std::vector<Standing> standings;  // by instance
  std::map<std::string, Sample> readings;
};

struct Subject {
  std::string label;
  Count items = 0;
  std::optional<double> best;  // the best value of any run
};

/// Rows, arranged for a report.
class Study {
 public:
  /// `baseline_name` is a label or a number. Without one, the first variant is the baseline.
  Study(std::vector<Row> all, const std::string& baseline_name);
  Study(const Study&) = delete;
  Study& operator=(const Study&) = delete;

  /// Calls `visit` with the two standings on each instance that both have run.
  static void meet(const Contender& a, const Contender& b,
                   const std::function<void(const Standing&, const Standing&)>& visit);

  std::string title;
  std::vector<std::string> faults;  // contradictions and invalid answers
  std::vector<Row> rows;            // one for each run
  std::vector<Contender> contenders;
  std::vector<Subject> subjects;
  std::vector<std::string> reading_names;  // in the order in which the methods give them
  int baseline = 0;
  /// What an unsolved run is charged: the time cap or, under counted work, the longest run.
  double limit = 0;
};

/// How far `value` is from `reference`, in per cent of that.
std::optional<double> gap_between(double value, double reference);

}  // namespace snug::lab
