#include <cmath>
#include <numeric>

#include "hybrid/gangs/greedy_plates.hpp"
#include "hybrid/gangs/searches.hpp"
#include "instances/model/rules.hpp"

namespace snug {
namespace {

/// More plates than this are seldom ganged anew together, as the spreads of a design grow too many.
constexpr int kMostTogether = 4;
/// How far the plan in hand may be above the best.
constexpr double kMostDrift = 0.01;
constexpr std::size_t kMostAdopted = 1000;
constexpr int kGreedyPlans = 10;
/// A plan with too many plates is given up after so many changes in vain, and one more for each plate.
constexpr int kIdleChanges = 20;

class GangSearch {
 public:
  GangSearch(const Portfolio::Search& plates, std::uint64_t seed, Incumbent& best, Budget& budget)
      : best_(best),
        budget_(budget),
        setups_(best.problem().setups),
        order_(best.problem(), best.shapes(), false),
        library_(order_, plates, seed, budget),
        random_(library_.random) {}

  void run(const Layout& start) {
    if (library_.books.empty()) return;
    if (!closing_) start_greedily();
    if (!best_.has_layout()) offer_as_one_nest(start);
    Count idle = 0;
    while (budget_.spend(kMicro) && (!best_.settled() || closing_)) {
      if (best_.has_layout() && best_.layout().size() <= kMostAdopted && is_behind()) {
        adopt(Layout(best_.layout()));
      } else if (!is_allowed() && (idle > kIdleChanges + size_of(plan_) || (idle == 0 && !valid_))) {
        // A greedy plan may break the rules or the stock, which the given one keeps.
        if (!start.empty() && start.size() <= kMostAdopted &&
            (valid_ ? random_.chance(0.2) : idle == 0 || random_.chance(0.5))) {
          adopt(start);
        } else {
          start_greedily();
        }
        idle = 1;
      }
      const std::size_t before = plan_.size();
      change_plan();
      idle = plan_.size() < before ? 1 : idle + 1;
    }
  }

 private:
  [[nodiscard]] bool is_allowed() const { return !plan_.empty() && size_of(plan_) <= setups_.most && valid_; }

  [[nodiscard]] Layout layout_of(const std::vector<Plate>& plan) const {
    Layout layout;
    layout.reserve(plan.size());
    for (const Plate& plate : plan) {
      layout.push_back(plate.nest);
      budget_.spend(Work{20} * size_of(plate.nest.placements));
    }
    return layout;
  }

  /// It leaves out the refunds of several rolls.
  [[nodiscard]] Cost total_of(const std::vector<Plate>& plan) const {
    Cost total = 0;
    for (const Plate& plate : plan) total += plate.cost + setups_.cost;
    return total;
  }

  bool is_behind() {
    const double lag = static_cast<double>(total_of(plan_)) / static_cast<double>(best_.total());
    if (best_.total() == seen_ && is_allowed() && (lag <= 1 + kMostDrift || !random_.chance(0.2))) return false;
    seen_ = best_.total();
    return true;
  }

  void adopt(const Layout& layout) {
    plan_.clear();
    for (const Nest& nest : layout) plan_.push_back(plate_of(nest, library_, budget_));
    valid_ = true;
  }

  /// The best of a few greedy plans: the one with the fewest plates too many, and then the least total.
  void start_greedily() {
    const auto rank = [&](const std::vector<Plate>& plan) {
      return std::tuple(plan.empty(), std::max<Count>(size_of(plan), setups_.most), total_of(plan));
    };
    plan_.clear();
    double haste = 0.003 * std::pow(30.0, random_.unit());
    for (int attempt = 0; attempt < kGreedyPlans && budget_.spend(0); ++attempt) {
      std::vector<Plate> plan = greedy_plates(haste, library_, budget_);
      const bool too_many = size_of(plan) > setups_.most;
      haste = setups_.counted && !too_many ? 0.003 * std::pow(100.0, random_.unit())
                                           : haste * std::pow(too_many ? 4 : 0.3, random_.unit());
      if (rank(plan) >= rank(plan_)) continue;
      plan_ = std::move(plan);
      valid_ = holds(plan_);
      offer_plan();
    }
  }

