#include "hybrid/exact/searches.hpp"

#include <unordered_map>
#include <utility>

#include "hybrid/exact/subsets.hpp"
#include "instances/invariant.hpp"
#include "instances/job/limits.hpp"
#include "instances/runtime/bisection.hpp"

namespace snug {
namespace {

constexpr Count kMostCopiesInAll = 600;
constexpr std::size_t kMostStates = 2'000'000;
constexpr int kFieldBits = 10;

/// The cheapest way to deal a subset out to nests, one stock after the other.
class SubsetDealing {
 public:
  SubsetDealing(const Problem& problem, const Subsets& sets, const GuillotineBoxes& boxes, Count nests, Budget& budget)
      : problem_(problem), sets_(sets), boxes_(boxes), nests_(nests), budget_(budget) {}

  /// kImpossible if there is none, or if it gave up.
  Cost cost(int set) { return solve(on_stock(set, 0, nests_)).cost; }
  [[nodiscard]] bool gave_up() const { return gave_up_; }

  Layout layout(int set) {
    Layout layout;
    for (State state = on_stock(set, 0, nests_); state.set != 0;) {
      const int part = solve(state).part;
      if (part != 0) {
        layout.push_back({.medium = state.medium});
        boxes_.place(*boxes_.lowest(part, problem_.media[state.medium].frame), {}, layout.back().placements);
      }
      state = after(state, part);
    }
    return layout;
  }

 private:
  struct State {
    int set, medium;
    Count left, nests;  // of this stock, and in all
    bool unused;
  };
  /// A part of 0 moves on to the next stock.
  struct Choice {
    Cost cost = kImpossible;
    int part = 0;
  };

  [[nodiscard]] State on_stock(int set, int stock, Count nests) const {
    const bool exists = stock < size_of(problem_.media);
    return {set, stock, exists ? problem_.media[stock].count : 0, nests, exists && problem_.media[stock].refund > 0};
  }

  [[nodiscard]] State after(const State& state, int part) const {
    if (part == 0) return on_stock(state.set, state.medium + 1, state.nests);
    return {state.set - part, state.medium, state.left - 1, state.nests - 1, false};
  }

  [[nodiscard]] Cost nest_cost(const State& state, int part) const {
    const Stock& stock = problem_.media[state.medium];
    const GuillotineBoxes::Box* box = boxes_.lowest(part, stock.frame);
    if (box == nullptr || !compatible(stock.material, sets_.material(part))) return kImpossible;
    return problem_.goal == Goal::Material ? stock.cost(box->size.height) - (state.unused ? stock.refund : 0) : 0;
  }

  Choice solve(State state) {
    if (state.set == 0) return {0};
    // No more nests are of use than there are copies, which lets equal states meet.
    state.nests = std::min<Count>(state.nests, sets_.copies(state.set));
    state.left = std::min(state.left, state.nests);
    if (gave_up_ || state.medium == size_of(problem_.media) ||
        ceil_div(sets_.area(state.set), problem_.frame.area()) > state.nests)
      return {};
    // Two states with one key could give a false bound, so each field must fit.
    static_assert(kMostMedia < 1 << kFieldBits && kMostCopiesInAll < 1 << kFieldBits &&
                  kMostSubsets <= 1 << (64 - 4 * kFieldBits));
    std::uint64_t key = state.set;
    for (const Count field : {Count{state.medium}, state.left, state.nests, Count{state.unused ? 1 : 0}})
      key = key << kFieldBits | field;
    if (const auto known = known_.find(key); known != known_.end()) return known->second;
    Choice best{solve(after(state, 0)).cost};
    if (state.left > 0) try_parts(state, best);
    gave_up_ = gave_up_ || !budget_.spend(100 + std::exchange(work_, 0)) || known_.size() > kMostStates;
    return known_[key] = best;
  }

  void try_parts(const State& state, Choice& best) {
    const auto attempt = [&](int part) {
      work_ += 8;
      const Cost own = nest_cost(state, part);
      if (own >= best.cost) return true;
      work_ += 60;
      const Cost rest = solve(after(state, part)).cost;
      if (rest < kImpossible && own + rest < best.cost) best = {own + rest, part};
      return !gave_up_ && (problem_.goal == Goal::Material || best.cost > 0);
    };
    if (state.nests == 1) {
      attempt(state.set);
    } else if (state.medium + 1 < size_of(problem_.media)) {
      sets_.for_each_part(state.set, attempt);
    } else {
      // On the last stock every item must find a nest, so the next may as well hold the first of them.
      int kind = 0;
      while (sets_.count(state.set, kind) == 0) ++kind;
      const int first = sets_.single(kind);
      if (attempt(first)) sets_.for_each_part(state.set - first, [&](int others) { return attempt(first + others); });
    }
  }

