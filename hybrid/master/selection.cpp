#include "hybrid/master/searches.hpp"
#include "hybrid/master/set_search.hpp"

namespace snug {

bool suits_selection(const Problem& problem) {
  Wide value = 0;
  for (const Kind& kind : problem.kinds) value += kind.value * kind.count;
  return problem.goal == Goal::Value && problem.nests == 1 && problem.media.size() <= 1 &&
         size_of(problem.kinds) <= SetSearch::kMostKinds && problem.copies() <= 2000 && value < kUnboundedCount;
}

void search_selections(Incumbent& best, const Techniques& techniques, Budget& budget) {
  const Source source{Source::Kind::Search, "selection search"};
  NestTheory theory(best.problem(), techniques);
  SetSearch sets(theory, 0, budget);
  std::vector<Count> values;
  for (const Kind& kind : best.problem().kinds) values.push_back(static_cast<Count>(kind.value));
  const auto to_beat = [&] { return best.has_layout() ? static_cast<Count>(-best.cost()) : 0; };
  SetSearch::Terms terms{.patience = 20 * kMilli, .cells = 2500, .past_undecided = false, .floor_now = to_beat};
  for (; budget.spend(0) && !best.solved() && terms.patience < kUnlimited / 16; terms.patience *= 8) {
    terms.floor = to_beat();
    const Count most = sets.prepare(CostScale(theory.problem()), values, terms, budget);
    best.raise_bound(-most, {Source::Kind::Bound, "knapsack bound"});
    // A set that stays open is passed over with all that extend it, and asked again in the next round.
    bool undecided = false;
    const auto visit = [&](const Load&, const Finding& finding, Count) {
      if (finding.nest) best.offer({*finding.nest}, source);
      undecided = undecided || !finding.nest;
      return to_beat();
    };
    if (!sets.run(visit, budget) && !undecided) best.raise_bound(-to_beat(), source);
  }
}

}  // namespace snug
