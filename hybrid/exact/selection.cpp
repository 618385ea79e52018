#include "hybrid/exact/searches.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace snug {
namespace {

constexpr int kTables = 8;
constexpr Length kLargestTable = 10'000;

/// Under one pair of scales: the most value that the kinds from each on can add within each room.
/// Areas are rounded down, so every set that fits the frame fits the table.
struct Table {
  std::vector<Length> areas;
  std::vector<std::vector<Count>> best;

  Table(const Problem& problem, std::span<const int> order, const Scale& x, const Scale& y, Length largest) {
    const Wide frame = Wide{x.capacity} * y.capacity;
    const Wide grain = ceil_div<Wide>(frame, largest);
    const auto room = static_cast<Length>(frame / grain);
    best.assign(order.size() + 1, std::vector<Count>(room + 1));
    for (const int kind : order) areas.push_back(static_cast<Length>(scaled_area(kind, x, y) / grain));
    for (int place = size_of(order) - 1; place >= 0; --place) {
      const Kind& kind = problem.kinds[order[place]];
      std::vector<Count>& row = best[place] = best[place + 1];
      for (Count left = kind.count, bundle = 1; left > 0; left -= bundle, bundle *= 2) {
        bundle = std::min(bundle, left);
        const Length area = areas[place] * bundle;
        const Count value = static_cast<Count>(kind.value) * bundle;
        for (Length free = room; free >= area; --free) row[free] = std::max(row[free], row[free - area] + value);
      }
    }
  }

  [[nodiscard]] Count bound() const { return best[0].back(); }
};

class Selection {
 public:
  Selection(Incumbent& best, const Techniques& techniques, Budget& budget)
      : problem_(shrunk(best.problem(), techniques)),
        best_(best),
        budget_(budget),
        oracle_(problem_, techniques),
        order_(problem_.kinds.size()),
        counts_(order_.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, std::greater(), [&](int kind) { return problem_.kinds[kind].ways.least_area(); });
    add_tables(Scales(problem_, techniques));
  }

  void run() {
    Rooms rooms{};
    for (int t = 0; t < size_of(tables_); ++t) {
      rooms[t] = size_of(tables_[t].best[0]) - 1;
      best_.raise_bound(-tables_[t].bound(), {Source::Kind::Bound, "knapsack bound"});
    }
    for (; budget_.spend(0) && !best_.solved() && patience_ < kUnlimited / 16; patience_ *= 8) {
      undecided_ = false;
      extend(0, rooms, 0);
      // A whole round without an open set has ruled out every set that is worth more.
      if (!undecided_ && budget_.spend(0)) best_.raise_bound(-to_beat(), source_);
    }
  }

 private:
  using Rooms = std::array<Length, kTables>;
  struct Step {
    int kind;
    bool asked = false;
    std::optional<Nest> nest;  // of all steps up to this one
  };

  /// The true scales, and the pairs whose bound looks lowest in a small table.
  void add_tables(const Scales& scales) {
    std::vector<std::tuple<Cost, int, int>> pairs;
    Scales one = scales;
    for (int x = 0; x < size_of(scales.x); ++x) {
      for (int y = x == 0 ? 1 : 0; y < size_of(scales.y); ++y) {
        one.x = {scales.x[x]};
        one.y = {scales.y[y]};
        pairs.emplace_back(-cost_bound(problem_, one), x, y);
      }
    }
    std::ranges::sort(pairs);
    pairs.emplace(pairs.begin(), 0, 0, 0);
    pairs.resize(std::min(size_of(pairs), kTables));
    for (const auto& [bound, x, y] : pairs) {
      tables_.emplace_back(problem_, order_, scales.x[x], scales.y[y],
                           tables_.empty() ? kLargestTable : kLargestTable / 5);
      budget_.spend(Work{3} * size_of(order_) * size_of(tables_.back().best[0]));
    }
  }

  [[nodiscard]] Count to_beat() const { return best_.has_layout() ? static_cast<Count>(-best_.cost()) : 0; }

  /// Whether the two fit neither side by side nor one above the other.
  [[nodiscard]] bool clash(int first, int second) const {
    const Ways& a = problem_.kinds[first].ways;
    const Ways& b = problem_.kinds[second].ways;
    return a.least_width() + b.least_width() > problem_.frame.width &&
           a.least_height() + b.least_height() > problem_.frame.height;
  }

  void extend(int from, const Rooms& rooms, Count value) {
    for (int place = from; place < size_of(order_) && budget_.spend(60); ++place) {
      const int kind = order_[place];
      Rooms after = rooms;
      bool fits = counts_[kind] < problem_.kinds[kind].count;
      for (int t = 0; t < size_of(tables_); ++t) {
        if (value + tables_[t].best[place][rooms[t]] <= to_beat()) return;
        after[t] -= tables_[t].areas[place];
        fits = fits && after[t] >= 0;
      }
      if (!fits || std::ranges::any_of(path_, [&](const Step& step) { return clash(step.kind, kind); })) continue;
      ++counts_[kind];
      path_.push_back({kind});
      const Count more = value + static_cast<Count>(problem_.kinds[kind].value);
      if (more > to_beat()) examine_path();
      if (size_of(path_) < refuted_) extend(place, after, more);
      if (size_of(path_) == refuted_) refuted_ = kNone;
      path_.pop_back();
      --counts_[kind];
      if (refuted_ != kNone) return;
    }
  }

  void examine_path() {
    std::vector<Count> counts(counts_.size());
    const Nest empty;
    const Nest* start = &empty;
    for (int length = 1; length <= size_of(path_); ++length) {
      Step& step = path_[length - 1];
      ++counts[step.kind];
      const bool whole = length == size_of(path_);
      if (!std::exchange(step.asked, true)) {
        const Answer& answer = oracle_.ask(counts, whole ? patience_ : patience_ / 8, budget_, start);
        if (answer.verdict == Verdict::Fits) step.nest = answer.layout.front();
        if (answer.verdict == Verdict::Fits && whole) best_.offer(answer.layout, source_);
        // A set that stays open is passed over with all that extend it, and asked again in the next round.
        if (answer.verdict == Verdict::GaveUp && whole) undecided_ = true;
        if (answer.verdict == Verdict::CannotFit || (answer.verdict == Verdict::GaveUp && whole)) {
          refuted_ = length;
          return;
        }
      }
      start = step.nest ? &*step.nest : nullptr;
    }
  }

  static constexpr int kNone = std::numeric_limits<int>::max();

  const Source source_{Source::Kind::Search, "selection search"};
  Problem problem_;
  Incumbent& best_;
  Budget& budget_;
  SheetOracle oracle_;
  std::vector<int> order_;
  std::vector<Table> tables_;
  std::vector<Count> counts_;
  std::vector<Step> path_;
  int refuted_ = kNone;  // so many steps of the path already do not fit
  Work patience_ = 20 * kMilli;
  bool undecided_ = false;
};

}  // namespace

bool suits_selection(const Problem& problem) {
  Wide value = 0;
  for (const Kind& kind : problem.kinds) value += kind.value * kind.count;
  return problem.goal == Goal::Value && problem.nests == 1 && size_of(problem.kinds) <= 150 &&
         problem.copies() <= 2000 && value < kUnboundedCount;
}

void search_selections(Incumbent& best, const Techniques& techniques, Budget& budget) {
  Selection(best, techniques, budget).run();
}

}  // namespace snug
