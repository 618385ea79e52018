#include "engine/solve/explain.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "encodings/rectangles/prover.hpp"
#include "engine/solve/constrained_auto.hpp"
#include "engine/solve/reasons.hpp"
#include "hybrid/exact/assignment.hpp"
#include "instances/error.hpp"
#include "instances/job/materials.hpp"
#include "instances/job/words.hpp"
#include "instances/model/media.hpp"
#include "instances/runtime/parallel.hpp"

namespace snug {
namespace {

constexpr Work kLeastWork = 25 * kMilli;
constexpr Count kMostToDeal = 200;

bool cannot_fit_freely(const Problem& problem, Budget& budget) {
  if (ceil_div(problem.area(), problem.frame.area()) > problem.nests) return true;
  if (problem.nests == 1 && problem.copies() <= kMostToDeal)
    return decide_one_sheet(problem, {}, budget).verdict == Verdict::CannotFit;
  const Scales scales(problem, {});
  budget.spend(scales.work());
  if (cost_bound(problem, scales) > 0) return true;
  SheetOracle oracle(problem, {});
  return problem.copies() <= kMostToDeal &&
         assign_to_sheets(problem, problem.nests, oracle, budget).verdict == Verdict::CannotFit;
}

bool cannot_fit(const Problem& whole, const std::vector<Count>& counts, Budget& budget) {
  const Problem problem = subproblem(whole, counts).problem;
  if (problem.kinds.empty()) return false;
  budget.spend(Work{30} * size_of(counts));
  if (!problem.constrained()) return cannot_fit_freely(problem, budget);
  return budget.within(budget.left() / 2, [&](Budget& slice) { return cannot_fit_freely(relaxed(problem), slice); }) ||
         refutes(problem, budget);
}

/// Z3's unsat core, with a presence literal for each item.
std::optional<std::vector<Count>> core_of(Problem problem, Budget& budget) {
  problem.goal = Goal::Value;
  const Setup setup{Settings(encoding_parameters()), ""};
  const Encoding* encoding = choose_encoding(problem, 0, setup, static_cast<double>(budget.left()) / (20 * kMicro));
  return encoding != nullptr ? Prover(problem, 0, *encoding, setup).core(budget) : std::nullopt;
}

/// Drops as many copies of each kind as it can, small kinds first. Hard questions wait for a later round.
std::vector<Count> shrunk_conflict(const Problem& problem, std::vector<Count> counts, Budget& budget) {
  std::vector<int> kinds(counts.size());
  std::iota(kinds.begin(), kinds.end(), 0);
  std::ranges::stable_sort(kinds, {}, [&](int kind) { return problem.kinds[kind].ways.least_area(); });
  for (Work patience = kMilli; !kinds.empty() && budget.spend(0); patience *= 8) {
    std::erase_if(kinds, [&](int kind) {
      bool open = false;
      Count fitting = -1;
      while (counts[kind] - fitting > 1 && budget.spend(kMicro)) {
        const Count conflicting = std::exchange(counts[kind], (fitting + counts[kind]) / 2);
        Budget slice = budget.slice(patience);
        if (!cannot_fit(problem, counts, slice)) fitting = std::exchange(counts[kind], conflicting);
        open = open || !slice.spend(0);
        budget.absorb(slice);
      }
      return !open;
    });
  }
  return counts;
}

using Sentence = std::optional<std::string>;

/// Tries changes to the job, each as a small job of its own.
class Remedies {
 public:
  Remedies(const Job& job, const Options& options, Budget budget) : job_(job), budget_(std::move(budget)) {
    options_.threads = 1;
    options_.seed = options.seed;
    options_.explain = false;
    options_.interrupt = options.interrupt;
    options_.start = options.start;
    options_.seconds = options.seconds;
    options_.settings = {{"z3", "off"}};
  }

  Sentence more_length() {
    const auto pinned = [](const Item& item) { return item.at != nullptr; };
    if (job_.sheets > 1 || job_.media.size() > 1 || !job_.media[0].defects.empty() ||
        std::ranges::any_of(job_.items, pinned))
      return std::nullopt;
    Job roll = job_;
    Medium& medium = roll.media.front();
    const Decimal length = medium.length.value_or(Decimal());
    medium = {medium.id, true, medium.width};
    roll.setup_cost.reset();
    const Result packed = ask(roll, Command::Pack, 2);
    if (!packed.value || *packed.value <= length || packed.plan.nests.size() > 1 || packed.plan.nests[0].repeat > 1)
      return std::nullopt;
    return fmt::format("Add {} of length, for {}; {}.", with_unit(*packed.value - length, job_.unit),
                       with_unit(*packed.value, job_.unit),
                       packed.status == Status::Optimal ? "no less will do" : "less may do");
  }

  /// Only an item of the conflict can help. Small ones are tried first, and the largest in any case.
  Sentence one_item_less(std::vector<Tally> candidates) {
    std::ranges::stable_sort(candidates, {},
                             [&](Tally tally) { return job_.items[tally.item].width * job_.items[tally.item].height; });
    if (size_of(candidates) > 4) candidates = {candidates[0], candidates[candidates.size() / 2], candidates.back()};
    for (const Tally tally : candidates) {
      Job fewer = job_;
      const Count quantity = job_.items[tally.item].quantity.value_or(1);
      fewer.items[tally.item].quantity = quantity - 1;
      fewer.items[tally.item].min_quantity = 0;
      if (quantity == 1) fewer.items.erase(fewer.items.begin() + tally.item);
      if (fits(fewer)) return fmt::format("Leave out {}\"{}\".", quantity > 1 ? "one " : "", job_.items[tally.item].id);
    }
    return std::nullopt;
  }

