#include "fallback/shapes/searches.hpp"
#include "fallback/shapes/separator.hpp"

namespace snug {
namespace {

// Cuts are shares of a nest's length.
constexpr double kLeastCut = 0.002;
constexpr double kLargestCut = 0.02;
constexpr double kLargestFineCut = 0.0005;
constexpr double kShareOfFineCuts = 0.1;
constexpr int kPatience = 100;
constexpr std::string_view kName = "overlap search";
constexpr std::size_t kPoolSize = 64;
/// Over all nests. The board holds a weight for each pair of parts and defects.
constexpr Count kMostObstacles = 3000;

class OverlapSearch {
 public:
  OverlapSearch(const ShapeProblem& problem, std::uint64_t seed, std::size_t most_bytes, Incumbent& best,
                Budget& budget)
      : problem_(problem),
        base_(problem.base),
        best_(best),
        budget_(budget),
        random_(seed),
        board_(problem, most_bytes) {}

  void run() {
    if (!best_.has_layout()) find_first_layout();
    while (going() && best_.has_layout() && has_room_for(nest_count(best_.layout()) + 1)) {
      if (base_.goal == Goal::Value) {
        try_more_value();
      } else if (!shorten()) {
        return;
      }
    }
  }

 private:
  struct Failure {
    double overlap;
    LooseLayout sketch;
  };

  bool going() { return budget_.spend(kMicro) && !best_.solved(); }
  [[nodiscard]] bool has_room_for(Count nests) const { return nests * size_of(problem_.obstacles) <= kMostObstacles; }
  [[nodiscard]] int part_of(const Spot& spot) const { return problem_.poses[spot.pose].part; }

  /// Separates the sketch, and offers it if that works.
  bool settle(const LooseLayout& sketch, int strikes, int patience) {
    board_.load(sketch);
    overlap_ = separator_.separate(strikes, patience, budget_);
    if (overlap_ > 0) return false;
    std::optional<Layout> layout = board_.layout();
    // Rounded positions may gain a few millionths on what was proved for exact ones.
    if (!layout || cost_of(base_, *layout) < best_.bound()) return false;
    best_.offer(std::move(*layout), kName);
    return true;
  }

  /// The same, and a failure is kept to be tried again.
  bool explore(const LooseLayout& sketch) {
    if (settle(sketch, 3, kPatience)) return true;
    pool_.insert(std::ranges::upper_bound(pool_, overlap_, {}, &Failure::overlap), {overlap_, board_.sketch()});
    if (pool_.size() > kPoolSize) pool_.pop_back();
    return false;
  }

  /// One of the better failures, with two large parts swapped.
  LooseLayout shaken() {
    LooseLayout sketch = pool_[static_cast<std::size_t>(std::pow(random_.unit(), 3) * size_of(pool_))].sketch;
    const auto large = [&]() -> Spot& {
      Spot& a = sketch.spots[random_.below(size_of(sketch.spots))];
      Spot& b = sketch.spots[random_.below(size_of(sketch.spots))];
      return board_.size(a.pose) > board_.size(b.pose) ? a : b;
    };
    for (int attempt = 0; attempt < 20; ++attempt) {
      Spot& a = large();
      Spot& b = large();
      const Size first = problem_.poses[a.pose].box;
      const Size second = problem_.poses[b.pose].box;
      if (a.pose == b.pose || first.height > sketch.lengths[b.nest] || second.height > sketch.lengths[a.nest]) continue;
      const double x = static_cast<double>(first.width - second.width) / 2;
      const double y = static_cast<double>(first.height - second.height) / 2;
      const Spot was = a;
      a = separator_.confined({a.pose, b.nest, b.x - x, b.y - y}, sketch.lengths);
      b = separator_.confined({b.pose, was.nest, was.x + x, was.y + y}, sketch.lengths);
      break;
    }
    return sketch;
  }

  /// A random place for a copy of the part, if any nest is long enough.
  std::optional<Spot> somewhere(int part, const std::vector<Length>& lengths) {
    std::vector<int> poses = problem_.parts[part].poses;
    const Length longest = std::ranges::max(lengths);
    std::erase_if(poses, [&](int pose) { return problem_.poses[pose].box.height > longest; });
    std::optional<Spot> spot;
    while (!spot && !poses.empty()) spot = separator_.anywhere(poses[random_.below(size_of(poses))], lengths);
    return spot;
  }

  [[nodiscard]] std::vector<Count> counts_in(const LooseLayout& sketch) const {
    std::vector<Count> counts(problem_.parts.size());
    for (const Spot& spot : sketch.spots) ++counts[part_of(spot)];
    return counts;
  }

  /// The raster leaves out what it cannot place; that goes anywhere.
  void find_first_layout() {
    std::vector<Count> missing;
    missing.reserve(problem_.parts.size());
    for (const Part& part : problem_.parts) missing.push_back(base_.goal == Goal::Value ? part.least : part.count);
    const bool any_number = base_.goal == Goal::Material;
    LooseLayout sketch =
        board_.sketch_of(fill_raster(problem_, missing, any_number ? kUnboundedCount : base_.nests, budget_));
    Count nests = size_of(sketch.lengths);
    for (const Count count : missing) nests += count;
    sketch.lengths.assign(any_number ? nests : std::min(nests, base_.nests), base_.frame.height);
    if (!has_room_for(size_of(sketch.lengths))) return;
    for (int part = 0; part < size_of(missing); ++part) {
      for (Count copy = 0; copy < missing[part]; ++copy)
        sketch.spots.push_back(somewhere(part, sketch.lengths).value());
    }
    while (going() && !best_.has_layout()) explore(pool_.empty() ? sketch : shaken());
    pool_.clear();
  }