  /// A roll that is long enough takes a whole layout as one set-up, whatever the quantities.
  void offer_as_one_nest(const Layout& layout) {
    if (layout.empty() || !order_.problem.trims_nests() || order_.problem.copies() > kMostPlacements / 2) return;
    Nest whole{.medium = layout.front().medium};
    Length floor = 0;
    for (const Nest& nest : layout) {
      const Length reach = nest.reach();
      for (Count print = 0; print < nest.repeat; ++print, floor += reach + order_.spacing) {
        if (nest.medium != whole.medium || floor + reach > order_.media[whole.medium].frame.height) return;
        for (const Placement& placed : nest.placements) whole.placements.emplace_back(placed).y += floor;
      }
    }
    budget_.spend(Work{100} * size_of(whole.placements));
    if (order_.cut(whole) && (!order_.problem.constrained() || obeys(order_.problem, whole)))
      best_.offer({std::move(whole)}, "gang search");
  }

  void offer_plan() {
    Cost refunds = 0;
    for (const Stock& stock : order_.media) refunds += stock.refund;
    if (is_allowed() && total_of(plan_) - refunds <= best_.total() && best_.offer(layout_of(plan_), "gang search"))
      seen_ = best_.total();
  }

  /// Whether the plan keeps to the stock and the rules.
  [[nodiscard]] bool holds(const std::vector<Plate>& plan) const {
    std::vector<Count> used(order_.media.size());
    for (const Plate& plate : plan) {
      used[plate.nest.medium] += plate.nest.repeat;
      if (used[plate.nest.medium] > order_.media[plate.nest.medium].count) return false;
    }
    if (!order_.ruled) return true;
    Layout layout = layout_of(plan);
    arrange_nests(order_.problem, layout);
    return keeps_rules(order_.problem, layout);
  }

  /// Moves `count` plates to the end of the plan: a light or any one, and those that share its designs or its run.
  void gather(int count) {
    const int size = size_of(plan_);
    const auto emptiness = [&](const Plate& plate) {
      double load = 0;
      for (const Batch batch : plate.contents)
        load += plate.book->shares[order_.demands[batch.kind].die] * static_cast<double>(batch.count);
      return 1 - load;
    };
    int first = random_.below(size);
    for (int draws = random_.below(4); draws > 0; --draws) {
      const int other = random_.below(size);
      if (draws % 2 == 0 ? plan_[other].cost < plan_[first].cost : emptiness(plan_[other]) > emptiness(plan_[first]))
        first = other;
    }
    const double noise = std::pow(30.0, random_.unit()) / 5;
    const double sharing = 2 * random_.unit();
    std::vector<std::pair<double, int>> nearness;
    nearness.reserve(size);
    for (int index = 0; index < size; ++index) {
      const Plate& plate = plan_[index];
      const bool shares = std::ranges::any_of(plate.contents, [&](Batch batch) {
        return std::ranges::binary_search(plan_[first].contents, batch.kind, {}, &Batch::kind);
      });
      const double apart =
          std::abs(std::log(static_cast<double>(plate.nest.repeat) / static_cast<double>(plan_[first].nest.repeat)));
      const bool alien = plate.book->format.material != plan_[first].book->format.material;
      nearness.emplace_back(
          index == first ? 1e9 : (shares ? sharing : 0) - apart - (alien ? 4 : 0) + noise * random_.unit(), index);
      budget_.spend(120 + Work{8} * size_of(plate.contents));
    }
    std::ranges::sort(nearness);
    std::vector<Plate> ordered;
    ordered.reserve(size);
    for (const auto& [near, index] : nearness) ordered.push_back(std::move(plan_[index]));
    plan_ = std::move(ordered);
    std::ranges::stable_sort(plan_.end() - count, plan_.end(), std::greater(), &Plate::cost);
  }

