#include "hybrid/bounds/stock_bounds.hpp"

#include <cmath>
#include <map>

#include "hybrid/bounds/bounds.hpp"
#include "instances/model/media.hpp"

namespace snug {
namespace {

constexpr int kMostNodes = 20'000;
constexpr std::string_view kBoundName = "area and stock";

/// A whole number that is not above the true quotient, however the doubles were rounded.
Cost safely_up(long double quotient) { return static_cast<Cost>(std::ceil(quotient * (1 - 1e-12L))); }

/// The frame without some defects that do not overlap each other.
Wide usable_area(const Stock& stock, Size frame) {
  std::vector<Placement> taken;
  Wide area = frame.area();
  for (const Obstacle& defect : stock.defects) {
    const Placement inside = as_placement({std::max<Length>(defect.left, 0), std::max<Length>(defect.bottom, 0),
                                           std::min(defect.right, frame.width), std::min(defect.top, frame.height)});
    if (inside.width <= 0 || inside.height <= 0 ||
        std::ranges::any_of(taken, [&](const Placement& other) { return other.overlaps(inside); }))
      continue;
    taken.push_back(inside);
    area -= inside.area();
  }
  return area;
}

/// What a stock offers some items.
struct Supply {
  Wide area = 0;
  Cost cost = 0;
  Count count = 0;

  [[nodiscard]] long double price() const { return static_cast<long double>(cost) / static_cast<long double>(area); }
};

/// The cheapest sheets that have an area and are so many, by branch and bound.
class Purchase {
 public:
  explicit Purchase(std::vector<Supply> supplies) : supplies_(std::move(supplies)) {
    std::ranges::stable_sort(supplies_, {}, &Supply::price);
  }

  Cost least_cost(Wide area, Count sheets) {
    branch(0, area, sheets, 0);
    return nodes_ > kMostNodes ? relaxation(0, area, sheets) : best_;
  }

 private:
  [[nodiscard]] Cost relaxation(int from, Wide area, Count sheets) const {
    long double cost = 0;
    Cost cheapest = kImpossible;
    Wide there = 0;
    for (const Supply& supply : std::span(supplies_).subspan(from)) {
      const Wide taken = area <= 0 ? 0 : area / supply.area >= supply.count ? supply.area * supply.count : area;
      cost += supply.price() * static_cast<long double>(taken);
      area -= taken;
      there += supply.count;
      cheapest = std::min(cheapest, supply.cost);
    }
    if (area > 0 || there < sheets) return kImpossible;
    return std::max(safely_up(cost), sheets > 0 ? cheapest * sheets : 0);
  }

  void branch(int index, Wide area, Count sheets, Cost spent) {
    if (area <= 0 && sheets <= 0) best_ = std::min(best_, spent);
    if (spent + relaxation(index, area, sheets) >= best_) return;
    const Supply& supply = supplies_[index];
    const auto needed = std::max<Wide>(sheets, ceil_div(area, supply.area));
    const Count most = static_cast<Count>(std::min<Wide>(supply.count, needed));
    for (Count count = most; count >= (index + 1 < size_of(supplies_) ? 0 : most) && ++nodes_ <= kMostNodes; --count)
      branch(index + 1, area - supply.area * count, sheets - count, spent + supply.cost * count);
  }