  /// The best layout, on nests as long as they may be.
  [[nodiscard]] LooseLayout best_sketch() const {
    LooseLayout sketch = board_.sketch_of(best_.layout());
    if (!base_.trims_nests())
      std::fill(sketch.lengths.begin(), sketch.lengths.end() - (sketch.lengths.empty() ? 0 : 1), base_.frame.height);
    return sketch;
  }

  /// Takes `share` out of a nest at a random height. What no longer fits there moves to another, and the last nest may
  /// go.
  bool cut(LooseLayout& sketch, int nest, double share) {
    const Length old = sketch.lengths[nest];
    const Length longest = base_.trims_nests() ? old : base_.frame.height;
    Length loss = 1 + static_cast<Length>(share * static_cast<double>(longest));
    if (base_.trims_nests()) loss = static_cast<Length>(std::min<Cost>(loss, best_.cost() - best_.bound()));
    sketch.lengths[nest] = std::max<Length>(1, old - loss);
    const double height = board_.floor(nest) + random_.unit() * static_cast<double>(old);
    for (Spot& spot : sketch.spots) {
      if (spot.nest != nest) continue;
      const Length own = problem_.poses[spot.pose].box.height;
      if (spot.y + static_cast<double>(own) / 2 > height) spot.y -= static_cast<double>(loss);
      const auto moved = own > sketch.lengths[nest] ? somewhere(part_of(spot), sketch.lengths)
                                                    : separator_.confined(spot, sketch.lengths);
      if (!moved) return false;
      spot = *moved;
    }
    return true;
  }

  /// The work goes to two things by turns: cuts that need a new arrangement, and fine cuts that only close gaps.
  /// False if no cut is possible.
  bool shorten() {
    const Work start = budget_.spent();
    LooseLayout sketch = best_sketch();
    const int last = size_of(sketch.lengths) - 1;
    if (base_.trims_nests() && squeezing_ < kShareOfFineCuts * static_cast<double>(start)) {
      const bool possible = cut(sketch, random_.below(last + 1), kLargestFineCut * std::pow(0.02, random_.unit()));
      if (possible) settle(sketch, 2, kPatience / 2);
      squeezing_ += static_cast<double>(budget_.spent() - start + kMicro);
      return true;
    }
    if (!pool_.empty() &&
        (size_of(pool_[0].sketch.lengths) != last + 1 || pool_[0].sketch.lengths[last] >= sketch.lengths[last]))
      pool_.clear();
    const bool fresh = pool_.empty();
    if (fresh && !cut(sketch, last, step_)) return (step_ /= 2) > 1e-7;
    if (explore(fresh ? sketch : shaken())) {
      pool_.clear();
      step_ = fresh ? std::min(2 * step_, kLargestCut) : kLeastCut;
    } else if (step_ > kLeastCut) {
      pool_.clear();
      step_ = std::max(step_ / 4, kLeastCut);
    }
    return true;
  }

  /// Adds a copy that was left out, and maybe takes out others that are worth less.
  void try_more_value() {
    LooseLayout sketch = board_.sketch_of(best_.layout());
    sketch.lengths.assign(std::min<Count>(base_.nests, size_of(sketch.lengths) + 1), base_.frame.height);
    std::vector<Count> counts = counts_in(sketch);
    Wide gain = 0;
    const auto add = [&] {
      std::vector<int> left;
      for (int part = 0; part < size_of(counts); ++part) {
        if (counts[part] < problem_.parts[part].count && problem_.parts[part].value > 0) left.push_back(part);
      }
      if (left.empty()) return false;
      const int part = left[random_.below(size_of(left))];
      sketch.spots.push_back(somewhere(part, sketch.lengths).value());
      ++counts[part];
      gain += problem_.parts[part].value;
      return true;
    };
    const auto remove = [&](Wide most) {
      const int index = random_.below(size_of(sketch.spots));
      const int part = part_of(sketch.spots[index]);
      if (counts[part] <= problem_.parts[part].least || problem_.parts[part].value > most) return;
      sketch.spots.erase(sketch.spots.begin() + index);
      --counts[part];
      gain -= problem_.parts[part].value;
    };
    if (!sketch.spots.empty() && random_.chance(0.3)) remove(kImpossible);
    while (gain <= 0 && size_of(sketch.spots) < 2 * kMostOverlapCopies && add()) {
    }
    for (int tries = random_.below(8); tries > 0 && !sketch.spots.empty(); --tries) remove(gain - 1);
    budget_.spend(200 * size_of(sketch.spots) + 50 * size_of(counts));
    if (gain <= 0 || best_.cost() - gain < best_.bound()) return;
    pool_.clear();
    // The longer nothing is gained, the harder it tries.
    for (int attempt = random_.below(1 + ++stalled_ / 8); going(); --attempt) {
      if (explore(pool_.empty() ? sketch : shaken())) stalled_ = 0;
      if (attempt == 0 || stalled_ == 0) return;
    }
  }

  const ShapeProblem& problem_;
  const Problem& base_;
  Incumbent& best_;
  Budget& budget_;
  Random random_;
  Board board_;
  Separator separator_{board_, random_};
  std::vector<Failure> pool_;  // the least overlap first
  double overlap_ = 0;         // what the last separation left
  double step_ = 0.01;
  double squeezing_ = 0;  // the work that fine cuts have had
  int stalled_ = 0;
};

}  // namespace

void minimise_overlap(const ShapeProblem& problem, std::uint64_t seed, std::size_t most_bytes, Incumbent& best,
                      Budget& budget) {
  OverlapSearch(problem, seed, most_bytes, best, budget).run();
}

}  // namespace snug
