#pragma once

#include "engine/solve/inquiry.hpp"

namespace snug {

/// The job with these of its rules only.
Job with_rules(const Job& job, std::span<const int> rules);
/// All of its rules but one, or with -1 all.
std::vector<int> rules_but(const Job& job, int dropped);

/// Whether a changed job has a layout. It asks `auto`, which stops at the first.
class RuleTrials {
 public:
  explicit RuleTrials(const Inquiry& inquiry);

  Result ask(const Job& job, Budget& budget, bool explain = false) const;
  Verdict judge(const Job& job, Work work, Budget& budget) const;
  /// Drops members while the rest makes an impossible job: many at a time, then fewer. Hard questions wait for a later
  /// round. Says whether each member that is left was shown to be needed.
  bool shrink(std::vector<int>& members, const std::function<Job(const std::vector<int>&)>& job_of,
              Budget& budget) const;

  [[nodiscard]] Command command() const { return command_; }

 private:
  Command command_;
  Setup setup_;
};

/// Gives a result the reason and the conflict of a freer job that is impossible too. That job's remedies may not do.
void take_reason(Result& result, const Result& freer);

/// Changes that were shown to give the whole job a layout: to the rules of a conflict, which may be empty, or to its
/// terms (rule_remedies.cpp).
std::vector<Remedy> rule_remedies(const Job& job, const std::vector<int>& conflict, const RuleTrials& trials,
                                  Budget& budget);

/// For a job with rules that was proved impossible: finds the rules and the items that are to blame, and tries remedies
/// (rule_conflict.cpp). If it is impossible without its rules too, it is explained as that job would be.
void explain_by_rules(Result& result, const Inquiry& inquiry, Budget& budget);

/// Answers the job without its rules, and without each, on what is left of the budget (rule_cost.cpp).
std::vector<RuleCost> cost_of_rules(const Result& result, const Inquiry& inquiry, Budget& budget);

}  // namespace snug
