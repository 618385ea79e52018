#pragma once

#include "instances/model/layout.hpp"
#include "instances/model/sums.hpp"

namespace snug {

/// The rules of a constrained problem, one with `stocks`.

constexpr bool compatible(int material, int other) { return material == 0 || other == 0 || material == other; }
/// Its width or height may be negative; `overlaps` is right all the same.
constexpr Placement as_placement(const Obstacle& defect) {
  return {-1, defect.left, defect.bottom, defect.right - defect.left, defect.top - defect.bottom};
}

/// The ways in which one copy may fit the stock, by its frame, its material and its defects.
Ways ways_on(const Stock& stock, const Kind& kind);
/// Whether the item lies within the stock's frame and on no defect.
bool lies_clear(const Stock& stock, const Placement& placed);
/// Whether the kind fits no stock of which there is plenty.
bool needs_counted_stock(const Problem& problem, const Kind& kind);
bool has_pins(const Problem& problem);
bool has_defects(const Problem& problem);
/// How many materials the items name; at least 1.
int material_count(const Problem& problem);

/// Sorts the items along `axis`, and returns where each group ends that cuts across that axis set apart.
std::vector<int> split_along(std::span<Placement> items, Axis axis);
/// Whether edge-to-edge cuts set all items apart in at most `stages` rounds. The items are left in another order.
bool comes_apart(std::span<Placement> items, int stages);

/// Whether a nest whose items do not overlap keeps to its stock, the materials, the pins and the stages.
bool obeys(const Problem& problem, const Nest& nest);
/// Whether a layout keeps to the numbers in stock and to the minimum quantities.
bool keeps_counts(const Problem& problem, const Layout& layout);
/// If there is a layout at all, there is one that costs no more than this.
Cost cost_ceiling(const Problem& problem);

/// Free nests in a frame that holds any stock's. Its bounds are true of the problem, unless several stocks have costs.
Problem relaxed(Problem problem);
/// Free nests on one stock, of the kinds that may go there, with that stock's costs.
Subproblem relaxed_on(const Problem& problem, int stock);

}  // namespace snug
