#include "engine/solve/solving.hpp"

#include <sched.h>

#include <algorithm>
#include <system_error>

#include "encodings/rectangles/encoding.hpp"
#include "engine/verify/cuts.hpp"
#include "engine/verify/verify.hpp"
#include "hybrid/smt/smt_methods.hpp"
#include "instances/error.hpp"

namespace snug {
namespace {

constexpr double kDefaultEffort = 10'000;
constexpr double kDefaultSeconds = 40;
constexpr Work kDefaultPatience = 2'500 * kMilli;

int core_count() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

}  // namespace

Budget budget_for(const Options& options, const Problem& problem) {
  const bool by_default = !options.effort && !options.seconds;
  const std::optional<double> effort = by_default ? kDefaultEffort : options.effort;
  const std::optional<double> seconds = by_default ? kDefaultSeconds : options.seconds;
  std::optional<Budget::Clock::time_point> deadline;
  if (seconds) {
    // Checking and writing the layout, and freeing the searches, must fit within the time too.
    const double closing =
        0.02 + 9e-6 * static_cast<double>(std::min<Count>(problem.copies(), Count{100} * size_of(problem.kinds)));
    const std::chrono::duration<double> searching(std::max(*seconds - closing, *seconds / 2));
    deadline = options.start + std::chrono::duration_cast<Budget::Clock::duration>(searching);
    if (const auto now = Budget::Clock::now(); options.time_share < 1 && now < *deadline)
      deadline = now + std::chrono::duration_cast<Budget::Clock::duration>((*deadline - now) * options.time_share);
  }
  return Budget(effort ? static_cast<Work>(*effort * options.work_share * kMilli) : kUnlimited, deadline,
                options.interrupt);
}

Setup setup_for(const Method& method, Command command, const Options& options) {
  if (std::ranges::count(method.commands, command) == 0)
    refuse("the method {} does not answer {}", method.name, name_of(command));
  if (options.encoding != "auto") {
    find_encoding(options.encoding);
    if (std::ranges::count(method.parameters, "patterns", &Parameter::name) == 0)
      refuse("the method {} takes no encoding", method.name);
  }
  return {at_place("method " + method.name, [&] { return Settings(method.parameters, options.settings); }),
          method.name,
          options.encoding,
          options.threads > 0 ? options.threads : core_count(),
          options.seed,
          options.effort || options.seconds ? kUnlimited : static_cast<Work>(kDefaultPatience * options.work_share)};
}

void run_search(Result& result, const std::function<void()>& search) {
  const auto out_of_memory = [&] {
    result.stopped = Stopped::Interrupt;
    result.reason = "The search ran out of memory.";
  };
  try {
    search();
  } catch (const FormulaTooLarge& limit) {
    result.reason = limit.what();
  } catch (const std::bad_alloc&) {
    out_of_memory();
  } catch (const std::system_error& error) {
    // There was no room for a thread's stack.
    if (error.code() != std::errc::resource_unavailable_try_again) throw;
    out_of_memory();
  }
}

Stopped why_stopped(bool proved, Budget& budget) {
  // Even after a proof: once the clock has had a say, another run may give another layout.
  if (budget.clock_decided()) return budget.signal() == Halt::Interrupt ? Stopped::Interrupt : Stopped::Time;
  return proved ? Stopped::Proved : budget.left() == 0 ? Stopped::Effort : Stopped::Done;
}

void note_why_stopped(Result& result, Budget& budget) {
  if (result.stopped == Stopped::Interrupt) return;
  const bool proved =
      result.status != Status::Unknown && (result.status != Status::Feasible || result.command == Command::Fit);
  result.stopped = why_stopped(proved, budget);
}

void adopt_plan(Result& result, Plan plan) {
  result.plan = std::move(plan);
  for (PlannedNest& nest : result.plan.nests) {
    if (result.job.guillotine && nest.cuts.empty()) nest.cuts = plan_cuts(result.job, nest).value_or(nest.cuts);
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
  result.status = result.value && result.value == result.bound ? Status::Optimal : Status::Feasible;
}

}  // namespace snug
