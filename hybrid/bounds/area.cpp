#include "hybrid/bounds/area.hpp"

#include <cmath>
#include <map>
#include <numeric>

namespace snug {
namespace {

constexpr int kMostStockNodes = 20'000;
constexpr long double kRounding = 1e-12L;

/// A whole number that is not above the true quotient, however the doubles were rounded.
Cost safely_up(long double quotient) { return static_cast<Cost>(std::ceil(quotient * (1 - kRounding))); }

/// What a medium offers some items.
struct Supply {
  Wide area = 0;
  Cost cost = 0;
  Count count = 0;

  [[nodiscard]] long double price() const { return static_cast<long double>(cost) / static_cast<long double>(area); }
};

/// The cheapest sheets that have an area and are so many, by branch and bound. Any layout buys such sheets. If the
/// search is cut short, only the relaxation counts, as the best purchase so far is no bound.
class Purchase {
 public:
  explicit Purchase(std::vector<Supply> supplies) : supplies_(std::move(supplies)) {
    std::ranges::stable_sort(supplies_, {}, &Supply::price);
  }

  Cost least_cost(Wide area, Count sheets) {
    branch(0, area, sheets, 0);
    return nodes_ > kMostStockNodes ? relaxation(0, area, sheets) : best_;
  }

 private:
  /// Sheets may be bought in part, the cheapest by area first; or none costs less than the cheapest.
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
    // More than would do alone is never needed, and the last supply must do the rest.
    const auto needed = std::max<Wide>(sheets, ceil_div(area, supply.area));
    const Count most = static_cast<Count>(std::min<Wide>(supply.count, needed));
    for (Count count = most; count >= (index + 1 < size_of(supplies_) ? 0 : most) && ++nodes_ <= kMostStockNodes;
         --count)
      branch(index + 1, area - supply.area * count, sheets - count, spent + supply.cost * count);
  }

  std::vector<Supply> supplies_;
  Cost best_ = kImpossible;
  int nodes_ = 0;
};

class AreaBound {
 public:
  AreaBound(const Problem& problem, std::span<const Stock> media, const Areas& areas)
      : problem_(problem), media_(media), areas_(areas) {}

  /// What the required copies cost at least. Unless the goal is material, each nest counts as 1.
  [[nodiscard]] Cost required_cost() const {
    std::vector<Batch> all;
    std::vector<Batch> scarce;
    std::map<int, std::vector<Batch>> by_material;
    for (int index = 0; index < size_of(areas_.demands); ++index) {
      const Demand& demand = areas_.demands[index];
      if (demand.required == 0) continue;
      all.push_back({index, demand.required});
      if (demand.material != 0) by_material[demand.material].push_back(all.back());
      const auto plenty = [&](const Stock& stock) {
        return stock.count == kUnboundedCount && areas_.footing(index, stock);
      };
      if (std::ranges::none_of(media_, plenty)) scarce.push_back(all.back());
    }
    // Materials share no nest, so their costs add up.
    Cost apart = 0;
    for (const auto& [material, some] : by_material) {
      if (some.size() < all.size()) apart = std::min(kImpossible, apart + least_cost(some));
    }
    // Items that fit no medium of which there is plenty may run out of stock on their own.
    const Cost least = std::max({apart, least_cost(all), scarce.size() < all.size() ? least_cost(scarce) : 0});
    Cost refunds = 0;
    for (const Stock& stock : media_) refunds += stock.refund;
    // A refund is due once for each roll that is used, so at most for every roll, and at most for every nest.
    return least >= kImpossible || refunds == 0 ? least
                                                : std::max(least - refunds, cost_by_copy(all, areas_.rooms, true));
  }

  /// The dearest of the cheapest nests that hold one copy.
  [[nodiscard]] Cost dearest_copy() const {
    Cost dearest = 0;
    for (int index = 0; index < size_of(areas_.demands); ++index) {
      Cost alone = kImpossible;
      for (const Stock& stock : media_) {
        if (const auto footing = areas_.footing(index, stock))
          alone = std::min(alone, stock.cost(footing->height) - stock.refund);
        if (alone <= dearest) break;
      }
      dearest = std::max(dearest, alone);
    }
    return dearest;
  }

  /// The area of the largest nests that there are.
  [[nodiscard]] long double largest_room() const {
    std::vector<int> order(media_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, std::greater(), [&](int medium) { return areas_.rooms[medium]; });
    long double room = 0;
    for (Count left = problem_.nests; const int medium : order) {
      const Count taken = std::min(left, media_[medium].count);
      room += static_cast<long double>(areas_.rooms[medium]) * taken;
      left -= taken;
    }
    return room;
  }

