#include "engine/solve/solve.hpp"

#include <sched.h>

#include "encodings/formula/tuning.hpp"
#include "encodings/rectangles/encoding.hpp"
#include "engine/solve/centring.hpp"
#include "engine/solve/inquiry.hpp"
#include "engine/solve/methods.hpp"
#include "engine/solve/rule_trials.hpp"
#include "engine/solve/setups.hpp"
#include "instances/error.hpp"
#include "instances/job/sides.hpp"
#include "instances/model/constraints.hpp"

namespace snug {
namespace {

constexpr double kDefaultEffort = 10'000;
constexpr double kDefaultSeconds = 40;
/// What the job itself gets if the cost of its rules is asked for.
constexpr double kShareWithRules = 0.5;
/// What is left of that if the trade of set-ups is asked for.
constexpr double kShareBesideTrade = 0.3;
constexpr Work kDefaultPatience = 2'500 * kMilli;

int core_count() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

void explain_by_variants(Result& result, const Inquiry& inquiry, Budget& budget) {
  if (!result.job.rules.empty()) explain_by_rules(result, inquiry, budget);
  if (result.conflict_rules.empty() && features_of(result.job, result.command).has(Feature::Setups))
    explain_by_setups(result, inquiry, budget);
}

/// Rules and set-ups are explained and priced by whole jobs with other terms, so that comes last, and outside any
/// split.
Result answer_with_variants(const Job& job, Inquiry inquiry, const Options& options, Budget& budget) {
  inquiry.explain = inquiry.explain && job.rules.empty();
  const bool price_rules = options.cost_of_rules && !job.rules.empty();
  Result result = budget.within(budget.share_of_both(price_rules ? kShareWithRules : 1), [&](Budget& share) {
    if (!options.compare_setups) return answer(job, inquiry, share);
    Result own =
        share.within(share.share_of_both(kShareBesideTrade), [&](Budget& part) { return answer(job, inquiry, part); });
    compare_setups(own, inquiry, share);
    return own;
  });
  if (result.status == Status::Infeasible && options.explain)
    has_memory_for([&] { explain_by_variants(result, inquiry, budget); });
  if (result.has_layout() && price_rules) result.cost_of_rules = cost_of_rules(result, inquiry, budget);
  return result;
}

void check_questions(const Job& job, Command command, const Method& method, const Options& options) {
  if (options.cost_of_rules && command == Command::Fit)
    refuse("fit has no objective, so its rules have no cost; use pack");
  if (!options.compare_setups) return;
  if (command != Command::Pack && command != Command::Strips)
    refuse("--compare-setups is for pack and strips, not for {}", name_of(command));
  if (job.first_cut && job.stages) refuse("--compare-setups takes --first-cut or --stages, not both");
  if (method.alone)
    refuse("the method {} cannot keep to a limit on set-ups, so --compare-setups needs --method auto", method.name);
}

}  // namespace

Budget budget_for(const Options& options, const Job& job) {
  const bool by_default = !options.effort && !options.seconds;
  const std::optional<double> effort = by_default ? kDefaultEffort : options.effort;
  const std::optional<double> seconds = by_default ? kDefaultSeconds : options.seconds;
  std::optional<Budget::Clock::time_point> deadline;
  if (seconds) {
    // Checking and writing the layout, and freeing the searches, must fit within the time too. Many copies of an item
    // come in repeated nests, which are listed once.
    double closing = 0.02;
    for (const Item& item : job.items)
      closing += 9e-6 * static_cast<double>(std::min<Count>(item.quantity.value_or(100), 100));
    const std::chrono::duration<double> searching(std::max(*seconds - closing, *seconds / 2));
    deadline = options.start + std::chrono::duration_cast<Budget::Clock::duration>(searching);
  }
  return Budget(effort ? static_cast<Work>(*effort * kMilli) : kUnlimited, deadline, options.interrupt);
}

int threads_for(const Options& options) { return options.threads > 0 ? options.threads : core_count(); }

Setup setup_for(const Method& method, Command command, const Options& options) {
  if (std::ranges::count(method.commands, command) == 0)
    refuse("the method {} does not answer {}", method.name, name_of(command));
  if (options.encoding != "auto") {
    find_encoding(options.encoding);
    if (std::ranges::count(method.parameters, "patterns", &Parameter::name) == 0)
      refuse("the method {} takes no encoding", method.name);
  }
  const Settings settings = at_place("method " + method.name,
                                     [&] { return tuned_settings(method.parameters, options.settings, options.seed); });
  check_tuning(settings, options.encoding);
  return {settings,         method.name,
          options.encoding, threads_for(options),
          options.seed,     options.effort || options.seconds ? kUnlimited : kDefaultPatience};
}

Result solve(const Job& job, Command command, const Options& options) {
  return solve_by(find_method(options.method), job, command, options);
}

Result solve_by(const Method& method, const Job& job, Command command, const Options& options) {
  validate(job, command);
  if (const Margins both = margins_on_both_sides(job); both != job.margin) {
    Job narrower = job;
    narrower.margin = both;
    return solve_by(method, narrower, command, options);
  }
  Inquiry inquiry{command, method, setup_for(method, command, options), options.explain, options.progress};
  StatisticsLog log;
  if (options.statistics) inquiry.setup.log = &log;
  Budget budget = budget_for(options, job);
  check_questions(job, command, method, options);
  Result result = answer_with_variants(job, inquiry, options, budget);
  centre_layout(result);
  if (options.statistics) result.statistics = log.statistics();
  if (result.stopped == Stopped::Memory && result.reason.empty()) result.reason = "The search ran out of memory.";
  return result;
}

}  // namespace snug
