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
  if (result.value && (result.command == Command::Fill ? result.bound < result.value : result.bound > result.value)) {
    throw std::logic_error("a layout refutes the bound from " + result.bound_by);
  }
  result.total = truth.total;
  bound_total(result);
  result.status = result.value && result.value == result.bound ? Status::Optimal : Status::Feasible;
}

}  // namespace snug
