#include "fallback/shapes/searches.hpp"

#include <cmath>
#include <numeric>

#include "fallback/shapes/raster_bundles.hpp"
#include "instances/random.hpp"

namespace snug {
namespace {

constexpr double kCellsAcrossPart = 48;
/// A raster that starts when the job is overdue is coarser.
constexpr double kCellsAcrossPartWhenLate = 16;
constexpr double kMostColumns = 4000;
constexpr double kMostCells = 24e6;
constexpr std::size_t kSkipsInAHurry = 8;
/// A roll without an end is cut into nests of about this many copies, which are repeated.
constexpr double kCopiesInNest = 3000;
/// Such a nest is made longer for the parts that must share one, up to this many copies of each.
constexpr double kMostHeldTogether = 50'000;
/// Under rules the order and the rotations matter more, so there are several attempts while the work lasts.
constexpr int kRuledAttempts = 16;
constexpr Work kWorkOnAttempts = 150 * kMilli;

std::vector<double> hull_areas(const ShapeProblem& problem) {
  std::vector<double> areas;
  areas.reserve(problem.parts.size());
  for (const Part& part : problem.parts)
    areas.push_back(static_cast<double>(twice_area(convex_hull(problem.poses[part.poses[0]].footprint.outer))) / 2);
  return areas;
}

/// The most that the rules may leave empty of a nest's height: below a zone, and between the levels of `before`.
double idle_height(const ShapeProblem& problem, Length tallest) {
  if (!problem.base.rules) return 0;
  Length start = 0;
  int levels = 0;
  for (const FoldedRule& rule : problem.base.rules->rules) start = std::max(start, rule.zone.bottom);
  for (const Design& design : problem.base.rules->designs) levels = std::max(levels, design.step);
  return static_cast<double>(start) + levels * static_cast<double>(tallest);
}

RasterScale scale_for(const ShapeProblem& problem, const PartAgenda& agenda, std::span<const double> hulls,
                      std::span<const Count> left, Budget& budget) {
  const bool late = budget.overdue() && any_layout_will_do(problem);
  double area = 0;
  double held = 0;
  double copies = 0;
  double log_size = 0;
  for (int part = 0; part < size_of(hulls); ++part) {
    const auto count = static_cast<double>(left[part]) + 1e-9;
    area += hulls[part] * count;
    if (!agenda.bundle_of(part).empty()) held += hulls[part] * std::min(count, kMostHeldTogether);
    copies += count;
    log_size += std::log(hulls[part]) / 2 * count;
  }
  Length tallest = 0;
  Length rim = 0;
  for (const Pose& pose : problem.poses) {
    const Box box = bounds_of(pose.footprint.outer);
    tallest = std::max(tallest, pose.box.height);
    rim = std::max({rim, -box.low.x, -box.low.y, box.high.x - pose.box.width, box.high.y - pose.box.height});
  }
  RasterScale scale{problem.base.frame};
  const auto width = static_cast<double>(scale.frame.width + 2 * rim);
  const double idle = idle_height(problem, tallest + 2 * rim);
  const double needed = 3 * area / width + 2 * static_cast<double>(tallest + 2 * rim) + idle;
  if (problem.base.trims_nests() && copies > 2 * kCopiesInNest) {
    const double height =
        std::max(4.0 * static_cast<double>(tallest), area / copies * kCopiesInNest / width) + 3 * held / width + idle;
    scale.frame.height = static_cast<Length>(std::min(static_cast<double>(scale.frame.height), height));
  }
  const double height = std::min(static_cast<double>(scale.frame.height + 2 * rim), needed);
  scale.cell =
      std::ceil(std::max({std::exp(log_size / copies) / (late ? kCellsAcrossPartWhenLate : kCellsAcrossPart),
                          width / kMostColumns, std::sqrt(width * height / kMostCells), 4 * height / kMostCells}));
  scale.rim = scale.cells(rim) + 2;
  return scale;
}

class RasterFill {
 public:
  RasterFill(const ShapeProblem& problem, std::vector<Count>& left, int attempt, Budget& budget)
      : problem_(problem),
        left_(left),
        agenda_(problem),
        needed_(agenda_.required()),
        hulls_(hull_areas(problem)),
        scale_(scale_for(problem, agenda_, hulls_, left, budget)),
        placer_(problem, scale_, agenda_.barred_poses(attempt), budget) {
    for (int part = 0; part < size_of(left); ++part) {
      needed_[part] = std::min(needed_[part], left[part]);
      // Where value goes by area, the densest would be the smallest; the large still have to go first.
      const auto value = static_cast<double>(problem.parts[part].value);
      merits_.push_back(problem.base.goal == Goal::Value ? value / std::pow(hulls_[part], 0.8) : hulls_[part]);
    }
    order_.resize(left.size());
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, std::greater(), [&](int part) { return merits_[part]; });
    if (problem.base.rules) order_by_rules(attempt);
  }