  Sentence rotation() {
    if (std::ranges::all_of(job_.items, &Item::rotate)) return std::nullopt;
    Job turning = job_;
    for (Item& item : turning.items) item.rotate = true;
    return fits(turning) ? Sentence("Allow the items to turn.") : std::nullopt;
  }

  Sentence other_cuts() {
    if (!job_.guillotine) return std::nullopt;
    Job freer = job_;
    if (job_.stages && *job_.stages < kMostCopies) {
      freer.stages = *job_.stages + 1;
      if (fits(freer)) return fmt::format("Allow {} stages of cuts.", *freer.stages);
    }
    freer.stages.reset();
    if (job_.stages && fits(freer)) return "Allow any number of stages of cuts.";
    freer.guillotine = false;
    return fits(freer) ? Sentence("Allow cuts that do not run from edge to edge.") : std::nullopt;
  }

  Sentence smaller_gap() {
    const Decimal gap = std::max(job_.gap.x, job_.gap.y);
    const int places = gap >= Decimal::whole(3) ? 0 : gap >= Decimal::from_units(3, 1) ? 1 : 3;
    Wide fitting = -1;
    Wide too_wide = gap.units(places, Round::Up);
    while (gap > Decimal() && too_wide - fitting > 1) {
      const Wide tried = fitting < 0 ? 0 : (fitting + too_wide) / 2;
      Job closer = job_;
      closer.gap = {std::min(job_.gap.x, Decimal::from_units(tried, places)),
                    std::min(job_.gap.y, Decimal::from_units(tried, places))};
      (fits(closer) ? fitting : too_wide) = tried;
    }
    if (fitting < 0) return std::nullopt;
    return fmt::format("Reduce the gap to {}.", with_unit(Decimal::from_units(fitting, places), job_.unit));
  }

 private:
  Result ask(const Job& job, Command command, int share) {
    if (budget_.signal() != Halt::None) return {};
    options_.effort = static_cast<double>(budget_.left()) / kMilli / share;
    try {
      return solve(job, command, options_);
    } catch (const InputError&) {
      // The changed job is past some limit, so this remedy cannot be shown.
      return {};
    }
  }

  bool fits(const Job& job) { return ask(job, Command::Fit, 16).has_layout(); }

  const Job& job_;
  Budget budget_;
  Options options_;
};

/// `with edge-to-edge cuts and clear of the defects`, or `in any way`.
std::string manner(const Job& job, const std::vector<Tally>& items) {
  std::vector<std::string> rules;
  if (job.guillotine)
    rules.push_back(job.stages ? "with edge-to-edge cuts in " + counted(*job.stages, "stage")
                               : "with edge-to-edge cuts");
  if (std::ranges::any_of(job.media, [](const Medium& medium) { return !medium.defects.empty(); }))
    rules.emplace_back("clear of the defects");
  if (std::ranges::any_of(items, [&](Tally tally) { return job.items[tally.item].at != nullptr; }))
    rules.emplace_back("with the pinned ones in place");
  if (materials_of(job).size() > 1) rules.emplace_back("with the materials apart");
  return rules.empty() ? "in any way" : joined(rules, " and ");
}

}  // namespace

void explain_refusal(Result& result, const Folding& folding, const Options& options, int threads, Budget& budget) {
  if (folding.problem().goal == Goal::Material) {
    const bool counted =
        std::ranges::any_of(result.job.media, [](const Medium& medium) { return medium.quantity.has_value(); });
    const std::vector<Tally> all = tallies(folding.item_counts(folding.problem().counts()));
    const std::string how = manner(result.job, all);
    result.reason =
        fmt::format("The items cannot be arranged to fit {} {}.", counted ? "the sheets in stock" : "the sheets", how);
    return;
  }
  const Problem problem = what_must_fit(folding.problem());
  std::vector<Count> counts = problem.counts();
  const std::vector<Tally> all = result.conflict = tallies(folding.item_counts(counts));
  const bool fit = result.command == Command::Fit;
  const Work work = kLeastWork + std::min(budget.spent() / 2, 300 * kMilli);
  std::array<Sentence, 5> remedies;
  run_tasks(!options.explain ? 0
            : fit            ? 2
                             : 1,
            threads, [&](int task) {
              Remedies changes(result.job, options, budget.slice(work));
              if (task == 1) {
                remedies[0] = changes.more_length();
                remedies[2] = changes.rotation();
                remedies[3] = changes.smaller_gap();
                remedies[4] = changes.other_cuts();
                return;
              }
              Budget own = budget.slice(2 * work);
              if (result.bound_by.starts_with("Z3") && !problem.constrained()) {
                counts = own.within(work, [&](Budget& slice) { return core_of(problem, slice); }).value_or(counts);
              }
              counts = own.within(work, [&](Budget& slice) { return shrunk_conflict(problem, counts, slice); });
              result.conflict = tallies(folding.item_counts(counts));
              if (fit) remedies[1] = changes.one_item_less(result.conflict);
            });
  for (Sentence& remedy : remedies) {
    if (remedy) result.remedies.push_back(std::move(*remedy));
  }
  auto reason = plain_reason(result.job, result.conflict);
  if (!reason) reason = plain_reason(result.job, all);
  result.reason = reason.value_or(listed(result.job, result.conflict) + " cannot be arranged to fit " +
                                  manner(result.job, result.conflict) + ".");
}

}  // namespace snug
