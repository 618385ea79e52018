#include "fallback/search/tidy.hpp"

#include <algorithm>
#include <map>

#include "fallback/search/greedy.hpp"
#include "fallback/search/order_search.hpp"

namespace snug {
namespace {

constexpr int kLargestToPush = 2000;
constexpr int kLargestToRepack = 300;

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

/// A nest's items as a problem of a roll no longer than the nest.
Subproblem as_roll(const Problem& problem, const Nest& nest) {
  Subproblem part{{Goal::Material, {problem.frame.width, nest.reach()}, 1, 0, 1}, {}};
  for (const Batch batch : nest.contents()) {
    part.problem.kinds.push_back({problem.kinds[batch.kind].ways.within(part.problem.frame), batch.count});
    part.origin.push_back(batch.kind);
  }
  return part;
}

/// Prefers a plain greedy layout, which keeps equal items together, and then looks for a lower one for `work`.
void repack(const Problem& problem, Nest& nest, Work work) {
  const Subproblem part = as_roll(problem, nest);
  Incumbent best(part.problem);
  Budget budget;
  pack_greedily(best, budget, "");
  if (work > 0 && best.cost() > nest.reach()) {
    Nest own = nest;
    for (Placement& placed : own.placements) {
      placed.kind = static_cast<int>(std::ranges::lower_bound(part.origin, placed.kind) - part.origin.begin());
    }
    own.repeat = 1;
    best.offer({own}, "");
  }
  best.raise_bound(ceil_div<Wide>(part.problem.area(), problem.frame.width), "");
  if (work > 0) budget.within(work, [&](Budget& slice) { search_orders(best, slice, 1); });
  if (best.cost() <= nest.reach() && nest_count(best.layout()) == 1) {
    nest.placements = restored(best.layout(), part.origin).front().placements;
  }
}

}  // namespace

void push_into_corner(Nest& nest) {
  std::vector<Placement>& placements = nest.placements;
  push_down(placements);
  for (int round = 0; round < 20; ++round) {
    const bool moved_left = push_left(placements);
    if (!push_down(placements) && !moved_left) break;
  }
}

Layout tidied(const Problem& problem, Layout layout) {
  std::map<std::vector<Batch>, Nest> by_contents;
  for (Nest& nest : layout) {
    const auto [known, fresh] = by_contents.try_emplace(nest.contents(), nest);
    if (fresh) continue;
    known->second.repeat += nest.repeat;
    if (nest.reach() < known->second.reach())
      known->second = {std::move(nest.placements), known->second.repeat, std::move(nest.cuts)};
  }
  layout.clear();
  for (auto& [contents, nest] : by_contents) layout.push_back(std::move(nest));
  std::ranges::stable_sort(layout, std::greater(), &Nest::area);
  Count listed = 0;
  for (const Nest& nest : layout) listed += size_of(nest.placements);
  if (listed > Count{10} * kLargestToPush) return layout;
  for (Nest& nest : layout) {
    const int size = size_of(nest.placements);
    if (problem.strip_height > 0) {
      if (size <= kLargestToPush) push_left(nest.placements);
      continue;
    }
    const bool has_offcut = &nest == &layout.back() && !problem.trims_nests();
    nest.cuts.clear();
    if (size <= kLargestToRepack)
      repack(problem, nest, has_offcut ? std::min(size * size * 20 * kMicro, 15 * kMilli) : 0);
    if (size <= kLargestToPush) push_into_corner(nest);
  }
  return layout;
}

}  // namespace snug
