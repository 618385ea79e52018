#include "fallback/search/offcut.hpp"

#include <set>

#include "fallback/search/searches.hpp"

namespace snug {
namespace {

/// Past this many copies or sheets, the search spreads its little work too thinly.
constexpr Count kMostPooledCopies = 150, kMostPooledSheets = 12;
/// A nest that is made more often is a print run, where one more set-up costs more than an offcut is worth.
constexpr Count kMostPooledRepeats = 3;
constexpr int kMostDonors = 3;
/// Tidy sheets are only given up for this share of a sheet.
constexpr double kLeastOffcutGain = 0.02;

/// It grows with the pairs of copies, but a handful of them have few orders to be tried in.
Work work_for_offcut(Count copies) {
  constexpr Work kForAPair = 250 * kMicro, kForAnOrder = 5 * kMicro;
  const Work by_pairs = copies * copies * kForAPair;
  Work by_orders = kForAnOrder;
  for (Count factor = 2; factor <= copies && by_orders < by_pairs; ++factor) by_orders *= factor;
  return std::min(by_pairs, by_orders);
}

Length reach_across(const Nest& nest) {
  Length reach = 0;
  for (const Placement& placed : nest.placements) reach = std::max(reach, placed.right());
  return reach;
}

/// An offcut is not worth more stages of cuts than the sheets take already, or than the three that are usual.
int modest_stages(ProblemTerms terms, Layout pool) {
  const int allowed = terms.stages;
  terms.stages = std::min(allowed, 3);
  for (Nest& nest : pool) {
    while (terms.stages < allowed && !comes_apart(nest.placements, terms)) ++terms.stages;
  }
  return terms.stages;
}

/// Some sheets as a problem of their own, in which they are free but for one, the donor, that costs by its length.
class Donation {
 public:
  Donation(const Problem& whole, Layout pool, int donor, Axis axis)
      : medium_(pool[donor].medium), axis_(axis), part_(subproblem(with_media(whole), placed_counts(whole, pool))) {
    Problem& problem = part_.problem;
    std::tie(problem.goal, problem.per_nest, problem.per_length) = std::tuple(Goal::Material, 0, 1);
    problem.features = problem.features + Features{Feature::Media} - Features{Feature::Minimums};
    problem.stages = modest_stages(problem, pool);
    for (Kind& kind : problem.kinds) kind.least = 0;
    for (Stock& stock : problem.media) std::tie(stock.count, stock.per_nest) = std::tuple(0, 0);
    Stock own = problem.media[medium_];
    own.per_length = 1;
    pool[donor].medium = size_of(problem.media);
    problem.media.push_back(std::move(own));
    for (Nest& nest : pool) {
      ++problem.media[nest.medium].count;
      for (Placement& placed : nest.placements) placed.kind = index_in(part_, placed.kind);
    }
    if (axis == Axis::X) problem = problem.transposed();
    best_.emplace(problem);
    best_->offer(axis == Axis::X ? transposed(std::move(pool)) : std::move(pool), "");
    best_->raise_bound(least_reach(), {Source::Kind::Area});
  }

  void search(Work work, std::uint64_t seed) {
    Budget budget(work);
    if (!best_->solved()) ruin_and_recreate(*best_, budget, seed);
  }

  [[nodiscard]] double worth(const OffcutGoal& goal) const { return worth_at(best_->cost(), goal); }
  [[nodiscard]] double most_worth(const OffcutGoal& goal) const { return worth_at(best_->bound(), goal); }
  /// The worth of the whole sheet.
  [[nodiscard]] double full_worth(const OffcutGoal& goal) const { return worth_at(0, goal); }

  [[nodiscard]] Layout sheets() const {
    Layout layout = restored(axis_ == Axis::X ? transposed(best_->layout()) : best_->layout(), part_.origin);
    const int own = size_of(part_.problem.media) - 1;
    std::ranges::stable_partition(layout, [&](const Nest& nest) { return nest.medium != own; });
    if (layout.back().medium == own) layout.back().medium = medium_;
    return layout;
  }

 private:
  [[nodiscard]] double worth_at(Cost reach, const OffcutGoal& goal) const {
    return goal.worth(medium_, axis_, static_cast<Length>(reach));
  }

