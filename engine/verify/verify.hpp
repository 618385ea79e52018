#pragma once

#include "engine/result.hpp"

namespace snug {

/// What a layout really amounts to.
struct Audit {
  std::string fault;  // empty if the layout is valid; the rest is then filled in
  std::optional<Decimal> value;
  std::optional<Decimal> total;  // with the set-ups, if they have a cost and a Decimal can hold that
  double coverage = 0;
  std::vector<Tally> unplaced, extra;
};

/// What a layout takes of one medium.
struct Usage {
  Count nests = 0;
  Decimal length;  // of a roll, with a gap between nests
};

/// One entry for each of the job's media.
std::vector<Usage> usage_of(const Job& job, const Plan& plan);

/// Checks a layout against the job as the user gave it, in exact decimals. It shares no geometry with any method.
Audit audit(const Job& job, Command command, const Plan& plan);

/// The first fault in a result's layout or in what it says about that layout; empty if there is none.
/// A bound cannot be checked, except that it must not be beyond the value.
std::string find_fault(const Result& result);

/// Puts a plan into `result`, whose bound is set, with its true figures and its status. Throws if it is not valid.
void adopt_plan(Result& result, Plan plan);
/// The same with the plan that a result for the very same job has adopted, which is not checked again.
void adopt_checked_plan(Result& result, const Result& checked);

}  // namespace snug
