#include "hybrid/smt/methods.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "encodings/rectangles/prover.hpp"
#include "fallback/placers/pieces.hpp"
#include "fallback/search/tidy.hpp"
#include "hybrid/columns/bin_packing.hpp"
#include "hybrid/exact/one_sheet.hpp"
#include "hybrid/runs/searches.hpp"
#include "instances/runtime/parallel.hpp"

namespace snug {
namespace {

constexpr Work kBoundWork = 300 * kMicro;
constexpr Work kZ3Work = 150 * kMilli;
constexpr int kBatch = 48;

/// The kinds of a strip's items, each as often as it has copies, in a fixed order.
using Combination = std::vector<int>;

/// The thesis's table 5.1.
int most_items_for(Count copies) {
  return copies >= 160 ? 3 : copies >= 90 ? 4 : copies >= 50 ? 5 : copies >= 40 ? 6 : 7;
}

/// Answers "do these fit a strip of this height?" by bounds or by Z3, and remembers.
class StripTester {
 public:
  struct Test {
    Combination combination;
    Length height;
  };

  StripTester(const Problem& problem, const Setup& setup) : problem_(problem), setup_(setup) {}

  [[nodiscard]] bool known_too_low(const Test& test) const {
    const auto known = known_.find(test.combination);
    return known != known_.end() && known->second.too_low >= test.height;
  }

  /// The tests that bounds cannot rule out.
  std::vector<Test> sift(std::vector<Test> tests, Budget& budget) {
    if (!setup_.settings.on("sift")) return tests;
    run(tests, kBoundWork, budget, [&](const Problem& strip, Budget& slice) {
      return Answer{decide_one_sheet(strip, {}, slice).verdict == Verdict::CannotFit ? Verdict::CannotFit
                                                                                     : Verdict::GaveUp};
    });
    std::erase_if(tests, [&](const Test& test) { return known_too_low(test); });
    return tests;
  }

  void ask(std::vector<Test> tests, Budget& budget) {
    std::erase_if(tests, [&](const Test& test) { return strip_for(test) != nullptr; });
    run(tests, kZ3Work, budget, [&](const Problem& strip, Budget& slice) { return ask_z3(strip, setup_, slice); });
  }

  [[nodiscard]] const Nest* strip_for(const Test& test) const {
    const auto known = known_.find(test.combination);
    if (known == known_.end() || known->second.strip.placements.empty()) return nullptr;
    return known->second.strip.reach() <= test.height ? &known->second.strip : nullptr;
  }

 private:
  struct Knowledge {
    Length too_low = 0;
    Nest strip;
  };

  template <class Decide>
  void run(const std::vector<Test>& tests, Work work, Budget& budget, const Decide& decide) {
    std::vector<Answer> answers(tests.size());
    std::vector<Budget> slices(tests.size(), budget.slice(work));
    run_tasks(size_of(tests), setup_.threads, [&](int index) {
      std::vector<Count> counts(problem_.kinds.size());
      for (const int kind : tests[index].combination) ++counts[kind];
      const Subproblem part = subproblem(problem_, counts);
      const auto strip = as_fit(part.problem, {problem_.frame.width, tests[index].height});
      answers[index] = strip ? decide(*strip, slices[index]) : Answer{Verdict::CannotFit};
      answers[index].layout = restored(std::move(answers[index].layout), part.origin);
    });
    for (int index = 0; index < size_of(tests); ++index) {
      budget.absorb(slices[index]);
      Knowledge& knowledge = known_[tests[index].combination];
      if (answers[index].verdict == Verdict::CannotFit)
        knowledge.too_low = std::max(knowledge.too_low, tests[index].height);
      if (answers[index].verdict != Verdict::Fits) continue;
      knowledge.strip = std::move(answers[index].layout.front());
      push_into_corner(knowledge.strip);
    }
  }

