#include "engine/solve/shape_conflict.hpp"

#include <numeric>

#include "engine/solve/reasons.hpp"
#include "engine/solve/solve_shapes.hpp"

namespace snug {
namespace {

constexpr int kMostTrials = 24;
constexpr double kTrialEffort = 15;
constexpr std::size_t kMostItemsToTry = 40;

}  // namespace

void explain_shape_refusal(Result& result, const Options& options) {
  const Job& job = result.job;
  std::vector<Count> counts;
  counts.reserve(job.items.size());
  for (const Item& item : job.items)
    counts.push_back(item.at ? 1 : result.command == Command::Fill ? item.min_quantity : item.quantity.value_or(0));
  Options trial{.effort = kTrialEffort,
                .seconds = options.seconds,
                .threads = 1,
                .explain = false,
                .start = options.start,
                .interrupt = options.interrupt};
  std::string proof = result.bound_by;
  int trials = options.explain && result.command == Command::Fit && counts.size() <= kMostItemsToTry ? kMostTrials : 0;
  const auto impossible = [&] {
    Job part = job;
    for (int index = 0; index < size_of(counts); ++index) part.items[index].quantity = counts[index];
    std::erase_if(part.items, [](const Item& item) { return item.quantity == 0; });
    if (part.items.empty()) return false;
    const Result answer = solve_shapes(part, Command::Fit, trial);
    if (answer.status == Status::Infeasible) proof = answer.bound_by;
    return answer.status == Status::Infeasible;
  };
  std::vector<int> order(counts.size());
  std::iota(order.begin(), order.end(), 0);
  if (trials > 0) std::ranges::stable_sort(order, {}, [&](int index) { return job.items[index].area(); });
  for (const int index : order) {
    // None at all is tried first, and then a bisection.
    Count enough = counts[index];
    for (Count too_few = -1; enough - too_few > 1 && trials > 0; --trials) {
      counts[index] = too_few < 0 ? 0 : std::midpoint(too_few, enough);
      (impossible() ? enough : too_few) = counts[index];
    }
    counts[index] = enough;
  }
  result.conflict = tallies(counts);
  result.reason =
      listed(job, result.conflict) +
      (proof == "area" ? " take more area than there is." : " cannot be arranged to fit at the allowed angles.");
}

}  // namespace snug
