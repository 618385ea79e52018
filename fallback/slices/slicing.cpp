#include <cmath>
#include <numeric>
#include <utility>

#include "fallback/slices/slicer.hpp"

namespace snug {
namespace {

/// A first layout may go on comparing media and materials for this much work after its budget has ended.
constexpr Work kSlicingOverdraft = 60 * kMilli;

class Slicing {
 public:
  Slicing(Incumbent& best, Budget& budget, std::uint64_t seed)
      : best_(best),
        budget_(budget),
        split_(with_required_apart(best.problem())),
        problem_(split_.problem),
        random_(seed),
        media_(problem_.media.size()) {
    std::iota(media_.begin(), media_.end(), 0);
    double total = 1;
    for (const Kind& kind : problem_.kinds) {
      values_.push_back(static_cast<double>(fill() ? kind.value : kind.ways.least_area()));
      total += values_.back() * static_cast<double>(kind.count);
    }
    for (int kind = 0; kind < size_of(values_); ++kind) {
      if (problem_.kinds[kind].least > 0)
        values_[kind] += total * static_cast<double>(problem_.kinds[kind].ways.least_area());
    }
  }

  /// The first layout is finished whatever the budget says.
  void pack(Slicer::Style style, bool required_only = false) {
    style.axis = problem_.first_axis.value_or(style.axis);
    if (problem_.trims_nests() || problem_.strip_height > 0) {
      // Slices along a roll would be endless, and strips lie across. But a nest may begin with cuts along it, if it
      // is only as long as its first item.
      style.single = style.axis == Axis::X && problem_.stages > 0 && problem_.stages < kAnyStages;
      style.axis = Axis::Y;
    }
    Slicer slicer(problem_, values_, style, random_);
    for (int kind = 0; kind < size_of(values_) && required_only; ++kind) {
      if (problem_.kinds[kind].least == 0) slicer.withhold(kind);
    }
    const bool first = std::exchange(first_, false);
    Layout layout;
    Count listed = 0;
    used_.assign(problem_.media.size(), 0);
    for (Count left = problem_.goal == Goal::Material ? kUnboundedCount : problem_.nests; left > 0 && !slicer.done();) {
      Nest nest = next_nest(slicer);
      if (!charge(slicer) && !first) return;
      if (nest.placements.empty()) break;
      listed += size_of(nest.placements);
      if (first) check_listed(listed);
      if (listed >= kMostPlacements) return;
      nest.repeat = slicer.take(nest, std::min(left, problem_.media[nest.medium].count - used_[nest.medium]));
      used_[nest.medium] += nest.repeat;
      left -= nest.repeat;
      layout.push_back(std::move(nest));
    }
    budget_.spend(slicer.take_work() + 60 * listed);
    if (!fill()) correct_values(layout);
    if (fill() || slicer.done()) best_.offer(restored(std::move(layout), split_.origin), "slices");
  }

  void pack_at_random() {
    const Axis axis = random_.chance(0.5) ? Axis::X : Axis::Y;
    const bool by_value = random_.chance(0.4);
    const bool lying = random_.chance(0.3);
    const double noise = random_.chance(0.3) ? 0 : std::pow(random_.unit(), 3);
    const int tries = 1 << random_.below(5);
    pack({axis, by_value, lying, noise, tries}, fill() && !best_.has_layout() && random_.chance(0.5));
  }

 private:
  [[nodiscard]] bool fill() const { return problem_.goal == Goal::Value; }

  /// Says whether the budget lasts.
  bool charge(Slicer& slicer) {
    const Work work = slicer.take_work();
    const bool lasts = budget_.spend(work);
    if (!lasts) overdraft_ += work;
    return lasts;
  }

  [[nodiscard]] bool hurried() const { return overdraft_ > kSlicingOverdraft; }

