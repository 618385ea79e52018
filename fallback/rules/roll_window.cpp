#include "fallback/rules/roll_window.hpp"

#include <cmath>

#include "fallback/rules/searches.hpp"
#include "fallback/search/searches.hpp"
#include "instances/model/media.hpp"
#include "instances/model/rule_keeper.hpp"
#include "instances/random.hpp"

namespace snug {
namespace {

constexpr int kLeastInWindow = 6, kMostInWindow = 18;
constexpr Work kWorkOnAWindow = 6 * kMilli;

}  // namespace

Subproblem part_of(const Problem& problem, std::span<const Placement> copies) {
  std::vector<Count> counts(problem.kinds.size());
  for (const Placement& placed : copies) ++counts[placed.kind];
  Subproblem part = subproblem(problem, counts);
  for (const Placement& placed : copies) {
    Kind& kind = part.problem.kinds[index_in(part, placed.kind)];
    if (kind.role >= 0 && problem.rules->design_of(kind).turn_class >= 0) kind.ways = {{placed.width, placed.height}};
  }
  return part;
}

RollWindow::RollWindow(const Problem& problem, const Nest& nest, Length from, Length to, Length drop)
    : fixed_{.repeat = nest.repeat, .medium = nest.medium} {
  std::vector<Placement> freed;
  for (Placement placed : nest.placements) {
    if (placed.top() > from && placed.y < to) {
      freed.push_back(placed);
      continue;
    }
    if (placed.y >= to) placed.y -= drop;
    fixed_.placements.push_back(placed);
  }
  hopeless_ = freed.empty();
  if (hopeless_) return;
  floor_ = std::ranges::min(freed, {}, &Placement::y).y;
  pose(problem, freed, std::ranges::max(freed, {}, &Placement::top).top() - drop);
  if (hopeless_) return;
  add_zones(problem);
  RuleKeeper keeper(part_.problem);
  for (Placement placed : freed) {
    placed.kind = index_in(part_, placed.kind);
    placed.y -= floor_;
    const std::optional<Window> window = keeper.window(0, placed.kind);
    const Kind& kind = part_.problem.kinds[placed.kind];
    // A row starts afresh, as it is placed whole or not at all.
    if (!lies_clear(part_.problem.media.front(), placed) || !window || !window->holds(placed) ||
        (kind.role >= 0 && problem.rules->design_of(kind).cluster >= 0))
      continue;
    keeper.add(0, placed);
    start_.placements.push_back(placed);
  }
}

void RollWindow::pose(const Problem& problem, std::span<const Placement> freed, Length ceiling) {
  part_ = part_of(problem, freed);
  Stock stock{{problem.frame.width, ceiling - floor_}};
  Wide room = stock.frame.area();
  for (const Placement& placed : fixed_.placements) {
    const Obstacle inside{placed.x, std::max<Length>(placed.y - floor_, 0), placed.right(),
                          std::min(placed.top(), ceiling) - floor_};
    if (inside.top <= inside.bottom) continue;
    stock.defects.push_back(inside);
    room -= as_placement(inside).area();
  }
  part_.problem.features = problem.features + Features{Feature::Defects};
  part_.problem.media = {stock};
  std::optional<Problem> question = as_fit(std::move(part_.problem), stock.frame);
  hopeless_ = !question || question->area() > room;
  if (question) part_.problem = std::move(*question);
}

void RollWindow::add_zones(const Problem& problem) {
  RuleKeeper keeper(problem);
  for (const Placement& placed : fixed_.placements) keeper.add(0, placed);
  RuleSet set = *problem.rules;
  for (FoldedRule& rule : set.rules) rule.zone = {};
  for (const int kind : part_.origin) {
    if (!is_tied(problem, problem.kinds[kind])) continue;
    Window zone = keeper.window(0, kind).value_or(Window{.right = 0});
    zone = {std::max<Length>(zone.left, 0), std::max<Length>(zone.bottom - floor_, 0), zone.right,
            zone.top == Window::kFar ? zone.top : zone.top - floor_};
    const int design = set.roles[problem.kinds[kind].role].design;
    set.designs[design].memberships.push_back({size_of(set.rules), 0});
    set.liberties &= liberties_of(set.rules.emplace_back(FoldedRule{RuleKind::Zone, {{design}}, zone}), true);
  }
  part_.problem.rules = std::make_shared<const RuleSet>(std::move(set));
}

Nest RollWindow::with(const Nest& answer) const {
  Nest nest = fixed_;
  for (const Placement& placed : answer.placements)
    nest.placements.push_back({part_.origin[placed.kind], placed.x, placed.y + floor_, placed.width, placed.height});
  return nest;
}

void search_windows(Incumbent& best, Budget& budget, std::uint64_t seed) {
  const Problem& problem = best.problem();
  Random random(seed);
  // How much of a band's height is asked for. It falls until about one try in five succeeds.
  double greed = 0.03;
  while (!best.solved() && budget.spend(Work{400} * problem.copies() + 20 * kMicro)) {
    if (!best.has_layout()) continue;
    Layout layout = best.layout();
    Nest& nest = layout[random.below(size_of(layout))];
    const auto reach = static_cast<double>(nest.reach());
    const double band =
        std::min(reach, reach * random.between(kLeastInWindow, kMostInWindow) / size_of(nest.placements));
    const auto from = static_cast<Length>(std::clamp((reach * random.unit()) - (band / 2), 0.0, reach - band));
    const auto drop = static_cast<Length>(std::ceil(band * greed * (0.3 + random.unit())));
    const RollWindow window(problem, nest, from, std::min(nest.reach(), from + static_cast<Length>(band)), drop);
    bool gained = false;
    if (window.question() != nullptr && drop <= static_cast<Length>(band)) {
      Incumbent found(*window.question());
      budget.within(kWorkOnAWindow,
                    [&](Budget& slice) { recreate_from({window.start()}, found, slice, random.next()); });
      if (found.has_layout()) nest = window.with(found.layout().front());
      gained = found.has_layout() && best.offer(std::move(layout), "windows");
    }
    greed = std::clamp(greed * (gained ? 1.08 : 0.98), 0.002, 0.2);
  }
}

}  // namespace snug