  /// How many plates are taken apart, and how many are to replace them.
  std::pair<int, int> draw_sizes() {
    const int size = size_of(plan_);
    const auto most = static_cast<int>(std::min<Count>(setups_.most, kMostPlates));
    if (size == 0) return {0, random_.between(1, most)};
    const int together =
        random_.chance(0.03) ? kMostPlates : std::min(kMostTogether, random_.between(2, 4) + random_.below(2));
    if (size > setups_.most || !valid_) {
      if (setups_.most <= kMostPlates && random_.chance(0.5)) return {size, most};
      const int fresh = std::min({random_.between(1, together), most, size});
      return {static_cast<int>(
                  std::min<Count>(size, fresh + std::clamp<Count>(size - setups_.most, 0, random_.between(1, 2)))),
              fresh};
    }
    const double kind = random_.unit();
    const int change = closing_ || kind < (setups_.cost > 0 ? 0.35 : 0.03)             ? -1
                       : size < setups_.most && kind > (setups_.cost > 0 ? 0.85 : 0.4) ? 1
                                                                                       : 0;
    if (change < 0 && random_.chance(0.15))
      return {size, std::min(random_.between(1, kMostTogether), std::max(1, size - 1))};
    const int fresh = std::clamp(random_.chance(0.1) ? 1 : together, change > 0 ? 2 : 1, std::max(1, size + change));
    return {std::min(size, fresh - change), fresh};
  }

  /// What the plates before the last `count` leave to be made, and of the stock.
  [[nodiscard]] Regang rest_of(int count) const {
    std::vector<Count> made(order_.demands.size());
    Regang task;
    for (const Stock& stock : order_.media) task.in_stock.push_back(stock.count);
    for (const Plate& plate : std::span(plan_).first(plan_.size() - count)) {
      for (const Batch batch : plate.contents) made[batch.kind] += batch.count * plate.nest.repeat;
      task.in_stock[plate.nest.medium] -= plate.nest.repeat;
    }
    for (Count& left : task.in_stock) left = std::max<Count>(left, 0);
    for (int design = 0; design < size_of(made); ++design) {
      const Quota& demand = order_.demands[design];
      if (made[design] < demand.least)
        task.needs.push_back({{demand.least - made[design], demand.most - made[design], demand.die}, design});
    }
    budget_.spend(Work{10} * size_of(made));
    return task;
  }

  void change_plan() {
    const auto [taken, fresh] = draw_sizes();
    if (taken > 0) gather(taken);
    Regang task = rest_of(taken);
    const std::span<const Plate> old = std::span(plan_).last(taken);
    const bool whole = taken == size_of(plan_);
    task.plates = fresh;
    task.tries = static_cast<int>((fresh == 1 ? 4 : 8) * std::pow(whole ? 16.0 * fresh : 2.0 * fresh, random_.unit()));
    if (is_allowed()) {
      task.limit = setups_.cost * (taken - fresh) - (closing_ || fresh < taken ? 0 : 1);
      for (const Plate& plate : old) task.limit += plate.cost;
      // Now and then the plan gets a little worse, or it would stay in the first hollow.
      if (!closing_ && random_.chance(0.15))
        task.limit += static_cast<Cost>(static_cast<double>(task.limit) * 3 * kMostDrift * random_.unit());
    }
    const int kept = random_.chance(0.4) ? 0 : std::min(taken, fresh);
    for (const Plate& plate : old.first(kept)) task.start.push_back({plate.book, plate.nest.repeat});
    std::vector<Plate> found = task.needs.empty() ? std::vector<Plate>() : regang(task, library_, budget_);
    if (found.empty() && !task.needs.empty()) return;
    std::vector<Plate> removed(std::make_move_iterator(plan_.end() - taken), std::make_move_iterator(plan_.end()));
    const std::size_t untouched = plan_.size() - taken;
    plan_.resize(untouched);
    std::ranges::move(found, std::back_inserter(plan_));
    const bool valid = holds(plan_);
    if (valid_ && !valid) {
      plan_.resize(untouched);
      std::ranges::move(removed, std::back_inserter(plan_));
      return;
    }
    valid_ = valid;
    offer_plan();
  }

  Incumbent& best_;
  Budget& budget_;
  const SetupTerms& setups_;
  GangOrder order_;
  PlateLibrary library_;
  Random& random_;
  /// Once the least material is proved, it only looks for fewer set-ups at no more.
  bool closing_ = best_.settled();
  std::vector<Plate> plan_;
  bool valid_ = false;
  Cost seen_ = kImpossible;  // the total of the last layout that it has taken from the incumbent, or given to it
};

}  // namespace

void search_gangs(const Portfolio::Search& plates, const Layout& start, std::uint64_t seed, Incumbent& best,
                  Budget& budget) {
  GangSearch(plates, seed, best, budget).run(start);
}

}  // namespace snug
