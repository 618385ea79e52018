#include "hybrid/master/nest_lp.hpp"

#include <utility>

#include "fallback/search/searches.hpp"
#include "fallback/slices/slicer.hpp"
#include "hybrid/bounds/bounds.hpp"

namespace snug {
namespace {

constexpr double kShortfallCost = 1000;
constexpr double kNothing = 1e-6;
constexpr int kPricingsInADive = 2;

}  // namespace

struct NestLp::Rounding {
  Problem rest;  // with the stock and the nests that are left
  std::vector<Count> left;
  Layout layout;
};

void pack_part(Incumbent& part, Work work, Budget& budget, std::uint64_t seed) {
  budget.within(work, [&](Budget& slice) { pack_in_slices(part, slice); });
  const bool small = suits_ruin(part.problem());
  budget.within(small ? work / 4 : work, [&](Budget& slice) { search_slices(part, slice, seed); });
  if (small) budget.within(work, [&](Budget& slice) { ruin_and_recreate(part, slice, seed); });
}

// There is a row for each kind, one for each medium, and one for all nests. A limit from above is a negative demand.
NestLp::NestLp(const Problem& problem)
    : problem_(problem),
      kinds_(size_of(problem.kinds)),
      scale_(problem),
      lp_(std::vector<double>(problem.kinds.size() + problem.media.size() + 1)),
      smaller_(kinds_) {
  for (const Stock& stock : problem.media) {
    if (problem.goal == Goal::Material) unit_ = std::max(unit_, static_cast<double>(stock.cost(stock.frame.height)));
  }
  for (int kind = 0; kind < kinds_; ++kind) {
    const auto value = static_cast<double>(problem.kinds[kind].value);
    if (problem.goal == Goal::Value) unit_ = std::max(unit_, value);
    lp_.add({}, kShortfallCost, {{kind, 1}});
  }
  set_demands(problem, problem.counts());
}

void NestLp::set_demands(const Problem& rest, std::span<const Count> left) {
  const bool fill = problem_.goal == Goal::Value;
  for (int kind = 0; kind < kinds_; ++kind) lp_.set_demand(kind, static_cast<double>(fill ? -left[kind] : left[kind]));
  // A limit that cannot bind must not get a price.
  const Count plenty = 2 * problem_.copies();
  for (int medium = 0; medium < size_of(rest.media); ++medium)
    lp_.set_demand(kinds_ + medium, -static_cast<double>(std::min(rest.media[medium].count, plenty)));
  lp_.set_demand(kinds_ + size_of(rest.media), -static_cast<double>(fill ? rest.nests : plenty));
}

double NestLp::cost_at(int medium, Length reach) const {
  if (problem_.goal != Goal::Material) return problem_.goal == Goal::Fit ? 1 : 0;
  return static_cast<double>(problem_.media[medium].cost(reach)) / unit_;
}

bool NestLp::add(NestColumn column) {
  std::vector<CoveringLp::Entry> entries = entries_of(column.load.contents);
  double cost = cost_at(column.load.medium, column.finding.least);
  if (problem_.goal == Goal::Value) {
    for (CoveringLp::Entry& entry : entries) {
      cost -= entry.amount * static_cast<double>(problem_.kinds[entry.row].value) / unit_;
      entry.amount = -entry.amount;
    }
    entries.push_back({kinds_ + size_of(problem_.media), -1});
  }
  entries.push_back({kinds_ + column.load.medium, -1});
  return !column.load.contents.empty() && lp_.add(std::move(column), cost, std::move(entries));
}

void NestLp::add_nests_of(const Incumbent& best) {
  if (!best.has_layout() || std::exchange(seen_cost_, best.cost()) == best.cost()) return;
  for (const Nest& nest : best.layout()) add(NestColumn::of(nest));
}

void NestLp::add_replacements(const NestTheory& theory) {
  const auto area = [&](int kind) { return problem_.kinds[kind].ways.least_area(); };
  for (int large = 0; large < kinds_; ++large) {
    for (int small = 0; small < kinds_; ++small) {
      if (small != large && theory.replaces(small, large)) smaller_[large].push_back(small);
    }
    std::ranges::stable_sort(smaller_[large], std::greater(), area);
    // The others follow from these.
    std::vector<int> next;
    for (const int small : smaller_[large]) {
      if (std::ranges::any_of(next, [&](int between) { return theory.replaces(small, between); })) continue;
      next.push_back(small);
      if (problem_.goal != Goal::Value) lp_.add({}, kNothing / 100, {{large, -1}, {small, 1}});
    }
  }
}

bool NestLp::review(const std::function<std::optional<NestColumn>(const NestColumn&)>& judge) {
  std::vector<int> gone;
  std::vector<NestColumn> changed;
  bool moved = false;
  for (int index = 0; index < size_of(amounts_); ++index) {
    const NestColumn& column = lp_[index];
    if (amounts_[index] < kNothing || column.load.contents.empty() ||
        (column.finding.nest && cost_of(*column.finding.nest) == cost_at(column.load.medium, column.finding.least)))
      continue;
    gone.push_back(index);
    std::optional<NestColumn> judged = judge(column);
    moved = moved || !judged ||
            cost_at(column.load.medium, judged->finding.least) > cost_at(column.load.medium, column.finding.least);
    if (judged) changed.push_back(std::move(*judged));
  }
  if (!gone.empty()) lp_.remove(gone);
  for (NestColumn& column : changed) add(std::move(column));
  amounts_.clear();
  return moved;
}

bool NestLp::solve(Budget& budget) {
  if (!lp_.solve(budget)) return false;
  prices_.assign(lp_.prices().begin(), lp_.prices().end());
  amounts_.assign(lp_.amounts().begin(), lp_.amounts().end());
  return true;
}

double NestLp::price(int kind) const {
  if (problem_.goal != Goal::Value) return std::max(0.0, prices_[kind]);
  return std::max(0.0, static_cast<double>(problem_.kinds[kind].value) / unit_ - std::max(0.0, prices_[kind]));
}

double NestLp::hurdle(int medium) const { return std::max(0.0, prices_[kinds_ + medium] + prices_.back()); }

bool NestLp::would_improve(const NestColumn& column) const {
  double gain = -hurdle(column.load.medium) - cost_at(column.load.medium, column.finding.least);
  for (const Batch batch : column.load.contents) gain += price(batch.kind) * static_cast<double>(batch.count);
  return gain > kNothing;
}

Count NestLp::whole(double share) const {
  if (!(share > kNothing)) return 0;
  const double unit = problem_.goal == Goal::Value ? CostScale::kUnit : scale_.precisely(unit_);
  return static_cast<Count>(std::min(share, kShortfallCost) * unit);
}

std::vector<std::pair<double, int>> NestLp::nests_in_use() const {
  std::vector<std::pair<double, int>> used;
  for (int index = 0; index < size_of(amounts_); ++index) {
    if (amounts_[index] > kNothing && lp_[index].finding.nest) used.emplace_back(amounts_[index], index);
  }
  return used;
}

/// The nest with smaller copies in the places of those that are not left, or without them.
Nest NestLp::adapted(Nest nest, std::vector<Count> left) const {
  std::vector<Placement> places;
  std::erase_if(nest.placements, [&](const Placement& placed) {
    const bool gone = left[placed.kind] == 0;
    if (gone) places.push_back(placed);
    if (!gone) --left[placed.kind];
    return gone;
  });
  for (const Placement& place : places) {
    const auto small = std::ranges::find_if(smaller_[place.kind], [&](int kind) { return left[kind] > 0; });
    if (small == smaller_[place.kind].end()) continue;
    --left[*small];
    const Size size = problem_.kinds[*small].ways.within({place.width, place.height})[0];
    nest.placements.push_back({*small, place.x, place.y, size.width, size.height});
  }
  nest.cuts.clear();
  return nest;
}

Count NestLp::take(const Nest& nest, Count wanted, Rounding& rounding) const {
  Problem& rest = rounding.rest;
  Count& in_stock = rest.media[nest.medium].count;
  const Count most = std::min({wanted, in_stock, problem_.goal == Goal::Material ? wanted : rest.nests});
  const Count made =
      most > 0 && !nest.placements.empty() ? append_repeated(rounding.layout, nest, rounding.left, most) : 0;
  in_stock -= made;
  rest.nests -= problem_.goal == Goal::Material ? 0 : made;
  return made;
}

std::optional<Layout> NestLp::round(double until, Work work, Random& random, Budget& budget,
                                    const std::function<bool(std::span<const Count>)>& price) {
  Rounding rounding{problem_, problem_.counts()};
  const double all = cost();
  for (bool first = true; budget.spend(kMicro); first = false) {
    std::vector<std::pair<double, int>> used = nests_in_use();
    Count made = 0;
    for (const auto& [amount, index] : used) {
      // Giving a few nests back leaves the rest more ways to close without waste.
      const auto wanted = static_cast<Count>(amount + kNothing) - (first && random.chance(0.15) ? 1 : 0);
      made += take(*lp_[index].finding.nest, wanted, rounding);
    }
    if (until >= all) break;
    for (auto& [amount, index] : used) amount *= 1 + 0.3 * random.unit();
    std::ranges::sort(used, std::greater());
    for (const auto& [amount, index] : used) {
      if (made == 0) made = take(adapted(*lp_[index].finding.nest, rounding.left), 1, rounding);
    }
    set_demands(rounding.rest, rounding.left);
    bool solved = made > 0 && solve(budget);
    for (int again = 0; solved && price && again < kPricingsInADive && price(rounding.left); ++again)
      solved = solve(budget);
    if (!solved || std::abs(cost()) <= until) break;
  }
  if (until < all) set_demands(problem_, problem_.counts());
  const Subproblem part = subproblem(rounding.rest, rounding.left);
  if (part.problem.kinds.empty()) return rounding.layout;
  if (rounding.rest.nests == 0) return std::nullopt;
  Incumbent closing(part.problem);
  raise_quick_bound(closing, {}, budget);
  if (!closing.solved()) pack_part(closing, work, budget, random.next());
  if (!closing.has_layout()) return std::nullopt;
  std::ranges::move(restored(closing.layout(), part.origin), std::back_inserter(rounding.layout));
  return rounding.layout;
}

}  // namespace snug
