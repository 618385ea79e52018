#include "fallback/search/settle.hpp"

#include <map>
#include <tuple>
#include <utility>

#include "fallback/placers/cut_tree.hpp"
#include "fallback/search/nest_search.hpp"

namespace snug {
namespace {

constexpr int kMostToSlide = 300;
constexpr Count kMostToJoin = 20;
constexpr Work kSlidingWork = 30 * kMilli;
constexpr Work kLoweringWork = 4 * kMilli;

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

void slide(const Problem& problem, Nest& nest, Budget& budget) {
  std::vector<Placement> defects;
  for (const Obstacle& defect : problem.stocks[nest.stock].defects) defects.push_back(as_placement(defect));
  for (bool moved = true; std::exchange(moved, false);) {
    for (Placement& placed : nest.placements) {
      for (const Axis axis : {Axis::Y, Axis::X}) {
        if (!budget.spend(Work{3} * (size_of(nest.placements) + size_of(defects)))) return;
        const Length run = std::min(free_run(placed, axis, nest.placements), free_run(placed, axis, defects));
        if (run == 0 || problem.kinds[placed.kind].at) continue;
        Length& position = axis == Axis::X ? placed.x : placed.y;
        position -= run;
        budget.spend(Work{100} * size_of(nest.placements));
        if (obeys(problem, nest)) {
          moved = true;
        } else {
          position += run;
        }
      }
    }
  }
}

void compact(const Problem& problem, Nest& nest, Budget& budget) {
  const Stock& stock = problem.stocks[nest.stock];
  if (size_of(nest.placements) > kMostToSlide) return;
  if (problem.stages == 0 || !stock.defects.empty() || has_pins(problem)) return slide(problem, nest, budget);
  CutTree tree;
  tree.load(nest.placements, stock.frame, problem.stages, stock.frame, Axis::Y);
  nest.placements.clear();
  tree.list(nest.placements);
}

/// Packs a sheet's items as if it were a roll, so that its offcut is large.
void lower(const Problem& problem, Nest& nest) {
  Subproblem part = subproblem(problem, placed_counts(problem, {nest}));
  Problem& roll = part.problem;
  roll.goal = Goal::Material;
  roll.stocks = {problem.stocks[nest.stock]};
  roll.stocks[0].count = 1;
  roll.stocks[0].per_length = roll.per_length = 1;
  for (Kind& kind : roll.kinds) kind.least = 0;
  Nest start{nest.placements};
  for (Placement& placed : start.placements)
    placed.kind = static_cast<int>(std::ranges::lower_bound(part.origin, placed.kind) - part.origin.begin());
  Incumbent lowest(roll);
  lowest.offer({start}, "");
  Budget budget(std::min(kLoweringWork, 20 * kMicro * roll.copies() * roll.copies()));
  search_nests(lowest, budget, 1);
  nest.placements = restored(lowest.layout(), part.origin).front().placements;
}

/// Two nests of a roll are no dearer as one, so they stay apart only for a rule's sake.
void join_nests(const Problem& problem, Layout& layout) {
  for (auto lower = layout.begin(); lower != layout.end(); ++lower) {
    for (auto upper = lower + 1; upper != layout.end() && lower->repeat == 1;) {
      Nest both = *lower;
      const Length floor = lower->reach();
      for (const Placement& placed : upper->placements)
        both.placements.push_back({placed.kind, placed.x, placed.y + floor, placed.width, placed.height});
      if (upper->stock != lower->stock || upper->repeat > 1 || !obeys(problem, both)) {
        ++upper;
        continue;
      }
      *lower = std::move(both);
      upper = layout.erase(upper);
    }
  }
}

}  // namespace

Layout settled(const Problem& problem, Layout layout) {
  if (problem.strip_height > 0 || layout.empty()) return layout;
  if (problem.trims_nests() && size_of(layout) <= kMostToJoin && problem.copies() <= kMostToSlide * kMostToJoin)
    join_nests(problem, layout);
  Layout distinct;
  std::map<std::tuple<int, Length, std::vector<Batch>>, int> known;
  for (Nest& nest : layout) {
    const auto [entry, fresh] =
        known.try_emplace({nest.stock, problem.trims_nests() ? nest.reach() : 0, nest.contents()}, size_of(distinct));
    if (fresh) {
      distinct.push_back(std::move(nest));
    } else {
      distinct[entry->second].repeat += nest.repeat;
    }
  }
  std::vector<std::tuple<bool, Wide, int>> order;
  for (const Nest& nest : distinct) {
    const auto pinned = [&](const Placement& placed) { return problem.kinds[placed.kind].at.has_value(); };
    order.emplace_back(std::ranges::none_of(nest.placements, pinned), -nest.area(), size_of(order));
  }
  std::ranges::sort(order);
  layout.clear();
  for (const auto& [unpinned, area, index] : order) layout.push_back(std::move(distinct[index]));
  Nest& last = layout.back();
  if (!problem.trims_nests() && last.repeat == 1 && size_of(last.placements) <= kMostToSlide) lower(problem, last);
  Budget budget(kSlidingWork);
  for (int index = size_of(layout) - 1; index >= 0; --index) compact(problem, layout[index], budget);
  return layout;
}

}  // namespace snug
