#include "fallback/search/tidy.hpp"

#include <algorithm>
#include <map>

#include "fallback/placers/cut_tree.hpp"
#include "fallback/search/greedy.hpp"
#include "fallback/search/plainer.hpp"
#include "fallback/search/searches.hpp"
#include "instances/model/rules.hpp"
#include "instances/model/shape_problem.hpp"

namespace snug {
namespace {

constexpr int kLargestToPush = 2000;
constexpr int kLargestToRepack = 300;
constexpr Count kMostToMakePlainer = 100'000;
/// The searches may have used the slack already, so a set-up is saved for only this part of it.
constexpr double kSlackToFold = 0.25;
constexpr Work kWorkToRepackAPair = 20 * kMicro;
constexpr Work kSlidingWork = 30 * kMilli;
constexpr Features kTidyFeatures =
    kCuttingFeatures + Features{Feature::Strips, Feature::Rules, Feature::Setups, Feature::FirstCut};

bool push_down(std::vector<Placement>& placements) {
  std::ranges::sort(placements, {}, [](const Placement& placed) { return std::pair{placed.y, placed.x}; });
  bool moved = false;
  for (auto placed = placements.begin(); placed != placements.end(); ++placed) {
    Length floor = 0;
    for (auto below = placements.begin(); below != placed; ++below) {
      if (below->x < placed->right() && placed->x < below->right()) floor = std::max(floor, below->top());
    }
    moved = moved || floor < placed->y;
    placed->y = floor;
  }
  return moved;
}

bool push_left(std::vector<Placement>& placements) {
  std::ranges::transform(placements, placements.begin(), &Placement::transposed);
  const bool moved = push_down(placements);
  std::ranges::transform(placements, placements.begin(), &Placement::transposed);
  return moved;
}

/// How far the item can go down or left before it meets one of `others`.
Length free_run(const Placement& placed, Axis axis, std::span<const Placement> others) {
  const Placement item = axis == Axis::Y ? placed : placed.transposed();
  Length floor = 0;
  for (const Placement& each : others) {
    const Placement other = axis == Axis::Y ? each : each.transposed();
    if (other.x < item.right() && item.x < other.right() && other.top() <= item.y) floor = std::max(floor, other.top());
  }
  return item.y - floor;
}

/// The item, and any that rows hold in place beside it.
std::vector<Placement*> moving_with(const Problem& problem, Nest& nest, Placement& placed) {
  const auto cluster_of = [&](const Placement& some) {
    return problem.kinds[some.kind].role < 0 ? -1 : problem.rules->design_of(problem.kinds[some.kind]).cluster;
  };
  if (cluster_of(placed) < 0) return {&placed};
  std::vector<Placement*> all;
  for (Placement& other : nest.placements) {
    if (cluster_of(other) == cluster_of(placed)) all.push_back(&other);
  }
  return all;
}

/// Moves them as far as they go, and says whether they moved.
bool slide_along(const Problem& problem, Nest& nest, std::span<Placement* const> moving, Axis axis,
                 std::vector<Placement> obstacles, Budget& budget) {
  for (Placement& other : nest.placements) {
    if (std::ranges::count(moving, &other) == 0) obstacles.push_back(other);
  }
  const auto position = axis == Axis::X ? &Placement::x : &Placement::y;
  Length run = Window::kFar;
  for (const Placement* placed : moving) {
    const Window zone = window_of(problem, problem.kinds[placed->kind]);
    run = std::min({run, problem.kinds[placed->kind].at ? 0 : free_run(*placed, axis, obstacles),
                    placed->*position - (axis == Axis::X ? zone.left : zone.bottom)});
  }
  if (run == 0) return false;
  for (Placement* placed : moving) placed->*position -= run;
  budget.spend(Work{100} * size_of(nest.placements));
  if (obeys(problem, nest)) return true;
  for (Placement* placed : moving) placed->*position += run;
  return false;
}

void slide(const Problem& problem, Nest& nest, Budget& budget) {
  std::vector<Placement> defects;
  for (const Obstacle& defect : problem.media[nest.medium].defects) defects.push_back(as_placement(defect));
  for (bool moved = true; std::exchange(moved, false);) {
    for (Placement& placed : nest.placements) {
      for (const Axis axis : {Axis::Y, Axis::X}) {
        if (!budget.spend(Work{3} * (size_of(nest.placements) + size_of(defects)))) return;
        moved = slide_along(problem, nest, moving_with(problem, nest, placed), axis, defects, budget) || moved;
      }
    }
  }
}

/// `push_into_corner` under constraints.
void compact(const Problem& problem, Nest& nest, Budget& budget) {
  const Stock& stock = problem.media[nest.medium];
  if (problem.stages == 0 || !stock.defects.empty() || has_pins(problem) || !rules_allow(problem, Liberty::Rearrange))
    return slide(problem, nest, budget);
  CutTree tree;
  tree.load(nest.placements, stock.frame, problem, stock.frame, Axis::Y);
  nest.placements.clear();
  tree.list(nest.placements);
}

/// Packs a nest's items as if it were a roll no longer than the nest. Without constraints it prefers a greedy layout,
/// which keeps equal items together. Then it looks for a lower one for `work`.
void repack(const Problem& problem, Nest& nest, Work work) {
  Subproblem part = subproblem(problem, {});
  Problem& roll = part.problem;
  std::tie(roll.goal, roll.frame.height, roll.per_nest, roll.per_length) =
      std::tuple(Goal::Material, nest.reach(), 0, 1);
  if (problem.constrained()) {
    Stock stock = problem.media[nest.medium];
    std::tie(stock.frame.height, stock.count, stock.per_nest, stock.per_length, stock.refund) =
        std::tuple(nest.reach(), 1, 0, 1, 0);
    roll.media = {stock};
  }
  for (const Batch batch : nest.contents()) {
    Kind& kind = roll.kinds.emplace_back(problem.kinds[batch.kind]);
    std::tie(kind.ways, kind.count, kind.least) = std::tuple(kind.ways.within(roll.frame), batch.count, 0);
    part.origin.push_back(batch.kind);
  }
  Incumbent best(roll);
  Budget budget;
  if (!roll.constrained()) pack_greedily(best, budget, "");
  if (work > 0) {
    Nest own{nest.placements};
    for (Placement& placed : own.placements) placed.kind = index_in(part, placed.kind);
    best.offer({own}, "");
    best.raise_bound(ceil_div<Wide>(roll.area(), roll.frame.width), {Source::Kind::Area});
    budget.within(work,
                  [&](Budget& slice) { (roll.constrained() ? ruin_and_recreate : search_orders)(best, slice, 1); });
  }
  if (best.cost() <= nest.reach() && nest_count(best.layout()) == 1)
    nest.placements = restored(best.layout(), part.origin).front().placements;
}

/// Packs the nest low, or to the left if that leaves the better offcut. Rules know their axes, and cannot be turned.
void repack_for_offcut(const Problem& problem, Nest& nest, const OffcutGoal& offcut) {
  const int size = size_of(nest.placements);
  const Work work =
      offcut.share_of(std::min(Work{size} * size * kWorkToRepackAPair, (problem.constrained() ? 8 : 15) * kMilli));
  if (size > 0 && work < kWorkToRepackAPair) return;
  Layout turned = transposed({nest});
  repack(problem, nest, work);
  if (!offcut.worth || problem.rules) return;
  // Only the nest's own kinds are turned, as there may be a million others.
  Subproblem part = subproblem(problem, placed_counts(problem, {nest}));
  for (Placement& placed : turned[0].placements) placed.kind = index_in(part, placed.kind);
  repack(part.problem.transposed(), turned[0], work);
  const Nest left = restored(transposed(std::move(turned)), part.origin).front();
  if (offcut_worth(left, offcut) > offcut_worth(nest, offcut)) nest.placements = left.placements;
}

/// Makes a change that knows little of the constraints, and takes it back if it breaks one.
void if_allowed(const Problem& problem, Layout& layout, void (&change)(const Problem&, Layout&)) {
  if (!problem.constrained()) return change(problem, layout);
  Layout changed = layout;
  change(problem, changed);
  arrange_nests(problem, changed);
  const auto is_allowed = [&](const Nest& nest) { return obeys(problem, nest); };
  if (std::ranges::all_of(changed, is_allowed) && keeps_rules(problem, changed)) layout = std::move(changed);
}

void sort_distinct(const Problem& problem, Layout& layout) { layout = distinct_nests(problem, std::move(layout)); }

void sort_strips(const Problem& problem, Layout& layout) {
  change_pieces(problem, layout, [](Layout& /*strips*/) {});
}

void push_strips_left(const Problem& problem, Layout& layout) {
  change_pieces(problem, layout, [](Layout& strips) {
    for (Nest& strip : strips) {
      if (size_of(strip.placements) <= kLargestToPush) push_left(strip.placements);
    }
  });
}

/// What makes a run of many copies easier to print and to sort.
void make_plainer(const Problem& problem, Layout& layout) {
  // These steps would move what a rule, a pin or a defect holds in place.
  if (!problem.rules && !has_pins(problem) && !has_defects(problem)) {
    if (problem.goal == Goal::Material) if_allowed(problem, layout, even_out_extras);
    if_allowed(problem, layout, group_designs);
    if (problem.strip_height > 0 && !problem.constrained()) push_strips_left(problem, layout);
  }
  if (!problem.trims_nests()) return;
  if_allowed(problem, layout, join_nests);
  if_allowed(problem, layout, stack_repeats);
  if (problem.strip_height > 0 && !problem.rules) if_allowed(problem, layout, sort_strips);
}

/// Where the items lie in single file, as on a bar, the longest come first and equal ones together.
void line_up(Nest& nest) {
  std::ranges::sort(nest.placements, {},
                    [](const Placement& placed) { return std::pair(-placed.height, placed.kind); });
  Length end = 0;
  for (Placement& placed : nest.placements) placed.y = std::exchange(end, end + placed.height);
}

/// Tidies the nests from `first` on, each by itself.
void tidy_nests(const Problem& problem, Layout& layout, std::size_t first, const OffcutGoal& offcut) {
  const bool plain = !problem.constrained();
  const bool single_file = problem.frame.width == 1 && !problem.trims_nests() && !problem.rules && !has_pins(problem) &&
                           !has_defects(problem);
  Budget sliding(kSlidingWork);
  // The last nest is the one whose offcut matters, so it is the first to get the work.
  for (std::size_t index = layout.size(); index-- > first;) {
    Nest& nest = layout[index];
    const int size = size_of(nest.placements);
    if (size > (plain ? kLargestToPush : kLargestToRepack)) continue;
    const bool has_offcut = index + 1 == layout.size() && !problem.trims_nests();
    nest.cuts.clear();
    if (size <= kLargestToRepack && (plain || has_offcut) && !is_long_run(nest)) {
      const Nest before = problem.rules ? nest : Nest();
      has_offcut ? repack_for_offcut(problem, nest, offcut) : repack(problem, nest, 0);
      // It may have turned an item whose like lie on other nests.
      if (!keeps_rules(problem, layout)) nest = before;
    }
    plain ? push_into_corner(nest) : compact(problem, nest, sliding);
    if (single_file) line_up(nest);
  }
}

/// Frees as much of one sheet as the others allow, and makes it the last.
void leave_offcut(const Problem& problem, Layout& layout, const OffcutGoal& offcut) {
  if (!offcut.worth || problem.trims_nests() || problem.rules || has_pins(problem)) return;
  Layout changed = gather_offcut(problem, layout, offcut);
  if (changed.empty()) return;
  const std::size_t kept = layout.size();
  std::ranges::move(changed, std::back_inserter(layout));
  tidy_nests(problem, layout, kept, offcut);
  Nest last = std::move(layout.back());
  layout.pop_back();
  sort_distinct(problem, layout);
  layout.push_back(std::move(last));
}

/// With a gap on top of each box, nests of outlines are stacked as those of rectangles are.
void lengthen_nests(const ShapeProblem& shapes, Layout& layout) {
  const auto grow = [&](Length more) {
    for (Nest& nest : layout) {
      for (Placement& placed : nest.placements) placed.height += more;
    }
  };
  Problem boxes = shapes.base;
  const Length gap = 2 * shapes.overhang;
  boxes.frame.height += gap;
  boxes.per_nest -= boxes.per_length * gap;
  if (boxes.per_nest < 0) return;
  grow(gap);
  join_nests(boxes, layout);
  stack_repeats(boxes, layout);
  grow(-gap);
}

}  // namespace

Layout distinct_nests(const Problem& problem, Layout layout) {
  merge_equal_nests(layout);
  const auto is_pinned = [&](const Placement& placed) { return problem.kinds[placed.kind].at.has_value(); };
  std::ranges::stable_sort(layout, std::greater(), [&](const Nest& nest) {
    return std::pair(std::ranges::any_of(nest.placements, is_pinned), nest.area());
  });
  return layout;
}

void push_into_corner(Nest& nest) {
  std::vector<Placement>& placements = nest.placements;
  push_down(placements);
  for (int round = 0; round < 20; ++round) {
    const bool moved_left = push_left(placements);
    if (!push_down(placements) && !moved_left) break;
  }
}

Layout tidied(const Problem& problem, Layout layout, const OffcutGoal& offcut) {
  const bool plain = !problem.constrained();
  if (!kTidyFeatures.covers(problem.features)) return layout;
  Count listed = 0;
  for (const Nest& nest : layout) listed += size_of(nest.placements);
  if (!problem.rules) merge_equal_nests(layout);
  if (listed <= kMostToMakePlainer) make_plainer(problem, layout);
  if_allowed(problem, layout, sort_distinct);
  if (problem.strip_height > 0 || (plain && listed > Count{10} * kLargestToPush)) return layout;
  tidy_nests(problem, layout, 0, offcut);
  leave_offcut(problem, layout, offcut);
  return layout;
}

Layout tidied(const Incumbent& best, const OffcutGoal& offcut) {
  const Problem& problem = best.problem();
  const ShapeProblem* shapes = best.shapes();
  Layout layout = best.layout();
  // A term tells the nests apart.
  if (!problem.features.has(Feature::Terms)) {
    merge_equal_nests(layout);
    const double allowance = best.solved() ? 0 : static_cast<double>(best.cost()) * problem.setups.slack * kSlackToFold;
    fold_nests(problem, shapes, static_cast<Cost>(allowance), layout);
    arrange_nests(problem, layout);
    if (!obeys_as_a_whole(problem, layout) || nest_count(layout) > problem.in_stock) layout = best.layout();
  }
  if (shapes == nullptr) return tidied(problem, std::move(layout), offcut);
  if (problem.trims_nests() && !problem.constrained() && !problem.rules) lengthen_nests(*shapes, layout);
  return layout;
}

}  // namespace snug
