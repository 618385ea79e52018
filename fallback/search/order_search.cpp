#include "fallback/search/searches.hpp"

#include <algorithm>

#include "fallback/placers/best_fit.hpp"
#include "fallback/search/annealing.hpp"

namespace snug {
namespace {

constexpr Count kMostSteps = 40'000;
constexpr Count kStepGrowth = 60;
constexpr double kEliteChance = 0.5;    // that a round goes on from the best order
constexpr double kPromoteChance = 0.1;  // that a move brings forward an item that was left out
constexpr double kNearChance = 0.3;     // that a move is a short one
constexpr double kHottest = 0.15;       // of the mean worth of an item
constexpr double kHeatSpread = 2;       // a round starts up to e to this power cooler
constexpr double kSwapChance = 0.6;     // else one item moves

constexpr int kMostKindsToTranspose = 10'000;
constexpr double kRejected = 1e299;
constexpr std::string_view kSource = "skyline search";

double density(const Kind& kind) {
  return static_cast<double>(kind.value) / static_cast<double>(kind.ways.least_area());
}

struct Candidate {
  std::vector<int> order;
  Style style;
  bool transposed = false;
  double cost = kRejected;
};

class OrderSearch {
 public:
  OrderSearch(Incumbent& best, Budget& budget, std::uint64_t seed)
      : problem_(best.problem()), best_(best), budget_(budget), random_(seed), placers_{BestFit(problem_)} {
    if (size_of(problem_.kinds) <= kMostKindsToTranspose) placers_.emplace_back(problem_, true);
    double worth = 0;
    for (const Kind& kind : problem_.kinds) {
      worth += static_cast<double>(kind.value) * static_cast<double>(kind.count);
      by_area_ = by_area_ && std::abs(density(kind) - density(problem_.kinds[0])) <= 1e-12 * density(kind);
    }
    const auto area = static_cast<double>(problem_.area());
    worth_per_area_ = problem_.goal == Goal::Value ? worth / area : 1;
    mean_worth_ = area * worth_per_area_ / static_cast<double>(problem_.copies());
  }

  void run() {
    aim();
    for (int round = 0; going(); ++round) {
      // Rounds grow, so that a short budget sees many styles and a long one anneals slowly.
      const Count steps =
          round < 12 ? 1 : std::min<Count>(kMostSteps, Count{kStepGrowth} * (round - 11) * (round - 11));
      Candidate candidate = round >= 12 &&
                                    random_.chance(problem_.goal == Goal::Value ? kEliteChance / 4 : kEliteChance) &&
                                    !elite_.order.empty()
                                ? elite_
                                : fresh(round);
      anneal(candidate, steps);
    }
  }

 private:
  bool going() {
    return budget_.spend(placers_.front().take_work() + placers_.back().take_work() + 40) && !best_.solved();
  }

  [[nodiscard]] bool one_frame() const { return problem_.length_for(target_) <= problem_.frame.height; }

  void aim() {
    aimed_at_ = best_.cost();
    const Cost unit = problem_.trims_nests() ? problem_.per_length : problem_.per_nest;
    target_ = problem_.goal == Goal::Material ? std::max(best_.bound(), aimed_at_ - unit * stride_) : aimed_at_;
    if (!elite_.order.empty()) elite_.cost = evaluate(elite_, kRejected);
  }

  Candidate fresh(int round) {
    Candidate candidate;
    const bool plain = round < kSortKeys;
    if (!plain) {
      const double matching = 0.85;
      candidate.style = {random_.chance(matching), random_.chance(0.7), random_.chance(0.5), random_.chance(0.8)};
      const bool roll = problem_.trims_nests();
      const bool squat = !roll || (one_frame() && problem_.length_for(target_) <= 4 * problem_.frame.width);
      candidate.transposed = squat && placers_.size() > 1 && random_.chance(0.4);
      candidate.style.overflow = roll && !candidate.transposed && random_.chance(0.7);
    }
    const auto key = static_cast<SortKey>(plain ? round : random_.below(kSortKeys));
    candidate.order = placers_[candidate.transposed ? 1 : 0].sorted(key);
    // A sorted order always leads to the same choice of items.
    if (!plain && problem_.goal == Goal::Value && random_.chance(0.7)) random_.shuffle(candidate.order);
    budget_.spend(Work{60} * size_of(candidate.order));
    return candidate;
  }