  /// The cheapest area first, and of equal ones the largest frame.
  void rank_media() {
    std::ranges::stable_sort(media_, {}, [&](int index) {
      const Stock& stock = problem_.media[index];
      const auto area = static_cast<double>(stock.frame.area());
      const auto cost = problem_.goal == Goal::Material ? static_cast<double>(stock.cost(stock.frame.height)) : 1;
      return std::pair(static_cast<float>(cost / std::max(area, 1.0)), -area);
    });
    ranked_ = true;
  }

  /// The nest with the most value for its cost. In a hurry, it is the first that holds anything.
  Nest next_nest(Slicer& slicer) {
    if (hurried() && !ranked_) rank_media();
    Nest chosen;
    std::pair<double, double> most{-1, -1};
    for (const int index : media_) {
      const Stock& stock = problem_.media[index];
      if (used_[index] == stock.count) continue;
      for (const int material : slicer.materials()) {
        if (!compatible(stock.material, material)) continue;
        if (!chosen.placements.empty() && !charge(slicer) && hurried()) return chosen;
        Nest nest = slicer.make(index, material);
        if (nest.placements.empty()) continue;
        const double value = slicer.value_of(nest.placements);
        const double cost = problem_.goal == Goal::Material ? static_cast<double>(stock.cost(nest.reach())) : 1;
        const bool settled = !fill() && std::ranges::any_of(nest.placements, [&](const Placement& placed) {
          return problem_.kinds[placed.kind].material == material;
        });
        if (const std::pair merit{value / std::max(cost, 1e-3), value}; merit > most) {
          most = merit;
          chosen = std::move(nest);
        }
        if (settled) break;
      }
    }
    return chosen;
  }

  /// An item is worth its area, over the coverage of the nests that it was in.
  void correct_values(const Layout& layout) {
    std::vector<double> taken(values_.size());
    for (const Nest& nest : layout) {
      const Size frame = problem_.media[nest.medium].frame;
      const Wide material = Wide{frame.width} * (problem_.trims_nests() ? nest.reach() : frame.height);
      const double stretch = std::min(2.0, static_cast<double>(material) / static_cast<double>(nest.area()));
      for (const Placement& placed : nest.placements) taken[placed.kind] += stretch * static_cast<double>(nest.repeat);
    }
    const std::vector<Count> placed = placed_counts(problem_, layout);
    const double pace = 0.4 * random_.unit();
    for (int index = 0; index < size_of(values_); ++index) {
      const Kind& kind = problem_.kinds[index];
      const double stretch =
          (taken[index] + 3 * static_cast<double>(kind.count - placed[index])) / static_cast<double>(kind.count);
      values_[index] += pace * (stretch * static_cast<double>(kind.ways.least_area()) - values_[index]);
    }
  }

  Incumbent& best_;
  Budget& budget_;
  Subproblem split_;
  const Problem& problem_;
  Random random_;
  std::vector<int> media_;  // in the order in which they are tried
  bool ranked_ = false;
  Work overdraft_ = 0;
  std::vector<double> values_;
  std::vector<Count> used_;
  bool first_ = !best_.has_layout() || best_.layout().empty();
};

}  // namespace

void pack_in_slices(Incumbent& best, Budget& budget) {
  Slicing slicing(best, budget, 1);
  const Work start = budget.spent();
  for (const Slicer::Style style :
       {Slicer::Style{Axis::Y, false, true}, {Axis::Y}, {Axis::X, false, true}, {Axis::X}, {Axis::Y, true}}) {
    slicing.pack(style);
    if (best.solved() || budget.exhausted() || budget.spent() - start > 100 * kMilli) break;
  }
  if (!best.has_layout() && best.problem().goal == Goal::Value) slicing.pack({}, true);
}

void search_slices(Incumbent& best, Budget& budget, std::uint64_t seed) {
  Slicing slicing(best, budget, seed);
  while (!best.solved() && !budget.exhausted()) slicing.pack_at_random();
}

}  // namespace snug