  std::vector<Supply> supplies_;
  Cost best_ = kImpossible;
  int nodes_ = 0;
};

/// Each item pays for its area at the best price among the stocks that it fits.
Cost cost_by_item(const Problem& problem) {
  long double total = 0;
  Cost dearest = 0;
  for (const Kind& kind : problem.kinds) {
    long double share = INFINITY;
    Cost alone = kImpossible;
    for (const Stock& stock : problem.stocks) {
      const Ways ways = ways_on(stock, kind);
      if (ways.empty()) continue;
      share = std::min(share, static_cast<long double>(stock.cost(stock.frame.height)) *
                                  static_cast<long double>(ways.least_area()) /
                                  static_cast<long double>(stock.frame.area()));
      alone = std::min(alone, stock.cost(ways.least_height()));
    }
    total += share * static_cast<long double>(kind.count);
    dearest = std::max(dearest, alone);
  }
  return std::max(safely_up(total), dearest);
}

/// What copies that must all be placed cost at least, before refunds. Without costs, each nest counts as 1.
Cost least_cost(const Problem& part, const Techniques& techniques, Budget& budget) {
  std::vector<Supply> supplies;
  Problem only_stock;
  Size frame;
  for (int index = 0; index < size_of(part.stocks); ++index) {
    const Stock& stock = part.stocks[index];
    Problem on_stock = relaxed_on(part, index).problem;
    budget.spend(Work{50} * size_of(part.kinds));
    if (on_stock.kinds.empty()) continue;
    const bool shrinks = stock.defects.empty() && !part.trims_nests() && part.stocks.size() <= 20;
    const Wide area = usable_area(stock, shrinks ? shrunk(on_stock, techniques).frame : stock.frame);
    frame = {std::max(frame.width, stock.frame.width), std::max(frame.height, stock.frame.height)};
    if (area > 0) supplies.push_back({area, part.goal == Goal::Material ? stock.per_nest : 1, stock.count});
    only_stock = stock.cost(1) > 0 ? std::move(on_stock) : Problem();
  }
  const std::optional<Problem> free = as_fit(relaxed(part), frame);
  if (!free || supplies.empty()) return kImpossible;
  Cost cost = part.goal == Goal::Material ? cost_by_item(part) : 0;
  if (!part.trims_nests()) {
    const Scales scales(*free, techniques);
    budget.spend(scales.work());
    cost = std::max(cost, Purchase(supplies).least_cost(part.area(), nests_bound(*free, scales)));
  } else if (supplies.size() == 1 && !only_stock.kinds.empty()) {
    cost = std::max(cost, cost_bound(only_stock, Scales(only_stock, techniques)));
  }
  return cost;
}

void raise_stock_bound(Incumbent& best, const Techniques& techniques, Budget& budget) {
  const Problem& problem = best.problem();
  Problem all{problem.goal == Goal::Value ? Goal::Fit : problem.goal, problem.frame, problem.nests, problem.per_nest,
              problem.per_length};
  all.stocks = problem.stocks;
  std::map<int, Problem> by_material;
  std::vector<Kind> required;
  for (Kind kind : problem.kinds) {
    if (problem.goal == Goal::Value) kind.count = kind.least;
    if (kind.count == 0) continue;
    required.push_back(kind);
    if (kind.material != 0) by_material.try_emplace(kind.material, all).first->second.kinds.push_back(kind);
  }
  if (required.empty()) return;
  all.kinds = std::move(required);
  Cost apart = 0;
  for (const auto& [material, part] : by_material) {
    if (part.kinds.size() < all.kinds.size())
      apart = std::min(kImpossible, apart + least_cost(part, techniques, budget));
  }
  Cost least = std::max(apart, least_cost(all, techniques, budget));
  // Items that fit no sheet of which there are plenty may run out of stock on their own.
  const std::size_t kinds = all.kinds.size();
  std::erase_if(all.kinds, [&](const Kind& kind) { return !needs_counted_stock(problem, kind); });
  if (!all.kinds.empty() && all.kinds.size() < kinds) least = std::max(least, least_cost(all, techniques, budget));
  if (least >= kImpossible || (problem.goal != Goal::Material && least > problem.nests))
    return best.raise_bound(kImpossible, kBoundName);
  for (const Stock& stock : problem.stocks) least -= stock.refund;
  if (problem.goal == Goal::Material) best.raise_bound(least, kBoundName);
}

/// Whether the pinned items alone can lie on one nest.
bool pins_agree(const Problem& problem, Budget& budget) {
  Nest nest;
  for (int index = 0; index < size_of(problem.kinds); ++index) {
    const Kind& kind = problem.kinds[index];
    if (!kind.at) continue;
    const Placement placed{index, kind.at->x, kind.at->y, kind.ways[0].width, kind.ways[0].height};
    if (std::ranges::any_of(nest.placements, [&](const Placement& other) { return other.overlaps(placed); }))
      return false;
    nest.placements.push_back(placed);
    if (!budget.spend(Work{2} * size_of(nest.placements))) break;
  }
  while (nest.stock < size_of(problem.stocks) && !obeys(problem, nest)) ++nest.stock;
  return nest.stock < size_of(problem.stocks);
}

}  // namespace

void raise_constrained_bound(Incumbent& best, const Techniques& techniques, Budget& budget) {
  if (best.problem().nests == 1 && !pins_agree(best.problem(), budget))
    return best.raise_bound(kImpossible, "the pins");
  if (relaxes(best.problem())) {
    const Problem free = relaxed(best.problem());
    Incumbent bounds(free);
    raise_simple_bound(bounds);
    if (techniques.dual_feasible) raise_quick_bound(bounds, techniques, budget);
    best.raise_bound(bounds.bound(), bounds.bound_source());
  }
  if (!best.solved()) raise_stock_bound(best, techniques, budget);
}

}  // namespace snug