  /// The worth of what does not fit the target. A layout that beats the best is offered on the way.
  double evaluate(const Candidate& candidate, double threshold) {
    BestFit& placer = placers_[candidate.transposed ? 1 : 0];
    placer.begin(candidate.order);
    used_ = 0;
    const double cost = problem_.trims_nests() ? fill_roll(placer, candidate, threshold)
                                               : fill_sheets(placer, candidate.style, threshold);
    if (problem_.goal == Goal::Value ? cost < least_left_out_ : placer.all_placed() && cost < kRejected) {
      least_left_out_ = cost;
      offer();
    }
    return cost;
  }

  void offer() {
    const std::span nests = std::span(nests_).first(used_);
    if (std::ranges::any_of(nests, [&](const Nest& nest) { return nest.reach() > problem_.frame.height; })) return;
    const Layout layout(nests.begin(), nests.end());
    if (cost_of(problem_, layout) < best_.cost()) best_.offer(layout, kSource);
  }

  Nest& next_nest() {
    if (used_ == size_of(nests_)) nests_.emplace_back();
    nests_[used_].repeat = 1;
    return nests_[used_++];
  }

  double fill_sheets(BestFit& placer, Style style, double threshold) {
    auto sheets = problem_.goal == Goal::Material ? static_cast<Count>(target_ / problem_.per_nest) : problem_.nests;
    const auto area = static_cast<double>(problem_.frame.area());
    while (sheets > 0 && !placer.all_placed()) {
      const double spare = area * static_cast<double>(sheets) + (threshold - placer.worth_left()) / worth_per_area_;
      const double most_waste = by_area_ ? spare * (1 + 1e-9) + 1e-6 : kRejected;
      Nest& nest = next_nest();
      if (placer.fill(problem_.frame, style, nest.placements, most_waste) > most_waste) return kRejected;
      if (sheets > 1) nest.repeat += placer.repeat(sheets - 1);
      sheets -= nest.repeat;
    }
    return placer.all_placed() ? 0 : placer.worth_left();
  }

  double fill_roll(BestFit& placer, const Candidate& candidate, double threshold) {
    if (candidate.transposed && !one_frame()) return kRejected;
    Style style = candidate.style;
    style.overflow = false;
    Cost left = target_;
    while (problem_.length_for(left) > problem_.frame.height) {
      Nest& nest = next_nest();
      placer.fill(problem_.frame, style, nest.placements);
      if (placer.all_placed()) return 0;
      const Cost cost = problem_.nest_cost(nest.reach());
      nest.repeat += placer.repeat(static_cast<Count>(left / cost) - 1);
      left -= cost * nest.repeat;
    }
    if (placer.all_placed()) return 0;
    const Size frame{problem_.frame.width, problem_.length_for(left)};
    const double slack = static_cast<double>(frame.area()) - placer.worth_left();
    Nest& nest = next_nest();
    if (placer.fill(frame, candidate.style, nest.placements, slack + threshold) > slack + threshold) return kRejected;
    double outside = placer.all_placed() ? 0 : placer.worth_left();
    if (!candidate.style.overflow) return outside;
    for (const Placement& placed : nest.placements) {
      outside +=
          static_cast<double>(placed.width) * static_cast<double>(std::max<Length>(0, placed.top() - frame.height));
    }
    return outside;
  }

  /// Two places in the order whose sizes differ. Often the second is near, or the first is an item that was left out.
  std::pair<int, int> pick_places(const Candidate& candidate) {
    const BestFit& placer = placers_[candidate.transposed ? 1 : 0];
    const int size = size_of(candidate.order);
    int from = 0;
    int to = 0;
    for (int attempt = 0; attempt < 8; ++attempt) {
      from = random_.below(size);
      to = random_.below(size);
      if (!left_out_.empty() && random_.chance(kPromoteChance)) {
        from = left_out_[random_.below(size_of(left_out_))];
        to = random_.below(from + 1);
      } else if (random_.chance(kNearChance)) {
        to = std::clamp(from + random_.between(-size / 10 - 2, size / 10 + 2), 0, size - 1);
      }
      if (placer.slots()[candidate.order[from]].size != placer.slots()[candidate.order[to]].size) break;
    }
    return {from, to};
  }