  /// The donor must take the area that the others cannot, and each item that fits none of them.
  [[nodiscard]] Cost least_reach() const {
    const Problem& problem = part_.problem;
    const std::span others = std::span(problem.media).first(problem.media.size() - 1);
    Wide rest = problem.area();
    for (const Stock& stock : others) rest -= stock.frame.area() * stock.count;
    Cost reach = rest > 0 ? ceil_div<Wide>(rest, problem.media.back().frame.width) : 0;
    for (const Kind& kind : problem.kinds) {
      const auto takes = [&](const Stock& stock) { return stock.count > 0 && !ways_on(stock, kind).empty(); };
      if (std::ranges::none_of(others, takes)) reach = std::max<Cost>(reach, kind.ways.least_height());
    }
    return reach;
  }

  int medium_;
  Axis axis_;
  Subproblem part_;
  std::optional<Incumbent> best_;
};

/// The nests with the most room, as far as they may change, with the roomiest first.
std::vector<int> roomiest_nests(const Problem& problem, const Layout& layout) {
  const bool few_setups = problem.setups.cost > 0 || problem.features.has(Feature::Setups);
  std::vector<std::pair<Wide, int>> rooms;
  for (int index = 0; index < size_of(layout); ++index) {
    const Nest& nest = layout[index];
    const Size frame = problem.constrained() ? problem.media[nest.medium].frame : problem.frame;
    if (nest.repeat <= (few_setups ? 1 : kMostPooledRepeats)) rooms.emplace_back(frame.area() - nest.area(), index);
  }
  std::ranges::sort(rooms, std::greater());
  std::vector<int> chosen;
  Count copies = 0;
  Count sheets = 0;
  for (const auto& [room, index] : rooms) {
    copies += layout[index].repeat * size_of(layout[index].placements);
    sheets += layout[index].repeat;
    if (copies > kMostPooledCopies || sheets > kMostPooledSheets) break;
    chosen.push_back(index);
  }
  return chosen;
}

}  // namespace

double offcut_worth(const Nest& nest, const OffcutGoal& goal) {
  return std::max(goal.worth(nest.medium, Axis::X, reach_across(nest)), goal.worth(nest.medium, Axis::Y, nest.reach()));
}

Layout gather_offcut(const Problem& problem, Layout& layout, const OffcutGoal& goal) {
  std::vector<int> chosen = roomiest_nests(problem, layout);
  Layout pool;
  pool.reserve(chosen.size());
  for (const int index : chosen) pool.push_back(layout[index]);
  pool = expanded(pool);
  if (pool.size() < 2) return {};
  double standing = 0;
  for (const Nest& nest : layout) standing = std::max(standing, offcut_worth(nest, goal));
  std::vector<std::unique_ptr<Donation>> trials;
  std::set<int> media;
  Count copies = 0;
  for (int donor = 0; donor < size_of(pool); ++donor) {
    copies += size_of(pool[donor].placements);
    if (size_of(media) == kMostDonors || !media.insert(pool[donor].medium).second) continue;
    for (const Axis axis : {Axis::Y, Axis::X}) trials.push_back(std::make_unique<Donation>(problem, pool, donor, axis));
  }
  const auto gains = [&](const Donation& trial, double worth) {
    return worth > standing + kLeastOffcutGain * trial.full_worth(goal);
  };
  std::erase_if(trials, [&](const auto& trial) { return !gains(*trial, trial->most_worth(goal)); });
  if (trials.empty()) return {};
  // Each round has the same work, and the last gives it to the better half of the trials.
  constexpr int kRounds = 3;
  const Work work = goal.share_of(std::min(goal.work, work_for_offcut(copies))) / kRounds;
  for (int round = 1; round <= kRounds; ++round) {
    for (const auto& trial : trials) trial->search(work / size_of(trials), round);
    std::ranges::stable_sort(trials, std::greater(), [&](const auto& trial) { return trial->worth(goal); });
    if (round > 1) trials.resize((trials.size() + 1) / 2);
  }
  if (!gains(*trials.front(), trials.front()->worth(goal))) return {};
  std::ranges::sort(chosen, std::greater());
  for (const int index : chosen) layout.erase(layout.begin() + index);
  return trials.front()->sheets();
}

}  // namespace snug