  Layout run(Count nests) {
    Layout layout;
    Count placements = 0;
    const auto done = [&] { return std::ranges::all_of(left_, [](Count count) { return count == 0; }); };
    const bool pins = !problem_.pinned.empty();
    nests_ = nests;
    for (bool first = true; nests_ > 0 && placements < kMostPlacements && (!done() || (first && pins)); first = false) {
      fill_nest(first && pins);
      Nest nest = placer_.nest();
      if (nest.placements.empty()) break;
      const std::vector<Batch> contents = problem_.contents(nest);
      Count more = (first && pins) || !placer_.may_repeat() ? 0 : nests_ - times_;
      for (const auto [part, count] : contents) more = std::min(more, left_[part] / count);
      for (const auto [part, count] : contents) deduct(part, more * count);
      nest.repeat = times_ + more;
      nests_ -= nest.repeat;
      placements += size_of(nest.placements);
      layout.push_back(std::move(nest));
    }
    return layout;
  }

 private:
  /// Whether a part has a place only near a pin, or in some zone.
  [[nodiscard]] bool is_hemmed_in(int part) const {
    const Window window = window_of(problem_.base, problem_.base.kinds[problem_.parts[part].poses.front()]);
    return problem_.parts[part].at || window.left > 0 || window.right < scale_.frame.width ||
           window.top < scale_.frame.height || (window.bottom > 0 && !problem_.base.trims_nests());
  }

  /// By rising level, and within one first what is hemmed in. A bundle counts as one large part. The parts that
  /// `before` has no say about go by turns after the others, where they fill the gaps, and among the first.
  void order_by_rules(int attempt) {
    Random random(attempt);
    std::vector<std::tuple<int, bool, double>> keys(order_.size());
    const int free_level = attempt % 2 == attempt / 4 % 2 ? std::numeric_limits<int>::max() : 0;
    for (int part = 0; part < size_of(keys); ++part) {
      const std::span<const int> bundle =
          agenda_.bundle_of(part).empty() ? std::span(&part, 1) : agenda_.bundle_of(part);
      if (part != bundle.front()) {
        keys[part] = keys[bundle.front()];
        continue;
      }
      double merit = 0;
      for (const int member : bundle) {
        const Count copies = agenda_.bundle_of(part).empty() ? 1 : std::max<Count>(needed_[member], 1);
        merit += merits_[member] * static_cast<double>(copies);
      }
      const bool hemmed = std::ranges::any_of(bundle, [&](int member) { return is_hemmed_in(member); });
      const int level = agenda_.design(part) != nullptr ? agenda_.design(part)->level : -1;
      keys[part] = {level >= 0 || hemmed ? level : free_level, !hemmed, -merit * (attempt < 2 ? 1 : 1 + random.unit())};
    }
    std::ranges::stable_sort(order_, {}, [&](int part) { return keys[part]; });
  }

  void deduct(int part, Count copies) {
    left_[part] -= copies;
    needed_[part] = std::max<Count>(0, needed_[part] - copies);
  }

  void fill_nest(bool with_pins) {
    placer_.open(with_pins);
    times_ = 1;
    covered_ = 0;
    refused_.assign(problem_.base.rules ? problem_.base.rules->bundles : 0, false);
    for (const int part : problem_.base.goal == Goal::Value ? order_ : std::vector<int>()) place_while(part, needed_);
    std::vector<int> waiting = order_;
    std::erase_if(waiting, [&](int part) { return left_[part] == 0; });
    for (std::size_t i = 0; i < waiting.size(); ++i) {
      const int part = waiting[i];
      place_while(part, left_);
      // The parts that follow one without a place are hardly smaller.
      if (placer_.hurried() && left_[part] > 0 && !placer_.nest().placements.empty())
        i += (waiting.size() - i) / kSkipsInAHurry;
    }
  }

