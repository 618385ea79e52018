#pragma once

#include "instances/job/job.hpp"
#include "instances/job/plan.hpp"
#include "instances/model/shape_problem.hpp"

namespace snug {

/// Turns a job with outlines and one medium into a ShapeProblem, and that problem's answers back into the job's terms.
/// The job must outlive it.
class ShapeFolding {
 public:
  ShapeFolding(const Job& job, Command command);

  [[nodiscard]] const ShapeProblem& problem() const { return problem_; }
  /// The items that the problem does not hold, as they fit the medium at none of their angles.
  [[nodiscard]] const std::vector<int>& misfits() const { return misfits_; }
  /// Whether the rounding to millionths may be all that rules out some angle of some item.
  [[nodiscard]] bool doubtful() const { return doubtful_; }
  /// The most that the misfits could add to a fill, if they did fit.
  [[nodiscard]] Decimal misfit_value() const;

  [[nodiscard]] Plan unfold(const Layout& layout) const;
  /// The number of sheets, the length or the value that a cost stands for.
  [[nodiscard]] Decimal objective(Cost cost) const;

 private:
  struct Member {
    int item = 0;
    Count count = 0, least = 0;
  };

  Length rounded(Decimal length, Round round);
  void fold_items();
  void add_part(int item);
  void set_values();

  const Job& job_;
  Command command_;
  ShapeProblem problem_;
  std::vector<std::vector<Member>> members_;  // of each part
  std::vector<int> misfits_;
  bool doubtful_ = false;
  Point origin_;
  Length end_margins_ = 0, nest_gap_ = 0;
  Wide value_step_ = 1;
};

}  // namespace snug