  const Problem& problem_;
  const Setup& setup_;
  std::map<Combination, Knowledge> known_;
};

/// The first stage, for the items in `left`.
class StripFinder {
 public:
  StripFinder(const Problem& problem, const Setup& setup, std::vector<Count> left, StripTester& tester, Budget& budget)
      : problem_(problem),
        setup_(setup),
        tester_(tester),
        budget_(budget),
        left_(std::move(left)),
        order_(left_.size()),
        highest_(problem.strip_height > 0 ? problem.strip_height : problem.frame.height),
        most_items_(setup.settings.whole("max_items") > 0 ? setup.settings.whole("max_items")
                                                          : most_items_for(problem.copies())) {
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, std::greater(), [&](int kind) { return problem.kinds[kind].ways.least_area(); });
  }

  Layout find() {
    for (coverage_ = setup_.settings.real("coverage"); coverage_ > 0 && budget_.spend(0);
         coverage_ -= setup_.settings.real("step")) {
      for (int size = 1; size <= most_items_; ++size) {
        tests_left_ = setup_.settings.whole("combinations");
        steps_left_ = Count{300} * tests_left_;
        combine(0, size, 0, 0);
        flush();
      }
    }
    for (const int kind : order_) {
      const Size size = problem_.kinds[kind].ways.flattest();
      if (left_[kind] > 0) append_repeated(strips_, {{{kind, 0, 0, size.width, size.height}}}, left_, kUnboundedCount);
    }
    if (setup_.settings.on("merge")) merge();
    return std::move(strips_);
  }

 private:
  void combine(int from, int missing, Wide area, Length tallest) {
    if (missing == 0) {
      const double height = static_cast<double>(area) / coverage_ / static_cast<double>(problem_.frame.width);
      StripTester::Test test{combination_, static_cast<Length>(std::min(height, static_cast<double>(highest_)))};
      if (test.height < tallest || area > Wide{test.height} * problem_.frame.width || tester_.known_too_low(test))
        return;
      --tests_left_;
      pending_.push_back(std::move(test));
      if (size_of(pending_) == kBatch) flush();
      return;
    }
    for (int place = from; place < size_of(order_) && tests_left_ > 0 && --steps_left_ > 0 && budget_.spend(60);
         ++place) {
      const Ways& ways = problem_.kinds[order_[place]].ways;
      combination_.push_back(order_[place]);
      if (available(combination_))
        combine(place, missing - 1, area + ways.least_area(), std::max(tallest, ways.least_height()));
      combination_.pop_back();
    }
  }

  [[nodiscard]] bool available(const Combination& combination) const {
    return std::ranges::all_of(combination,
                               [&](int kind) { return std::ranges::count(combination, kind) <= left_[kind]; });
  }

  void flush() {
    std::vector<StripTester::Test> open = tester_.sift(std::exchange(pending_, {}), budget_);
    while (true) {
      std::erase_if(open, [&](const StripTester::Test& test) { return !available(test.combination); });
      if (open.empty() || !budget_.spend(0)) return;
      const std::vector asked(open.begin(), open.begin() + std::min(setup_.threads, size_of(open)));
      open.erase(open.begin(), open.begin() + size_of(asked));
      tester_.ask(asked, budget_);
      for (const StripTester::Test& test : asked) {
        if (const Nest* strip = tester_.strip_for(test)) append_repeated(strips_, *strip, left_, kUnboundedCount);
      }
    }
  }

  /// The lowest strip that Z3 finds for the items of two, if it is lower than both together.
  std::optional<Nest> merged(const Nest& a, const Nest& b) {
    StripTester::Test test{{}, std::min(highest_, a.reach() + b.reach() - 1)};
    for (const Nest* strip : {&a, &b}) {
      for (const Placement& placed : strip->placements) test.combination.push_back(placed.kind);
    }
    std::ranges::sort(test.combination);
    std::optional<Nest> lowest;
    while (size_of(test.combination) <= most_items_ + 2 && !tester_.known_too_low(test) &&
           !tester_.sift({test}, budget_).empty()) {
      tester_.ask({test}, budget_);
      if (tester_.strip_for(test) == nullptr) break;
      lowest = *tester_.strip_for(test);
      test.height = lowest->reach() - 1 - lowest->reach() / 100;
    }
    return lowest;
  }

