#include "engine/verify/cut_plan.hpp"
#include "engine/verify/cuts.hpp"
#include "engine/verify/verify.hpp"

namespace snug {
namespace {

/// Any layout has one set-up.
void bound_total(Result& result) {
  if (!result.total) return result.total_bound.reset();
  const Decimal least = result.bound.value_or(Decimal()) + result.job.setup_cost.value_or(Decimal());
  if (result.total_bound <= least)
    std::tie(result.total_bound, result.total_bound_by) = std::tie(least, result.bound_by);
  if (result.total_bound > result.total)
    throw std::logic_error("a layout refutes the bound from " + result.total_bound_by);
}

void set_status(Result& result) {
  if (result.value && (result.command == Command::Fill ? result.bound < result.value : result.bound > result.value)) {
    throw std::logic_error("a layout refutes the bound from " + result.bound_by);
  }
  bound_total(result);
  result.status = result.value && result.value == result.bound ? Status::Optimal : Status::Feasible;
}

}  // namespace

void adopt_plan(Result& result, Plan plan) {
  result.plan = std::move(plan);
  for (PlannedNest& nest : result.plan.nests) {
    if (nest.cuts.empty() && is_sawn(result.job, nest)) nest.cuts = plan_cuts(result.job, nest).value_or(nest.cuts);
  }
  Audit truth = audit(result.job, result.command, result.plan);
  if (!truth.fault.empty()) throw std::logic_error("a layout failed its check and was withheld: " + truth.fault);
  result.value = truth.value;
  result.coverage = truth.coverage;
  result.unplaced = std::move(truth.unplaced);
  result.extra = std::move(truth.extra);
  result.total = truth.total;
  set_status(result);
}

void adopt_checked_plan(Result& result, const Result& checked) {
  std::tie(result.plan, result.value, result.coverage, result.unplaced, result.extra, result.total) =
      std::tie(checked.plan, checked.value, checked.coverage, checked.unplaced, checked.extra, checked.total);
  set_status(result);
}

}  // namespace snug
