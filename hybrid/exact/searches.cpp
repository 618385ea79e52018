#include "hybrid/exact/searches.hpp"

#include <algorithm>

#include "encodings/rectangles/question.hpp"
#include "fallback/placers/bins.hpp"
#include "fallback/placers/pieces.hpp"
#include "fallback/search/searches.hpp"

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
  // A fill must hold every copy if leaving out any one would lose too much.
  if (problem.goal == Goal::Value) {
    const auto is_needed = [&, spare = limit - Incumbent(problem).bound()](const Kind& kind) {
      return kind.value > spare;
    };
    if (!std::ranges::all_of(problem.kinds, is_needed)) return std::nullopt;
  }
  return Frames(problem, limit).nests == 1 ? std::optional(problem.frame) : std::nullopt;
}

/// Puts one question, and records the answer. Says whether to go on: it was answered, by `decide` or by someone else.
template <class Decide>
bool settle(Cost limit, const char* name, Incumbent& best, Budget& budget, const Decide& decide) {
  Answer answer = budget.within(budget.until([&] { return best.answers(limit); }), decide);
  // A layout that is longer than one nest may be must come apart into several.
  const Length highest = best.problem().frame.height;
  if (answer.verdict == Verdict::Fits && answer.layout.front().reach() > highest) {
    const Layout sections = split_into_sections(answer.layout.front());
    if (std::ranges::any_of(sections, [&](const Nest& section) { return section.reach() > highest; })) return false;
    answer.layout = stacked(sections, first_fit_decreasing(bars_of(sections), highest));
  }
  best.record(std::move(answer), limit, {Source::Kind::Search, name});
  return best.answers(limit) && !best.solved() && budget.spend(kMicro);
}

Cost just_below_best(const Incumbent& best) { return best.problem().goal == Goal::Fit ? 0 : best.cost() - 1; }

/// The first copies in some order. If they do not fit a frame, neither do all.
class Leaders {
 public:
  Leaders(const Problem& problem, std::string_view order)
      : problem_(problem), pieces_(pieces_in_order(problem, order)), reach_(pieces_.size(), kLongestRoll) {}

  /// Spends `work` on each of a few numbers of copies, from the least that is not known to fit.
  bool refute(Size frame, Work work, const Techniques& techniques, Budget& budget) {
    int count = size_of(reach_) - 1;
    while (count > 0 && reach_[count] > frame.height) --count;
    for (int step = 1; (count += step) < size_of(pieces_) && budget.spend(kMicro);) {
      std::vector<Count> counts(problem_.kinds.size());
      for (const Piece& piece : std::span(pieces_).first(count)) ++counts[piece.kind];
      const auto question = as_fit(subproblem(problem_, counts).problem, frame);
      if (!question) return true;
      const Answer answer =
          budget.within(work, [&](Budget& slice) { return decide_one_sheet(*question, techniques, slice); });
      if (answer.verdict == Verdict::CannotFit) return true;
      if (answer.verdict == Verdict::Fits) reach_[count] = answer.layout.front().reach();
      step = answer.verdict == Verdict::Fits ? 1 : 2 * step;
    }
    return false;
  }

 private:
  const Problem& problem_;
  std::vector<Piece> pieces_;
  std::vector<Length> reach_;  // of a layout of so many
};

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

void prove_by_largest(Incumbent& best, const Techniques& techniques, Budget& budget) {
  std::array orders{Leaders(best.problem(), "area"), Leaders(best.problem(), "width")};
  for (Work work = kMilli; !best.solved() && budget.spend(kMicro) && work < kUnlimited / 16; work *= 2) {
    const Cost limit = just_below_best(best);
    const auto frame = single_frame(best.problem(), limit);
    if (!frame) return;
    budget.within(budget.until([&] { return best.answers(limit); }), [&](Budget& relevant) {
      if (std::ranges::any_of(orders, [&](Leaders& order) { return order.refute(*frame, work, techniques, relevant); }))
        best.raise_bound(limit + 1, {Source::Kind::Search, "one-axis search"});
    });
    if (best.answers(limit)) work = std::max(kMilli / 2, work / 4);
  }
}

void prove_by_tiling(Incumbent& best, Budget& budget, std::uint64_t seed) {
  const auto frame = single_frame(best.problem(), best.bound());
  const auto question = frame ? as_fit(best.problem(), *frame) : std::nullopt;
  if (!question || !suits_tiling(*question)) return;
  settle(best.bound(), "tiling search", best, budget,
         [&](Budget& relevant) { return search_tilings(*question, relevant, seed); });
}

}  // namespace snug
