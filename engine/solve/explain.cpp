#include "engine/solve/inquiry.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "encodings/rectangles/prover.hpp"
#include "engine/solve/methods.hpp"
#include "engine/solve/reasons.hpp"
#include "engine/solve/roster.hpp"
#include "hybrid/bounds/bounds.hpp"
#include "hybrid/exact/one_sheet.hpp"
#include "hybrid/master/searches.hpp"
#include "instances/model/constraints.hpp"
#include "instances/model/shape_problem.hpp"
#include "instances/runtime/parallel.hpp"

namespace snug {
namespace {

constexpr Work kLeastWork = 25 * kMilli;
constexpr Count kMostToDeal = 200;
/// A question about outlines starts with a whole first layout, so it needs more work, and few kinds of parts.
constexpr Work kWorkOnOutlines = 300 * kMilli;
constexpr int kMostPartsToTry = 40;

/// Whether so many copies of each kind or part are proved not to fit.
using Refuter = std::function<bool(const std::vector<Count>&, Budget&)>;

bool cannot_fit_freely(const Problem& problem, Budget& budget) {
  if (ceil_div(problem.area(), problem.frame.area()) > problem.nests) return true;
  if (problem.nests == 1 && problem.copies() <= kMostToDeal)
    return decide_one_sheet(problem, {}, budget).verdict == Verdict::CannotFit;
  const Scales scales(problem, {});
  budget.spend(scales.work());
  if (cost_bound(problem, scales) > 0) return true;
  Incumbent dealt(problem);
  if (problem.copies() <= kMostToDeal) deal_to_sheets(dealt, {}, budget);
  return dealt.bound() >= kImpossible;
}

/// By the searches of `auto`, on one thread.
bool is_refuted(Incumbent best, std::uint64_t seed, Budget& budget) {
  raise_first_bound(best);
  run_auto({.settings = tuned_settings(default_method().parameters, {}, seed), .seed = seed}, best, budget);
  return best.bound() >= kImpossible;
}

bool cannot_fit(const Problem& whole, std::uint64_t seed, const std::vector<Count>& counts, Budget& budget) {
  const Problem problem = subproblem(whole, counts).problem;
  if (problem.kinds.empty()) return false;
  budget.spend(Work{30} * size_of(counts));
  if (!problem.constrained()) return cannot_fit_freely(problem, budget);
  return budget.within(budget.left() / 2, [&](Budget& slice) { return cannot_fit_freely(relaxed(problem), slice); }) ||
         is_refuted(Incumbent(problem), seed, budget);
}

/// Without a budget, by area alone.
bool cannot_nest(const ShapeProblem& whole, const std::vector<Count>& counts, Budget* budget, std::uint64_t seed = 1) {
  ShapeSubproblem some(whole);
  some.problem.base.goal = Goal::Fit;
  for (int part = 0; part < size_of(counts); ++part) some.add(part, counts[part]);
  Incumbent best(some.problem);
  if (budget != nullptr && whole.provable && !whole.base.constrained() && !some.origin.empty())
    return is_refuted(best, seed, *budget);
  raise_first_bound(best);
  return best.bound() >= kImpossible && (budget != nullptr || best.bound_source().kind == Source::Kind::Area);
}

/// Z3's unsat core, with a presence literal for each item.
std::optional<std::vector<Count>> core_of(Problem problem, std::uint64_t seed, Budget& budget) {
  problem.goal = Goal::Value;
  const Setup setup{tuned_settings(encoding_parameters(), {}, seed), ""};
  const Encoding* encoding = choose_encoding(problem, 0, setup, static_cast<double>(budget.left()) / (20 * kMicro));
  return encoding != nullptr ? Prover(problem, 0, *encoding, setup).core(budget) : std::nullopt;
}

/// Drops as many copies of each kind as it can, small kinds first. Hard questions wait for a later round.
std::vector<Count> shrunk_conflict(std::vector<Count> counts, const std::function<Wide(int)>& area_of,
                                   const Refuter& refutes, Budget& budget) {
  std::vector<int> kinds(counts.size());
  std::iota(kinds.begin(), kinds.end(), 0);
  std::ranges::stable_sort(kinds, {}, area_of);
  for (Work patience = kMilli; !kinds.empty() && budget.spend(0); patience *= 8) {
    std::erase_if(kinds, [&](int kind) {
      bool open = false;
      Count fitting = -1;
      while (counts[kind] - fitting > 1 && budget.spend(kMicro)) {
        const Count conflicting = std::exchange(counts[kind], (fitting + counts[kind]) / 2);
        Budget slice = budget.slice(patience);
        if (!refutes(counts, slice)) fitting = std::exchange(counts[kind], conflicting);
        open = open || !slice.spend(0);
        budget.absorb(slice);
      }
      return !open;
    });
  }
  return counts;
}

/// Returns the sentence if the items' area is to blame.
Sentence explain_outlines(Result& result, const Folded& folded, const Inquiry& inquiry, Budget& budget) {
  const ShapeProblem& problem = *folded.shapes();
  std::vector<Count> counts = problem.required();
  if (inquiry.explain && size_of(counts) <= kMostPartsToTry) {
    Budget own = budget.slice(kWorkOnOutlines);
    counts = shrunk_conflict(
        counts, [&](int part) { return problem.parts[part].twice_area; },
        [&](const std::vector<Count>& some, Budget& slice) {
          return cannot_nest(problem, some, &slice, inquiry.setup.seed);
        },
        own);
  }
  result.conflict = tallies(folded.item_counts(counts));
  if (problem.base.features.has(Feature::Materials) || !cannot_nest(problem, counts, nullptr)) return std::nullopt;
  result.reason_lists_conflict = true;
  return listed(result.job, result.conflict) + " take more area than there is.";
}

/// Returns a sentence that a person can check, if there is one.
Sentence explain_rectangles(Result& result, const Folded& folded, const Source& proof, const Inquiry& inquiry,
                            Budget& budget) {
  const Problem problem = what_must_fit(folded.problem());
  std::vector<Count> counts = problem.counts();
  const std::vector<Tally> all = result.conflict = tallies(folded.item_counts(counts));
  const bool fit = result.command == Command::Fit;
  const Work work = kLeastWork + std::min(budget.spent() / 2, 300 * kMilli);
  std::array<std::optional<Remedy>, 4> remedies;
  std::optional<Remedy> one_less;
  const auto explain = [&](int task) {
    if (task == 1) {
      remedies = remedies_for(result.job, inquiry.setup.seed, budget.slice(work));
      return;
    }
    Budget own = budget.slice(2 * work);
    if (proof.kind == Source::Kind::Z3 && !problem.constrained())
      counts =
          own.within(work, [&](Budget& slice) { return core_of(problem, inquiry.setup.seed, slice); }).value_or(counts);
    Budget rest = own.slice(work);
    counts = shrunk_conflict(
        counts, [&](int kind) { return problem.kinds[kind].ways.least_area(); },
        std::bind_front(cannot_fit, std::cref(problem), inquiry.setup.seed), rest);
    result.conflict = tallies(folded.item_counts(counts));
    if (fit) one_less = remedy_within(result.conflict, result.job, inquiry.setup.seed, budget.slice(work));
  };
  if (inquiry.explain) run_tasks(fit ? 2 : 1, inquiry.setup.threads, explain);
  for (const std::optional<Remedy>& remedy : {remedies[0], one_less, remedies[1], remedies[2], remedies[3]}) {
    if (remedy) result.remedies.push_back(*remedy);
  }
  std::optional<PlainReason> reason = plain_reason(result.job, result.conflict);
  if (!reason) reason = plain_reason(result.job, all);
  if (!reason) return std::nullopt;
  result.reason_lists_conflict = reason->items == result.conflict;
  return reason->text;
}

}  // namespace

void add_misfit_remedies(Result& result, const Inquiry& inquiry, const Budget& budget) {
  const Job& job = result.job;
  if (!inquiry.explain || job.has_shapes() || !job.rules.empty()) return;
  const Budget own = budget.slice(kLeastWork);
  std::array<std::optional<Remedy>, 4> remedies;
  if (result.command == Command::Fit) remedies = remedies_for(job, inquiry.setup.seed, own);
  if (result.command == Command::Pack) remedies = {remedy_by_turning(job, result.command, inquiry.setup.seed, own)};
  for (const std::optional<Remedy>& remedy : remedies) {
    if (remedy) result.remedies.push_back(*remedy);
  }
}

void explain_refusal(Result& result, const Folded& folded, const Source& proof, const Inquiry& inquiry,
                     Budget& budget) {
  const Job& job = result.job;
  Features features = folded.problem().features;
  if (folded.problem().goal == Goal::Material) {
    const bool counted =
        std::ranges::any_of(job.media, [](const Medium& medium) { return medium.quantity.has_value(); });
    result.reason = fmt::format("The items cannot be arranged to fit {} {}.",
                                counted                  ? "the sheets in stock"
                                : job.media.front().roll ? "the roll"
                                                         : "the sheets",
                                manner_of(job, features));
    if (folded.shapes() != nullptr && proof.kind == Source::Kind::Area && !features.has(Feature::Materials))
      result.reason = "The items take more area than the sheets in stock have.";
    return;
  }
  if (!job.rules.empty()) {
    // `explain_by_rules` has more to say, if it is asked.
    result.reason = "The items cannot be arranged to fit " + manner_of(job, features) + ".";
    return;
  }
  const auto reason = folded.shapes() != nullptr ? explain_outlines(result, folded, inquiry, budget)
                                                 : explain_rectangles(result, folded, proof, inquiry, budget);
  if (std::ranges::none_of(result.conflict, [&](Tally tally) { return job.items[tally.item].at != nullptr; }))
    features = features - Features{Feature::Pins};
  result.reason =
      reason.value_or(listed(job, result.conflict) + " cannot be arranged to fit " + manner_of(job, features) + ".");
  if (!reason) result.reason_lists_conflict = true;
}

}  // namespace snug
