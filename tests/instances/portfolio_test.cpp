#include "instances/runtime/portfolio.hpp"

#include <gtest/gtest.h>

#include <thread>

namespace snug {
namespace {

const Problem& narrow_roll() {
  static const Problem kRoll{{Goal::Material, {1, 1000}, 1, 0, 1, 0, 0}, {{{Size{1, 1}}}}};
  return kRoll;
}

Layout at_height(int kind, Length y) { return {Nest{{{kind, 0, y, 1, 1}}}}; }

/// Lowers the best layout by one for each 300 microseconds of work.
Portfolio::Search climber(const std::string& name, std::chrono::microseconds nap) {
  return [=](Incumbent& best, Budget& budget) {
    while (budget.spend(300 * kMicro)) {
      std::this_thread::sleep_for(nap);
      best.offer(at_height(0, static_cast<Length>(best.cost()) - 2), name);
    }
  };
}

TEST(Portfolio, DoesNotDependOnWhichThreadIsFaster) {
  const auto outcome = [](int first_nap, int second_nap) {
    Incumbent best(narrow_roll());
    best.offer(at_height(0, 900), "start");
    Budget budget(30 * kMilli);
    Portfolio portfolio;
    portfolio.add({climber("first", std::chrono::microseconds(first_nap))});
    portfolio.add({climber("second", std::chrono::microseconds(second_nap)), 1.3});
    portfolio.run(best, budget, 2);
    return std::tuple{best.layout()[0].reach(), best.layout_source().name, budget.spent()};
  };
  EXPECT_EQ(outcome(0, 300), outcome(300, 0));
  EXPECT_LT(std::get<0>(outcome(0, 0)), 900);
}

TEST(Portfolio, PassesOnASearchsFailure) {
  Incumbent best(narrow_roll());
  Budget budget;
  Portfolio portfolio;
  portfolio.add({[](Incumbent& /*best*/, Budget& own) {
    while (own.spend(kMicro)) continue;
  }});
  portfolio.add({[](Incumbent& /*best*/, Budget& /*own*/) { throw std::runtime_error("broken"); }});
  EXPECT_THROW(portfolio.run(best, budget, 2), std::runtime_error);
}

TEST(Incumbent, RefusesABoundThatALayoutRefutes) {
  Incumbent best(narrow_roll());
  best.offer(at_height(0, 4), "layout");
  best.record({Verdict::GaveUp}, 4, {Source::Kind::Z3});
  EXPECT_FALSE(best.solved());
  EXPECT_THROW(best.raise_bound(6, {Source::Kind::Bound}), std::logic_error);
}

}  // namespace
}  // namespace snug