  /// The most wasteful strips go first.
  void merge() {
    std::ranges::stable_sort(strips_, std::greater(), [&](const Nest& strip) {
      return Wide{strip.reach()} * problem_.frame.width - strip.area();
    });
    int tests = setup_.settings.whole("combinations");
    for (int a = 0; a < size_of(strips_); ++a) {
      for (int b = a; b < size_of(strips_) && strips_[a].repeat > 0 && tests > 0 && budget_.spend(100); ++b) {
        const Count times = a == b ? strips_[a].repeat / 2 : std::min(strips_[a].repeat, strips_[b].repeat);
        if (times == 0) continue;
        --tests;
        auto both = merged(strips_[a], strips_[b]);
        if (!both) continue;
        strips_[a].repeat -= times;
        strips_[b].repeat -= times;
        both->repeat = times;
        strips_.push_back(std::move(*both));
      }
    }
    std::erase_if(strips_, [](const Nest& strip) { return strip.repeat == 0; });
  }

  const Problem& problem_;
  const Setup& setup_;
  StripTester& tester_;
  Budget& budget_;
  std::vector<Count> left_;
  std::vector<int> order_;
  Length highest_;
  int most_items_;
  double coverage_ = 1;
  Count tests_left_ = 0, steps_left_ = 0;
  Combination combination_;
  std::vector<StripTester::Test> pending_;
  Layout strips_;
};

/// What steers the thesis's search over combinations of single copies.
Parameters combination_parameters() {
  return {real_parameter("coverage", 0.93, 0.01, 1, "what a strip must cover at first"),
          real_parameter("step", 0.07, 0.001, 1, "by how much that falls in each round"),
          whole_parameter("max_items", 0, 0, 12, "the most items in a strip; 0 takes 3 to 7 by the size of the job"),
          whole_parameter("combinations", 1000, 1, 1'000'000, "the most tests for each coverage and number of items"),
          switch_parameter("merge", true, "join two strips where that saves length"),
          choice_parameter("nests", {"all", "one"}, "stack all nests at once, or keep the fullest and start again"),
          switch_parameter("sift", true, "a combination that bounds or a short search refute never reaches Z3")};
}

/// Whoever sets one of the thesis's parameters, or names an encoding, means its search.
bool works_on_counts(const Setup& setup, const Problem& problem) {
  const Settings usual(combination_parameters());
  const auto unchanged = [&](const auto& value) { return setup.settings.word(value.first) == value.second; };
  return setup.settings.on("counts") && setup.encoding == "auto" && std::ranges::all_of(usual.values(), unchanged) &&
         has_repeated_designs(problem);
}

void run(const Setup& setup, Incumbent& best, Budget& budget) {
  const Problem& problem = best.problem();
  if (works_on_counts(setup, problem)) return plan_print_run_by_z3(setup, best, budget);
  StripTester tester(problem, setup);
  std::vector<Count> left = problem.counts();
  // The cap keeps the one nest of an endless roll within memory.
  Length capacity = problem.frame.height;
  if (problem.copies() > kMostPlacements / 40) capacity = std::min(capacity, 100 * problem.tallest(&Ways::most_height));
  Layout kept;
  while (std::ranges::max(left) > 0) {
    const Layout strips = StripFinder(problem, setup, left, tester, budget).find();
    Layout nests = stacked(strips, budget.within(300 * kMilli, [&](Budget& slice) {
      return pack_bars(bars_of(strips), capacity, slice).bins;
    }));
    const bool all_at_once =
        setup.settings.word("nests") == "all" || budget.left() < budget.spent() || budget.exhausted();
    if (all_at_once) {
      std::ranges::move(nests, std::back_inserter(kept));
      break;
    }
    append_repeated(kept, std::ranges::max(nests, {}, &Nest::area), left, kUnboundedCount);
  }
  offer_best_nests(best, std::move(kept), setup.name);
}

}  // namespace

Method smt_hybrid_method() {
  return {
      "smt-hybrid",
      "Z3 finds dense strips, and 1D bin packing stacks them (Stoykov, chapter 5)",
      {Command::Pack, Command::Fit, Command::Fill, Command::Strips},
      combination_parameters() +
          Parameters{switch_parameter(
              "counts", true, "with many copies of each design, Z3 chooses counts at the prices of a linear program")} +
          encoding_parameters(),
      {run, {Feature::Strips}},
      kUnboundedCount};
}

}  // namespace snug