  const Problem& problem_;
  const Subsets& sets_;
  const GuillotineBoxes& boxes_;
  Count nests_;
  Budget& budget_;
  std::unordered_map<std::uint64_t, Choice> known_;
  Work work_ = 0;
  bool gave_up_ = false;
};

/// The most nests that a layout of cost `limit` or less needs.
Count most_nests(const Problem& problem, Cost limit) {
  if (problem.goal != Goal::Material) return problem.nests;
  if (problem.media.size() > 1) return kUnboundedCount;
  if (!problem.trims_nests()) return static_cast<Count>(std::min<Wide>(limit / problem.per_nest, kUnboundedCount));
  // Two nests of one material are no dearer as one, if that breaks no limit.
  const bool joinable = GuillotineBoxes::layer_count(problem) == 1 && problem.length_for(limit) <= problem.frame.height;
  return joinable ? material_count(problem) : kUnboundedCount;
}

/// Rules out a box that wastes more than any layout of cost `limit` or less can.
GuillotineBoxes::Filter waste_filter(const Problem& problem, const Subsets& sets, Cost limit) {
  const auto frame = static_cast<double>(problem.frame.area());
  const double room =
      (problem.trims_nests() ? static_cast<double>(problem.frame.width) * static_cast<double>(problem.length_for(limit))
                             : frame * static_cast<double>(most_nests(problem, limit))) *
      (1 + 1e-9);
  if (problem.goal == Goal::Material && problem.media.size() > 1) return [](int, Wide) { return true; };
  if (problem.goal != Goal::Value)
    return
        [&sets, room](int set, Wide area) { return static_cast<double>(area + sets.area(sets.all() - set)) <= room; };
  // The rest of the room is worth no more than if it held only the densest kind.
  double density = 0;
  for (const Kind& kind : problem.kinds)
    density = std::max(density, static_cast<double>(kind.value) / static_cast<double>(kind.ways.least_area()));
  return [&sets, room, density, limit](int set, Wide area) {
    return (static_cast<double>(sets.value(set)) + density * (room - static_cast<double>(area))) * (1 + 1e-9) >=
           static_cast<double>(-limit);
  };
}

/// The subsets that would be a layout of cost `limit` or less if they fit, the best first.
std::vector<int> candidates(const Problem& problem, const Subsets& sets, Cost limit) {
  if (problem.goal != Goal::Value) return {sets.all()};
  std::vector<int> found;
  for (int set = 0; set <= sets.all(); ++set) {
    bool enough = -sets.value(set) <= limit;
    for (int kind = 0; enough && kind < size_of(problem.kinds); ++kind)
      enough = problem.kinds[kind].least == 0 || sets.count(set, kind) >= problem.kinds[kind].least;
    if (enough) found.push_back(set);
  }
  std::ranges::stable_sort(found, std::greater(), [&](int set) { return sets.value(set); });
  return found;
}

}  // namespace

bool suits_subset_search(const Problem& problem) {
  if (problem.stages == 0 || problem.strip_height > 0 || problem.rules || problem.copies() > kMostCopiesInAll ||
      has_pins(problem) || has_defects(problem))
    return false;
  return suits_guillotine_boxes(problem);
}

void search_subsets(Incumbent& best, Budget& budget) {
  const Problem& problem = best.problem();
  const Cost limit = open_limit(best);
  SNUG_INVARIANT(suits_subset_search(problem));
  const Source source{Source::Kind::Search, "dynamic programming over subsets"};
  const Subsets sets(problem);
  GuillotineBoxes boxes(problem, sets);
  if (!budget.spend(Work{40} * sets.all()) || !boxes.build(waste_filter(problem, sets, limit), budget)) return;
  SubsetDealing dealing(problem, sets, boxes, most_nests(problem, limit), budget);
  // The candidates fall in value, so the first that can be dealt out is the optimum.
  for (const int set : candidates(problem, sets, limit)) {
    const Cost dealt = dealing.cost(set);
    if (dealing.gave_up()) return;
    const Cost cost = dealt - (problem.goal == Goal::Value ? sets.value(set) : 0);
    if (dealt == kImpossible || cost > limit) continue;
    best.offer(dealing.layout(set), source);
    return best.raise_bound(cost, source);
  }
  best.raise_bound(limit + 1, source);
}

}  // namespace snug