 private:
  [[nodiscard]] Cost least_cost(std::span<const Batch> some) const {
    if (some.empty()) return 0;
    const Areas::Closer closer = areas_.look_closer(some);
    std::vector<Supply> supplies;
    for (int index = 0; index < size_of(media_); ++index) {
      if (closer.rooms[index] > 0)
        supplies.push_back(
            {closer.rooms[index], problem_.goal == Goal::Material ? media_[index].per_nest : 1, media_[index].count});
    }
    if (supplies.empty() || closer.cost >= kImpossible) return kImpossible;
    const Cost by_copy = problem_.goal == Goal::Material ? cost_by_copy(some, closer.rooms) : 0;
    return std::max(by_copy, problem_.trims_nests()
                                 ? closer.cost
                                 : Purchase(supplies).least_cost(total_area(areas_.demands, some), closer.nests));
  }

  /// Each copy pays for its area at the best price of a nest that it fits. A roll nest's price for its area only rises
  /// or only falls with its length, so it is least at the longest or the shortest that holds the copy.
  [[nodiscard]] Cost cost_by_copy(std::span<const Batch> some, std::span<const Wide> rooms,
                                  bool refunded = false) const {
    long double total = 0;
    for (const Batch batch : some) {
      long double share = INFINITY;
      for (int index = 0; index < size_of(media_); ++index) {
        const Stock& stock = media_[index];
        if (rooms[index] <= 0) continue;
        // Whether a copy fits between defects is slow to ask, so a sheet must first be cheap enough to matter.
        const long double least_share =
            static_cast<long double>(areas_.demands[batch.kind].area) / static_cast<long double>(rooms[index]);
        if (stock.per_length == 0 && !refunded && least_share * stock.per_nest >= share) continue;
        const auto footing = areas_.footing(batch.kind, stock);
        if (!footing) continue;
        const long double frames = static_cast<long double>(footing->area) / static_cast<long double>(rooms[index]);
        const auto full = static_cast<long double>(stock.frame.height + areas_.rim);
        const auto cost_at = [&](long double reach) {
          return frames * full / (reach + areas_.rim) *
                     (stock.per_nest - (refunded ? stock.refund : 0) + stock.per_length * reach) -
                 stock.per_length * areas_.play;
        };
        // A roll that the frame cuts short may really be of any length.
        const bool endless = stock.per_length > 0 && stock.frame.height >= kLongestRoll;
        share = std::min({share, cost_at(endless ? 1e36L : stock.frame.height), cost_at(footing->height)});
      }
      total += std::min(share, 1e36L) * static_cast<long double>(batch.count);
    }
    return safely_up(std::min(total, 1e36L));
  }

  const Problem& problem_;
  std::span<const Stock> media_;
  const Areas& areas_;
};

}  // namespace

Wide total_area(std::span<const Demand> demands, std::span<const Batch> some) {
  Wide area = 0;
  for (const Batch batch : some) {
    Wide all = 0;
    area +=
        __builtin_mul_overflow(demands[batch.kind].area, batch.count, &all) ? kImpossible : std::min(all, kImpossible);
    area = std::min(area, kImpossible);
  }
  return area;
}

// For any price of area, no choice is worth more than the room at that price plus each copy's gain over it. The price
// of the first copy that no longer fits is the best, and any is valid, so doubles may choose it.
Wide most_value(std::span<const Demand> demands, long double room) {
  const auto density = [](const Demand& demand) {
    return demand.area > 0 ? static_cast<long double>(demand.value) / static_cast<long double>(demand.area) : INFINITY;
  };
  std::vector<std::pair<long double, const Demand*>> by_density;
  by_density.reserve(demands.size());
  long double left = room * (1 + kRounding);
  Wide value = 0;
  for (const Demand& demand : demands) {
    by_density.emplace_back(density(demand), &demand);
    left -= static_cast<long double>(demand.area) * demand.required;
    value += demand.value * demand.required;
  }
  std::ranges::sort(by_density, std::greater());
  left = std::max(left, 0.0L);
  for (const auto& [price, demand] : by_density) {
    const Count copies = demand->count - demand->required;
    const long double area = static_cast<long double>(demand->area) * copies;
    if (area > left) return value + static_cast<Wide>(price * left + static_cast<long double>(value) * kRounding);
    left -= area;
    value += demand->value * copies;
  }
  return value;
}

void raise_area_bound(Incumbent& best, std::span<const Stock> media, const Areas& areas, const std::string& name) {
  const Problem& problem = best.problem();
  const Source source{Source::Kind::Area, name};
  const AreaBound bound(problem, media, areas);
  const Cost least = bound.required_cost();
  if (least >= kImpossible || (problem.goal != Goal::Material && least > problem.nests))
    return best.raise_bound(kImpossible, source);
  if (problem.goal == Goal::Value) best.raise_bound(-most_value(areas.demands, bound.largest_room()), source);
  if (problem.goal != Goal::Material) return;
  best.raise_bound(least, source);
  best.raise_bound(bound.dearest_copy(), {Source::Kind::Area, problem.trims_nests() ? "the longest part" : name});
}

}  // namespace snug
