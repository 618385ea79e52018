#include <gmock/gmock.h>

#include "instances/runtime/bisection.hpp"
#include "support/jobs.hpp"

namespace snug {
namespace {

TEST(Bisection, FindsTheLeastCostThoughQuestionsStayOpen) {
  const Problem problem{{Goal::Material, {1, 1000}, 1, 0, 1}, {{{Size{1, 1}}}}};
  for (const int seed : seeds(50)) {
    Random random(seed);
    const Length optimum = random.between(1, 1000);
    Incumbent best(problem);
    Budget budget;
    int answers = 0;
    Bisection{.most = 1000}.run(best, budget, [&](Cost limit, Budget& /*relevant*/) {
      if (random.chance(0.3)) return Verdict::GaveUp;
      ++answers;
      const Verdict verdict = limit >= optimum ? Verdict::Fits : Verdict::CannotFit;
      best.record({verdict, {Nest{{{0, 0, static_cast<Length>(limit) - 1, 1, 1}}}}}, limit, {Source::Kind::Search});
      return verdict;
    });
    EXPECT_TRUE(best.solved() && best.cost() == optimum) << seed;
    EXPECT_LT(answers, 45) << seed;
  }
}

TEST(Invariants, TheDoorRefusesAFalseLayoutAndAHeuristicsBound) {
  const Problem problem{{Goal::Material, {4, 4}}, {{{Size{2, 2}}, 2}}};
  Incumbent best(problem);
  EXPECT_THROW(best.offer({Nest{{{0, 0, 0, 2, 2}}}}, "one is lost"), std::logic_error);
  EXPECT_THROW(best.offer({Nest{{{0, 0, 0, 2, 2}, {0, 1, 1, 2, 2}}}}, "they overlap"), std::logic_error);
  EXPECT_THROW(best.raise_bound(1, {.name = "a guess"}), std::logic_error);
  EXPECT_TRUE(best.offer({Nest{{{0, 0, 0, 2, 2}, {0, 2, 0, 2, 2}}}}, "valid"));
}

}  // namespace

}  // namespace snug
