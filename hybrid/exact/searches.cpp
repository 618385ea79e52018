#include "hybrid/exact/searches.hpp"

#include <algorithm>

#include "encodings/rectangles/prover.hpp"
#include "fallback/placers/bins.hpp"
#include "fallback/search/sections.hpp"
#include "hybrid/exact/assignment.hpp"
#include "hybrid/exact/tiling.hpp"

namespace snug {
namespace {

/// The one frame that all items must fit if some layout costs at most `limit`. Several nests of a roll count as one
/// that is as long as they are together, less the margins of the second.
std::optional<Size> single_frame(const Problem& problem, Cost limit) {
  if (problem.trims_nests()) {
    const Length length = problem.length_for(limit);
    if (length <= problem.frame.height) return Size{problem.frame.width, length};
    return Size{problem.frame.width, std::max(problem.frame.height, problem.length_for(limit - problem.per_nest))};
  }
  if (problem.goal == Goal::Value) {
    const auto is_needed = [&, spare = limit - Incumbent(problem).bound()](const Kind& kind) {
      return kind.value > spare;
    };
    if (!std::ranges::all_of(problem.kinds, is_needed)) return std::nullopt;
  }
  return Stage(problem, limit).nests == 1 ? std::optional(problem.frame) : std::nullopt;
}

/// Puts one question, and records the answer. Says whether to go on: it was answered, by `decide` or by someone else.
template <class Decide>
bool settle(Cost limit, std::string_view source, Incumbent& best, Budget& budget, const Decide& decide) {
  const auto answered = [&] { return best.cost() <= limit || best.bound() > limit; };
  Budget relevant = budget.until(answered);
  Answer answer = decide(relevant);
  budget.absorb(relevant);
  const Length highest = best.problem().frame.height;
  if (answer.verdict == Verdict::Fits && answer.layout.front().reach() > highest) {
    const Layout sections = split_into_sections(answer.layout.front());
    if (std::ranges::any_of(sections, [&](const Nest& section) { return section.reach() > highest; })) return false;
    answer.layout = stacked(sections, first_fit_decreasing(bars_of(sections), highest));
  }
  best.record(std::move(answer), limit, source);
  return answered() && !best.solved() && budget.spend(kMicro);
}

Cost just_below_best(const Incumbent& best) { return best.problem().goal == Goal::Fit ? 0 : best.cost() - 1; }

}  // namespace

void prove_along(Axis axis, From from, const Techniques& techniques, Incumbent& best, Budget& budget) {
  const Problem& problem = best.problem();
  while (true) {
    const Cost most = just_below_best(best);
    const Cost limit = from == From::Above ? most : best.bound() + (most - best.bound()) / 3;
    const auto frame = single_frame(problem, limit);
    if (!frame || (from == From::Below && limit == most)) return;
    const auto question = as_fit(problem, *frame);
    const auto decide = [&](Budget& relevant) {
      return question ? decide_along(*question, axis, techniques, relevant) : Answer{Verdict::CannotFit};
    };
    if (!settle(limit, "one-axis search", best, budget, decide)) return;
  }
}

void prove_by_tiling(std::uint64_t seed, Incumbent& best, Budget& budget) {
  const auto frame = single_frame(best.problem(), best.bound());
  const auto question = frame ? as_fit(best.problem(), *frame) : std::nullopt;
  if (!question || !suits_tiling(*question)) return;
  settle(best.bound(), "tiling search", best, budget,
         [&](Budget& relevant) { return search_tilings(*question, relevant, seed); });
}

void prove_by_assignment(const Techniques& techniques, Incumbent& best, Budget& budget) {
  const Problem& problem = best.problem();
  SheetOracle oracle(problem, techniques);
  while (true) {
    const Cost limit = just_below_best(best);
    const auto decide = [&](Budget& relevant) {
      return assign_to_sheets(problem, Stage(problem, limit).nests, oracle, relevant);
    };
    if (!settle(limit, "assignment search", best, budget, decide)) return;
  }
}

void prove_with_z3(const Setup& setup, double most_clauses, Incumbent& best, Budget& budget) {
  if (best.solved()) return;
  const Cost limit = just_below_best(best);
  if (const Encoding* encoding = choose_encoding(best.problem(), limit, setup, most_clauses)) {
    Prover prover(best.problem(), limit, *encoding, setup);
    bisect(prover, limit, 0, best, budget);
  }
}

}  // namespace snug
