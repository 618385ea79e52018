#include "hybrid/smt/smt_shapes.hpp"

#include <numeric>

#include "encodings/rectangles/encoding.hpp"
#include "encodings/shapes/shape_prover.hpp"
#include "hybrid/smt/smt_methods.hpp"
#include "instances/error.hpp"
#include "instances/model/shape_problem.hpp"

namespace snug {
namespace {

void refuse_rectangle_settings(const Setup& setup) {
  if (setup.encoding != "auto") refuse("the encoding {} takes no outlines; leave out --encoding", setup.encoding);
  if (setup.settings.word("search") != "binary") refuse("search=optimiser takes no outlines");
  for (const Parameter& parameter : encoding_parameters()) {
    const std::string& name = parameter.name;
    if (name == "equal_items" || name == "mirror" || name == "nest_order") continue;
    if (setup.settings.word(name) != parameter.initial)
      refuse("{}={} takes no outlines", name, setup.settings.word(name));
  }
}

void minimise(const Setup& setup, const ShapeProblem& problem, Incumbent& best, Budget& budget) {
  if (!minimise_shapes(setup, problem, kMostComparisons, setup.settings.real("tolerance"), best, budget)) {
    throw FormulaTooLarge("No answer: the formula would be too large. Try --method auto.");
  }
}

/// "Which of the largest parts that are left cover one nest best?"
ShapeProblem coverage_problem(ShapeProblem problem, const std::vector<Count>& left, Count most) {
  problem.base.goal = Goal::Value;
  problem.base.nests = 1;
  problem.provable = problem.exact;  // its bounds only end the search
  for (Kind& kind : problem.base.kinds) kind.count = 0;
  std::vector<int> order(left.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int part) { return -problem.parts[part].twice_area; });
  const Size frame = problem.base.frame;
  const Wide room = 2 * Size{frame.width + 2 * problem.overhang, frame.height + 2 * problem.overhang}.area();
  for (const int index : order) {
    Part& part = problem.parts[index];
    part.count =
        static_cast<Count>(std::min<Wide>(std::min(left[index], most), std::max<Wide>(room / part.twice_area, 1)));
    part.value = part.twice_area;
    most -= part.count;
    for (const int pose : part.poses) problem.base.kinds[pose].value = part.value;
    problem.base.kinds[part.poses.front()].count = part.count;
  }
  return problem;
}

std::vector<Count> parts_in(const ShapeProblem& problem, const Nest& nest) {
  std::vector<Count> counts(problem.parts.size());
  for (const Placement& placed : nest.placements) ++counts[problem.poses[placed.kind].part];
  return counts;
}

/// Coverage says nothing of a roll nest's length, so its parts are then packed as short as they go.
Nest shortest(const Setup& setup, const ShapeProblem& whole, const Nest& nest, Incumbent& best, Budget& budget) {
  ShapeProblem chosen = whole;
  const std::vector<Count> counts = parts_in(whole, nest);
  for (int part = 0; part < size_of(counts); ++part) chosen.parts[part].count = counts[part];
  Incumbent own(chosen.base);
  own.offer({nest}, setup.name);
  minimise(setup, chosen, own, budget);
  if (chosen.copies() == whole.copies()) {
    best.offer(own.layout(), setup.name);
    best.raise_bound(own.bound(), own.bound_source());
  }
  return nest_count(own.layout()) == 1 ? own.layout().front() : nest;
}

/// How many more questions the budget must last for.
double nests_to_come(const ShapeProblem& problem, const std::vector<Count>& left, int candidates) {
  double area = 0;
  double nests = 0;
  for (int part = 0; part < size_of(left); ++part) {
    // A nest is repeated as often as the counts allow, so large counts need no more of them.
    const auto copies = static_cast<double>(std::min<Count>(left[part], 2 * candidates));
    area += copies * static_cast<double>(problem.parts[part].twice_area) / 2;
    nests += copies / candidates;
  }
  return 1 + std::max(nests, 2 * area / static_cast<double>(problem.base.frame.area()));
}

}  // namespace

void minimise_with_outlines(const Setup& setup, const ShapeProblem& problem, Incumbent& best, Budget& budget) {
  refuse_rectangle_settings(setup);
  minimise(setup, problem, best, budget);
}

void cover_with_outlines(const Setup& setup, const ShapeProblem& problem, Incumbent& best, Budget& budget) {
  refuse_rectangle_settings(setup);
  if (problem.base.goal != Goal::Material) return minimise(setup, problem, best, budget);
  const int candidates = setup.settings.whole("candidates");
  std::vector<Count> left;
  left.reserve(problem.parts.size());
  for (const Part& part : problem.parts) left.push_back(part.count);
  Layout layout;
  while (std::ranges::any_of(left, [](Count count) { return count > 0; })) {
    const double share = 1 / nests_to_come(problem, left, candidates);
    const ShapeProblem some = coverage_problem(problem, left, candidates);
    Incumbent covered(some.base);
    Budget part = budget.share(share);
    minimise(setup, some, covered, part);
    budget.absorb(part);
    if (!covered.has_layout() || covered.layout().empty()) return;
    Nest nest = covered.layout().front();
    if (problem.base.trims_nests()) {
      part = budget.share(share);
      nest = shortest(setup, problem, nest, best, part);
      budget.absorb(part);
    }
    const std::vector<Count> counts = parts_in(problem, nest);
    nest.repeat = kUnboundedCount;
    for (int i = 0; i < size_of(left); ++i) {
      if (counts[i] > 0) nest.repeat = std::min(nest.repeat, left[i] / counts[i]);
    }
    for (int i = 0; i < size_of(left); ++i) left[i] -= nest.repeat * counts[i];
    layout.push_back(std::move(nest));
  }
  best.offer(std::move(layout), setup.name);
}

}  // namespace snug