  void note_left_out(const Candidate& candidate) {
    left_out_.clear();
    const BestFit& placer = placers_[candidate.transposed ? 1 : 0];
    for (int place = 0; place < size_of(candidate.order); ++place) {
      if (placer.is_left(candidate.order[place])) left_out_.push_back(place);
    }
  }

  static void move(std::vector<int>& order, int from, int to, bool swap) {
    const auto begin = order.begin();
    if (swap) return std::swap(order[from], order[to]);
    std::rotate(begin + std::min(from, to), begin + (from < to ? from + 1 : from), begin + std::max(from, to) + 1);
  }

  /// While each new target is met at once, the stride doubles.
  void follow_best(Candidate& candidate) {
    while (aimed_at_ != best_.cost() && going()) {
      const bool own = candidate.cost == 0;
      stride_ =
          own && since_success_ < 4 && problem_.goal == Goal::Material ? std::min(2 * stride_, kUnboundedCount / 4) : 1;
      since_success_ = 0;
      if (own) elite_ = candidate;
      aim();
      candidate.cost = evaluate(candidate, kRejected);
    }
  }

  void anneal(Candidate& candidate, Count steps) {
    const double hottest = mean_worth_ * kHottest * std::exp(-kHeatSpread * random_.unit());
    candidate.cost = evaluate(candidate, kRejected);
    note_left_out(candidate);
    for (Count step = 0; step < steps && going(); ++step) {
      if (++since_success_ > 4 && stride_ > 1) {
        stride_ /= 4;
        stride_ += 1;
        since_success_ = 0;
        aim();
        candidate.cost = evaluate(candidate, kRejected);
      }
      follow_best(candidate);
      if (candidate.cost <= elite_.cost && (candidate.cost < elite_.cost || step % 64 == 0)) elite_ = candidate;
      const std::pair places = pick_places(candidate);
      const bool swap = random_.chance(kSwapChance);
      const double temperature = hottest * static_cast<double>(steps - step - 1) / static_cast<double>(steps);
      const bool kept = anneal_step(
          candidate.cost, temperature, random_, [&] { move(candidate.order, places.first, places.second, swap); },
          [&](double threshold) { return evaluate(candidate, threshold); },
          [&] { move(candidate.order, places.second, places.first, swap); });
      if (kept) note_left_out(candidate);
    }
  }

  const Problem& problem_;
  Incumbent& best_;
  Budget& budget_;
  Random random_;
  std::vector<BestFit> placers_;  // upright, and transposed
  bool by_area_ = true;           // whether waste tells how much worth is left out
  double worth_per_area_ = 1, mean_worth_ = 1;
  Cost aimed_at_ = 0, target_ = 0;
  Count stride_ = 1, since_success_ = 0;
  double least_left_out_ = kRejected;
  Candidate elite_;
  std::vector<int> left_out_;
  Layout nests_;
  int used_ = 0;
};

}  // namespace

void search_orders(Incumbent& best, Budget& budget, std::uint64_t seed) { OrderSearch(best, budget, seed).run(); }

void search_orders_of_subsets(Incumbent& best, Budget& budget, std::uint64_t seed) {
  const Problem& problem = best.problem();
  Random random(seed);
  while (budget.spend(Work{100} * size_of(problem.kinds))) {
    std::vector<Count> counts = problem.counts();
    for (int kind = 0; kind < size_of(counts); ++kind) {
      const bool large = 12 * problem.kinds[kind].ways.least_area() > problem.frame.area();
      if (large && random.chance(0.5)) counts[kind] = 0;
    }
    const Subproblem part = subproblem(problem, counts);
    if (part.origin.empty()) continue;
    Incumbent own(part.problem);
    budget.within(120 * kMilli, [&](Budget& slice) { search_orders(own, slice, random.next()); });
    if (own.has_layout()) best.offer(restored(own.layout(), part.origin), kSource);
  }
}

}  // namespace snug
