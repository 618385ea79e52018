#include "engine/solve/rule_trials.hpp"

#include <numeric>
#include <set>

#include "encodings/formula/tuning.hpp"
#include "engine/solve/methods.hpp"
#include "instances/error.hpp"

namespace snug {

Job with_rules(const Job& job, std::span<const int> rules) {
  Job some = job;
  some.rules.clear();
  for (const int rule : rules) some.rules.push_back(job.rules[rule]);
  return some;
}

std::vector<int> rules_but(const Job& job, int dropped) {
  std::vector<int> rules(job.rules.size());
  std::iota(rules.begin(), rules.end(), 0);
  std::erase(rules, dropped);
  return rules;
}

void take_reason(Result& result, const Result& freer) {
  std::tie(result.reason, result.conflict, result.reason_lists_conflict) =
      std::tie(freer.reason, freer.conflict, freer.reason_lists_conflict);
}

RuleTrials::RuleTrials(const Inquiry& inquiry)
    : command_(inquiry.command), setup_{tuned_settings(default_method().parameters, {}, inquiry.setup.seed)} {
  setup_.seed = inquiry.setup.seed;
}

Result RuleTrials::ask(const Job& job, Budget& budget, bool explain) const {
  // A first layout is made whatever the budget says, and for many items that takes long.
  constexpr int kQuickItems = 200;
  if (size_of(job.items) > kQuickItems && budget.exhausted()) return {};
  std::atomic<bool> found = false;
  const auto watch = [&](const Progress& progress) { found = found || progress.result != nullptr; };
  try {
    validate(job, command_);
    return budget.within(budget.slice(kUnlimited, &found), [&](Budget& slice) {
      slice.spend(Work{2} * kMicro * size_of(job.items));
      return answer(job, {command_, default_method(), setup_, explain, watch}, slice);
    });
  } catch (const InputError&) {
    // The changed job is past some limit, so nothing can be shown about it.
    return {};
  }
}

Verdict RuleTrials::judge(const Job& job, Work work, Budget& budget) const {
  const Result result = budget.within(work, [&](Budget& slice) { return ask(job, slice); });
  if (result.has_layout()) return Verdict::Fits;
  return result.status == Status::Infeasible ? Verdict::CannotFit : Verdict::GaveUp;
}

bool RuleTrials::shrink(std::vector<int>& members, const std::function<Job(const std::vector<int>&)>& job_of,
                        Budget& budget) const {
  constexpr Work kFirstPatience = 40 * kMilli;
  std::set<int> needed;
  const auto judge_without = [&](int from, int count, Work patience) {
    std::vector<int> rest = members;
    rest.erase(rest.begin() + from, rest.begin() + std::min(from + count, size_of(rest)));
    const Verdict verdict = judge(job_of(rest), patience, budget);
    if (verdict == Verdict::Fits && count == 1) needed.insert(members[from]);
    if (verdict == Verdict::CannotFit) members = std::move(rest);
    return verdict;
  };
  int chunk = std::max(1, size_of(members) / 2);
  for (Work patience = kFirstPatience; needed.size() < members.size() && !budget.exhausted(); chunk = (chunk + 1) / 2) {
    for (int from = 0; from < size_of(members) && budget.spend(kMicro);) {
      if (needed.contains(members[from]) || judge_without(from, chunk, patience) != Verdict::CannotFit) from += chunk;
    }
    if (chunk == 1) patience = std::min(8 * patience, kUnlimited / 8);
  }
  return needed.size() >= members.size();
}

}  // namespace snug