  /// Places copies of the part as long as some are `wanted` and have a place.
  void place_while(int part, const std::vector<Count>& wanted) {
    if (wanted[part] == 0 || !place_companions(part) || (times_ > 1 && !placer_.may_repeat_with(part))) return;
    while (wanted[part] > 0 && left_[part] >= times_ && size_of(placer_.nest().placements) < kMostPlacements &&
           placer_.place(part)) {
      deduct(part, times_);
      covered_ += static_cast<double>(problem_.parts[part].twice_area) / 2;
    }
  }

  /// Places what the part's bundle must have, and the part's cluster. Says whether single copies may follow.
  bool place_companions(int part) {
    if (agenda_.bundle_of(part).empty()) return agenda_.may_start(part, needed_);
    auto refused = refused_[agenda_.design(part)->bundle];
    refused = refused || !agenda_.may_start(part, needed_) || !place_bundle(agenda_.bundle_of(part), needed_);
    if (!refused && left_[part] > 0) place_bundle(agenda_.cluster_of(part), left_);
    return !refused && agenda_.cluster_of(part).empty();
  }

  /// All `wanted` copies of these parts, or none. For `one_setup`, an empty nest may be made as often as they need.
  bool place_bundle(std::span<const int> parts, const std::vector<Count>& wanted) {
    std::vector<Batch> bundle;
    for (const int part : parts) {
      if (wanted[part] > 0) bundle.push_back({part, wanted[part]});
    }
    std::ranges::stable_sort(bundle, std::greater(),
                             [&](Batch batch) { return std::pair(is_hemmed_in(batch.kind), hulls_[batch.kind]); });
    if (bundle.empty() || place_shares(bundle, times_)) return true;
    if (!placer_.nest().placements.empty() || !agenda_.is_in(bundle.front().kind, RuleKind::OneSetup)) return false;
    return std::ranges::any_of(repeats_for(bundle, left_, nests_),
                               [&](Count times) { return place_shares(bundle, times); });
  }

  /// One nest's share of the copies, if it is made so many times.
  bool place_shares(std::vector<Batch> bundle, Count times) {
    double area = covered_;
    for (auto& [part, count] : bundle) {
      count = ceil_div(count, times);
      if (count * times > left_[part]) return false;
      area += static_cast<double>(problem_.parts[part].twice_area) / 2 * static_cast<double>(count);
    }
    const Size room{scale_.frame.width + 2 * problem_.overhang, scale_.frame.height + 2 * problem_.overhang};
    if (area > static_cast<double>(room.area()) || !place_whole(problem_, agenda_, bundle, times > 1, placer_))
      return false;
    for (const auto [part, count] : bundle) deduct(part, count * times);
    covered_ = area;
    times_ = times;
    return true;
  }

  const ShapeProblem& problem_;
  std::vector<Count>& left_;
  PartAgenda agenda_;
  std::vector<Count> needed_;  // of those that are left
  std::vector<double> hulls_, merits_;
  RasterScale scale_;
  RasterPlacer placer_;
  std::vector<int> order_;
  Count nests_ = 0;  // that are left
  // Of the open nest:
  Count times_ = 1;  // how often it is made at least
  double covered_ = 0;
  std::vector<bool> refused_;  // the bundles that it does not take
};

void attempt_raster(Incumbent& best, int attempt, Budget& budget) {
  const ShapeProblem& problem = *best.shapes();
  const Goal goal = problem.base.goal;
  std::vector<Count> left;
  left.reserve(problem.parts.size());
  for (const Part& part : problem.parts) left.push_back(part.count);
  Layout layout =
      RasterFill(problem, left, attempt, budget).run(goal == Goal::Material ? kUnboundedCount : problem.base.nests);
  for (int index = 0; index < size_of(left); ++index) {
    const Part& part = problem.parts[index];
    if (left[index] > (goal == Goal::Value ? part.count - part.least : 0)) return;
  }
  best.offer(std::move(layout), "raster");
}

}  // namespace

Layout fill_raster(const ShapeProblem& problem, std::vector<Count>& left, Count nests, Budget& budget) {
  return RasterFill(problem, left, 0, budget).run(nests);
}

void place_on_raster(Incumbent& best, Budget& budget) {
  const Work start = budget.spent();
  const Work allowed = std::min(kWorkOnAttempts, budget.left() / 4);
  attempt_raster(best, 0, budget);
  for (int attempt = 1; attempt < kRuledAttempts && best.problem().rules && !best.solved(); ++attempt) {
    if (budget.exhausted() || (best.has_layout() && budget.spent() - start > allowed)) return;
    attempt_raster(best, attempt, budget);
  }
}

}  // namespace snug
