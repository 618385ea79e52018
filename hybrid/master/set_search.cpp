#include "hybrid/master/set_search.hpp"

#include <numeric>

#include "instances/invariant.hpp"

namespace snug {
namespace {

constexpr std::size_t kMostNodes = 400'000;
/// In a longer set, an item is seldom refused for the sake of a few others.
constexpr int kLongestToShrink = 12;

std::uint64_t child_key(int node, int place) {
  return static_cast<std::uint64_t>(node) * SetSearch::kMostKinds + place;
}

}  // namespace

SetSearch::SetSearch(NestTheory& theory, int medium, Budget& budget)
    : theory_(theory), medium_(medium), stock_(theory.problem().media[medium]), gauges_(theory.gauges(medium, budget)) {
  const Problem& problem = theory.problem();
  SNUG_INVARIANT(size_of(problem.kinds) <= kMostKinds);
  for (int kind = 0; kind < size_of(problem.kinds); ++kind) {
    if (theory.most_copies(kind, medium) > 0) order_.push_back(kind);
  }
  std::ranges::stable_sort(order_, std::greater(), [&](int kind) { return problem.kinds[kind].ways.least_area(); });
  clashes_ = larger_ = better_ = std::vector<Places>(order_.size());
  for (int place = 0; place < size_of(order_); ++place) {
    most_.push_back(theory.most_copies(order_[place], medium));
    for (int other = 0; other < size_of(order_); ++other) {
      clashes_[place][other] = theory.clash(order_[place], order_[other], medium);
      larger_[place][other] = theory.replaces(order_[place], order_[other]);
    }
  }
  taken_.resize(order_.size());
  budget.spend(Work{25} * size_of(order_) * size_of(order_));
}

/// Area, and the gauges under which the fractional knapsack is lowest.
void SetSearch::choose_gauges(Budget& budget) {
  std::vector<std::pair<double, int>> ranked;
  std::vector<std::pair<double, int>> densities;
  for (int index = 1; index < size_of(gauges_); ++index) {
    const Gauge& gauge = gauges_[index];
    densities.clear();
    for (int place = 0; place < size_of(order_); ++place) {
      const double size = static_cast<double>(gauge.sizes[order_[place]]) + 1e-9;
      if (values_[place] > 0) densities.emplace_back(-static_cast<double>(values_[place]) / size, place);
    }
    std::ranges::sort(densities);
    double value = 0;
    for (auto room = static_cast<double>(gauge.room); const auto& [density, place] : densities) {
      const double size = static_cast<double>(gauge.sizes[order_[place]]) + 1e-9;
      const double used = std::min(room, size * static_cast<double>(most_[place]));
      value -= density * used;
      room -= used;
    }
    ranked.emplace_back(value, index);
  }
  std::ranges::sort(ranked);
  ranked.emplace(ranked.begin(), 0, 0);
  tables_.resize(std::min(size_of(ranked), kTables));
  for (int t = 0; t < size_of(tables_); ++t) tables_[t].gauge = ranked[t].second;
  budget.spend(Work{40} * size_of(gauges_) * size_of(order_));
}

// On a roll each item is charged for the length that its size takes at least.
void SetSearch::fill_table(Table& table, Length cells, Budget& budget) const {
  const Gauge& gauge = gauges_[table.gauge];
  const Count grain = ceil_div(gauge.room, cells);
  const int places = size_of(order_);
  table.rooms = gauge.room / grain + 1;
  table.sizes.resize(places);
  table.values.resize(places);
  table.best.resize((places + 1) * table.rooms);
  std::fill_n(table.best.begin() + places * table.rooms, table.rooms, 0);
  table.by_density.clear();
  for (int place = places - 1; place >= 0; --place) {
    const Count size = gauge.sizes[order_[place]];
    table.sizes[place] = size / grain;
    table.values[place] =
        values_[place] - static_cast<Count>((*scale_)(stock_.per_length * gauge.length) * size / (gauge.room + 1));
    Count* const row = &table.best[place * table.rooms];
    std::copy_n(row + table.rooms, table.rooms, row);
    if (table.values[place] <= 0) continue;
    table.by_density.push_back(place);
    for (Count left = most_[place], bundle = 1; left > 0; left -= bundle, bundle *= 2) {
      bundle = std::min(bundle, left);
      const Count room = table.sizes[place] * bundle;
      const Count value = table.values[place] * bundle;
      for (Count free = table.rooms - 1; free >= room; --free)
        row[free] = std::max(row[free], row[free - room] + value);
      budget.spend(table.rooms);
    }
  }
  std::ranges::stable_sort(table.by_density, [&](int a, int b) {
    return Wide{table.values[a]} * table.sizes[b] > Wide{table.values[b]} * table.sizes[a];
  });
}

Count SetSearch::prepare(const CostScale& scale, std::span<const Count> values, const Terms& terms, Budget& budget) {
  scale_ = scale;
  terms_ = terms;
  values_.clear();
  for (const int kind : order_) values_.push_back(values[kind]);
  // Prices change slowly, so the same gauges do for a while.
  if (runs_ % 16 == 0 || runs_ < 3) choose_gauges(budget);
  ++runs_;
  if (nodes_.size() > kMostNodes) {
    nodes_.resize(1);
    children_ = {};
  }
  Step root{.blocked = nodes_[0].refused};
  for (int place = 0; place < size_of(order_); ++place) {
    if (values_[place] <= 0 && (terms.even_if_free.empty() || terms.even_if_free[order_[place]] == 0))
      root.blocked.set(place);
    // Swapping an item for a later one cannot go on for ever, so some best set has no such swap.
    better_[place].reset();
    for (int later = place + 1; later < size_of(order_) && terms.only_best; ++later)
      better_[place][later] = larger_[later][place] && values_[later] >= values_[place];
  }
  for (int t = 0; t < size_of(tables_); ++t) {
    fill_table(tables_[t], t == 0 ? 4 * terms.cells : terms.cells, budget);
    root.rooms[t] = tables_[t].rooms - 1;
    root.values[t] = -scale.nest(stock_, 0);
  }
  budget.spend(Work{2} * size_of(order_) * size_of(order_));
  path_.assign(1, root);
  return ceiling(root, 0);
}

Count SetSearch::ceiling(const Step& step, int place) const {
  Count least = std::numeric_limits<Count>::max();
  for (int t = 0; t < size_of(tables_); ++t)
    least = std::min(least, step.values[t] + tables_[t].most(place, step.rooms[t]));
  return least;
}

/// The fractional knapsack of area, which unlike the tables knows what is blocked.
bool SetSearch::may_gain(const Step& step, int place) const {
  const Table& table = tables_[0];
  Count missing = floor_ - step.values[0];
  Count room = step.rooms[0];
  for (const int next : table.by_density) {
    if (missing < 0) break;
    if (next < place || step.blocked[next] || table.sizes[next] > step.rooms[0]) continue;
    const Count copies = most_[next] - taken_[next];
    if (table.sizes[next] * copies > room) return Wide{table.values[next]} * room > Wide{missing} * table.sizes[next];
    room -= table.sizes[next] * copies;
    missing -= table.values[next] * copies;
  }
  return missing < 0;
}

bool SetSearch::push(int place) {
  Step step = path_.back();
  for (int t = 0; t < size_of(tables_); ++t) {
    step.rooms[t] -= tables_[t].sizes[place];
    if (step.rooms[t] < 0) return false;
    step.values[t] += tables_[t].values[place];
  }
  step.value += values_[place];
  step.place = place;
  step.blocked |= clashes_[place];
  step.forced |= better_[place];
  if (step.node >= 0) step.node = children_.find(child_key(step.node, place), [](int) { return true; });
  if (step.node >= 0) step.blocked |= nodes_[step.node].refused;
  if (++taken_[place] == most_[place]) step.blocked.set(place);
  path_.push_back(step);
  return true;
}

void SetSearch::pop() {
  if (refuted_ == size_of(path_) - 1) refuted_ = kNone;
  --taken_[path_.back().place];
  path_.pop_back();
}

void SetSearch::take(int place, Budget& budget) {
  if (!budget.spend(40) || !push(place)) return;
  if (*std::min_element(path_.back().values.begin(), path_.back().values.begin() + size_of(tables_)) > floor_)
    examine(budget);
  if (refuted_ == kNone) extend(place, budget);
  pop();
}

void SetSearch::extend(int from, Budget& budget) {
  const std::size_t depth = path_.size() - 1;
  if (ceiling(path_[depth], from) <= floor_) return;
  budget.spend(40 + size_of(order_));
  if (terms_.floor_now) floor_ = terms_.floor_now();
  if (!may_gain(path_[depth], from)) return;
  for (int place = from; place < size_of(order_) && refuted_ == kNone && budget.spend(3); ++place) {
    if (!path_[depth].blocked[place]) {
      if (ceiling(path_[depth], place) <= floor_) return;
      take(place, budget);
    }
    // A copy of it stays out from here on, and could take the place of an item that is in.
    if (path_[depth].forced[place] && taken_[place] < theory_.problem().kinds[order_[place]].count) return;
  }
}

/// The last item of `load`, which is the path up to `depth`, cannot join the others.
void SetSearch::learn_refusal(int depth, Load load, Budget& budget) {
  refuted_ = depth;
  const int place = path_[depth].place;
  int start = depth - 1;
  for (; start > 1 && depth <= kLongestToShrink; --start) {
    add_copies(load.contents, order_[path_[start].place], -1);
    if (theory_.ask(load, stock_.frame.height, terms_.patience / 8, budget).least <= stock_.frame.height) break;
  }
  nodes_[path_[start].node].refused |= larger_[place];
  for (int step = start; step < size_of(path_); ++step) path_[step].blocked |= larger_[place];
}

/// Asks about each start of the path that is still open, the shortest first.
bool SetSearch::starts_may_fit(Budget& budget) {
  Load load{{}, medium_};
  const int last = size_of(path_) - 1;
  for (int depth = 1; depth <= last; ++depth) {
    Step& step = path_[depth];
    const Step& before = path_[depth - 1];
    if (before.blocked[step.place] || !budget.spend(0)) {
      refuted_ = depth;
      return false;
    }
    add_copies(load.contents, order_[step.place], 1);
    if (step.node < 0) {
      step.node = size_of(nodes_);
      children_.add(child_key(before.node, step.place), step.node);
      nodes_.emplace_back();
    }
    const Work work = depth == last ? terms_.patience : terms_.patience / 8;
    if (nodes_[step.node].nest || nodes_[step.node].asked >= work) continue;
    const Nest empty{.medium = medium_};
    const Finding finding =
        theory_.ask(load, stock_.frame.height, work, budget, depth == 1 ? &empty : nodes_[before.node].nest.get());
    nodes_[step.node].nest = finding.nest;
    if (budget.spend(0)) nodes_[step.node].asked = work;
    if (finding.least <= stock_.frame.height) continue;
    learn_refusal(depth, std::move(load), budget);
    return false;
  }
  return true;
}

void SetSearch::examine(Budget& budget) {
  budget.spend(Work{60} * size_of(path_));
  if (!starts_may_fit(budget) || !budget.spend(0)) return;
  Load load{{}, medium_};
  for (const Step& step : std::span(path_).subspan(1)) add_copies(load.contents, order_[step.place], 1);
  const Count value = path_.back().value;
  // On a roll it gains enough only if it is short enough.
  const Length longest = scale_->reach_for(stock_, value - floor_ - 1);
  if (theory_.ask(load, longest, terms_.patience, budget).least > longest) {
    if (longest == stock_.frame.height) learn_refusal(size_of(path_) - 1, std::move(load), budget);
    return;
  }
  const Finding finding = theory_.settle(load, terms_.patience, budget);
  if (!budget.spend(0) || finding.least > longest) return;
  floor_ = (*visit_)(load, finding, value - scale_->nest(stock_, finding.least));
  if (!finding.nest && !terms_.past_undecided) refuted_ = size_of(path_) - 1;
}

std::optional<Count> SetSearch::run(const Visit& visit, Budget& budget) {
  visit_ = &visit;
  floor_ = terms_.floor;
  std::optional<Count> unseen;
  for (int place = 0; place < size_of(order_); ++place) {
    if (terms_.per_start < kUnlimited) floor_ = terms_.floor;
    if (path_[0].blocked[place] || !push(place)) continue;
    const Count most = ceiling(path_.back(), place);
    pop();
    if (most <= floor_) continue;
    const bool whole = budget.within(terms_.per_start, [&](Budget& slice) {
      take(place, slice);
      return slice.spend(0);
    });
    if (!whole) unseen = std::max(unseen.value_or(most), most);
  }
  return unseen;
}

}  // namespace snug
