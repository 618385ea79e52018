#include "hybrid/gangs/searches.hpp"
#include "instances/model/shape_problem.hpp"

namespace snug {

bool suits_gangs(const Incumbent& best) {
  constexpr int kMostGangedDesigns = 2000;
  const Problem& problem = best.problem();
  const int designs = best.shapes() != nullptr ? size_of(best.shapes()->parts) : size_of(problem.kinds);
  return problem.goal == Goal::Material && (problem.features.has(Feature::Setups) || problem.setups.counted) &&
         designs <= kMostGangedDesigns;
}

}  // namespace snug
