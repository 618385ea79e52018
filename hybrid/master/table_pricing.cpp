#include <cmath>
#include <utility>

#include "hybrid/master/guillotine_beam.hpp"
#include "hybrid/master/nest_lp.hpp"
#include "hybrid/master/searches.hpp"

namespace snug {
namespace {

constexpr int kMostTabledKinds = 300, kMostTabledMedia = 8;
constexpr Count kMostInATabledNest = 2000;
/// A table of more cells takes long, and holds so many items that its bound is little above area.
constexpr Work kLargeTable = 1'500'000;
/// About what solving a table takes for each cell.
constexpr Work kWindowWorkPerCell = 500;
/// How far the prices stay with the best ones so far, which keeps them from swinging (Wentges 1997).
constexpr double kSmoothing = 0.7;
constexpr int kBeamsForEachWindow = 40;
constexpr double kFirstWidth = 10, kWidening = 1.15, kWidestForPricing = 1000, kWidestForFill = 5000;

/// The value for its area of the last kind that would get into a fill by area alone.
double marginal_density(const Problem& problem) {
  std::vector<std::pair<double, double>> kinds;
  for (const Kind& kind : problem.kinds) {
    const auto area = static_cast<double>(kind.ways.least_area());
    kinds.emplace_back(static_cast<double>(kind.value) / area, area * static_cast<double>(kind.count));
  }
  std::ranges::sort(kinds, std::greater());
  double room = static_cast<double>(problem.frame.area()) * static_cast<double>(problem.nests);
  double density = 0;
  for (const auto& [next, area] : kinds) {
    if (room >= 0) density = next;
    room -= area;
  }
  return density;
}

class TablePricing {
 public:
  TablePricing(Incumbent& best, Budget& budget, std::uint64_t seed)
      : best_(best),
        budget_(budget),
        random_(seed),
        theory_(best.problem(), {}),
        problem_(theory_.problem()),
        lp_(problem_) {
    lp_.add_replacements(theory_);
  }

  void run() {
    const Work cells = make_tables(problem_.frame, GuillotineTable::kMostCells);
    std::vector<Count> first = area_prices();
    if (problem_.goal != Goal::Value && cells > kLargeTable && open()) {
      price_in_windows(first, cells * kWindowWorkPerCell);
      make_tables(problem_.frame, GuillotineTable::kMostCells);
    }
    if (!open() || !evaluate(std::move(first))) return;
    double smoothing = kSmoothing;
    bool converged = false;
    // Layouts get half as much work as prices do, and all of it once those have settled.
    for (Work credit = problem_.goal == Goal::Value ? budget_.spent() / 4 : 0; open();) {
      const Work start = budget_.spent();
      lp_.add_nests_of(best_);
      if (!lp_.solve(budget_)) return;
      if (credit > 0 || converged) {
        problem_.goal == Goal::Value ? fill_nests() : round();
        credit -= budget_.spent() - start;
        continue;
      }
      const std::optional<int> added = evaluate(towards_program(centre_->values, smoothing));
      if (!added) return;
      converged = *added == 0 && smoothing == 0;
      smoothing = *added > 0 ? kSmoothing : std::max(0.0, smoothing - kSmoothing / 2);
      credit += (budget_.spent() - start) / 2;
    }
  }

  void run_in_windows() {
    if (make_tables(problem_.frame, GuillotineTable::kMostCells) <= kLargeTable) return;
    std::vector<Count> values = area_prices();
    price_in_windows(values, kUnlimited);
  }

 private:
  bool open() { return !best_.solved() && budget_.spend(kMicro); }

  /// Returns how many cells they have.
  Work make_tables(Size window, Work most_cells) {
    tables_.clear();
    Work cells = 0;
    for (const Stock& stock : problem_.media) {
      const Size part{std::min(stock.frame.width, window.width), std::min(stock.frame.height, window.height)};
      cells += tables_.emplace_back(problem_, size_of(tables_), part, most_cells, budget_).cells();
      if (!open()) break;
    }
    return cells;
  }

  /// The prices at which the table's bound is no worse than that of area.
  [[nodiscard]] std::vector<Count> area_prices() const {
    double density = problem_.goal == Goal::Value ? marginal_density(problem_) / lp_.unit() : INFINITY;
    for (int medium = 0; medium < size_of(problem_.media) && problem_.goal != Goal::Value; ++medium) {
      const Size frame = problem_.media[medium].frame;
      if (frame.width > 0 && frame.height > 0)
        density = std::min(density, lp_.cost_at(medium, frame.height) / static_cast<double>(frame.area()));
    }
    std::vector<Count> values;
    for (const Kind& kind : problem_.kinds) {
      const double share = density * static_cast<double>(kind.ways.least_area());
      values.push_back(lp_.whole(
          problem_.goal == Goal::Value ? std::min(share, static_cast<double>(kind.value) / lp_.unit()) : share));
    }
    return values;
  }

  [[nodiscard]] std::vector<Count> towards_program(std::vector<Count> values, double kept) const {
    for (int kind = 0; kind < size_of(values); ++kind) {
      const Count target = lp_.whole(lp_.price(kind));
      values[kind] = target + static_cast<Count>(kept * static_cast<double>(values[kind] - target));
    }
    return values;
  }

  /// The beam prices alone, guided by tables that are little larger than the items. That proves nothing, but
  /// leaves good prices in `values`.
  void price_in_windows(std::vector<Count>& values, Work work) {
    Size window;
    for (const Kind& kind : problem_.kinds) {
      for (const Size size : kind.ways)
        window = {std::max(window.width, size.width * 13 / 10), std::max(window.height, size.height * 13 / 10)};
    }
    make_tables(window, kLargeTable);
    if (!open()) return;
    const std::vector<Count> all = problem_.counts();
    const Work end = budget_.spent() + work;
    while (open() && budget_.spent() < end) {
      if (!std::ranges::all_of(tables_, [&](GuillotineTable& table) { return table.solve(values, budget_); })) return;
      lp_.add_nests_of(best_);
      for (int beams = 0; beams < kBeamsForEachWindow && open() && lp_.solve(budget_); ++beams) price_by_beam(all);
      if (!lp_.solve(budget_)) return;
      values = towards_program(std::move(values), 0.5);
      round();
    }
  }

  /// Proves what the prices can, and returns how many nests that improve the program have joined it. Nothing if it gave
  /// up.
  std::optional<int> evaluate(std::vector<Count> values) {
    Prices prices{lp_.scale(), std::move(values)};
    int added = 0;
    for (int medium = 0; medium < size_of(tables_); ++medium) {
      GuillotineTable& table = tables_[medium];
      if (!table.solve(prices.values, budget_)) return std::nullopt;
      // Any nest can be pushed down until it reaches one of these heights, and is no dearer for it.
      std::tuple<Count, Count, Length> richest{std::numeric_limits<Count>::min(), 0, 0};
      for (const auto& [height, value] : table.values_by_height())
        richest = std::max(richest, {value - prices.scale.nest(problem_.media[medium], height), value, height});
      const auto [gain, value, height] = richest;
      prices.surplus.push_back(gain);
      if (!table.exact()) continue;
      for (const Nest& nest : table.nests_within(height, value - value / 50, budget_)) {
        NestColumn column{{nest.contents(), medium}, {height}};
        if (obeys(problem_, nest)) column = NestColumn::of(nest);
        const bool gains = !centre_ || lp_.would_improve(column);
        added += lp_.add(std::move(column)) && gains ? 1 : 0;
      }
    }
    in_tables_ = prices.values;
    if (centre_ && prices.merit(theory_) <= centre_->merit(theory_)) return added;
    prices.raise_bound(theory_, best_);
    centre_ = std::move(prices);
    return added;
  }

  /// The beam's nest, if it keeps the limit on stages and the materials apart.
  std::optional<Nest> beam(int medium, const BeamTerms& terms) {
    Nest nest = search_beam(tables_[medium], problem_, medium, terms, budget_);
    return !nest.placements.empty() && obeys(problem_, nest) ? std::optional(std::move(nest)) : std::nullopt;
  }

  /// The tables count a scarce copy for less than it is worth, so each try steers by some mixture of the two.
  void fill_nests() {
    width_ = std::min(width_ * kWidening, kWidestForFill);
    BeamTerms terms{.left = problem_.counts(), .width = static_cast<int>(width_)};
    const double greed = random_.unit();
    for (int kind = 0; kind < size_of(problem_.kinds); ++kind) {
      terms.values.push_back(static_cast<double>(problem_.kinds[kind].value) / lp_.unit() * CostScale::kUnit);
      terms.steering.push_back(std::lerp(static_cast<double>(in_tables_[kind]), terms.values.back(), greed));
    }
    Layout layout;
    for (int medium = 0; medium < size_of(tables_); ++medium) {
      for (Count stock = problem_.media[medium].count; stock > 0 && nest_count(layout) < problem_.nests;) {
        const std::optional<Nest> nest = beam(medium, terms);
        if (!nest) break;
        lp_.add(NestColumn::of(*nest));
        stock -= append_repeated(layout, *nest, terms.left, std::min(stock, problem_.nests - nest_count(layout)));
      }
    }
    best_.offer(std::move(layout), "guillotine LP");
  }

  bool price_by_beam(std::span<const Count> left) {
    BeamTerms terms{.left = {left.begin(), left.end()}, .width = static_cast<int>(width_)};
    for (int kind = 0; kind < size_of(left); ++kind)
      terms.values.push_back(static_cast<double>(lp_.whole(lp_.price(kind))));
    terms.steering = terms.values;
    bool added = false;
    for (int medium = 0; medium < size_of(tables_); ++medium) {
      const std::optional<Nest> nest = beam(medium, terms);
      added = (nest && lp_.would_improve(NestColumn::of(*nest)) && lp_.add(NestColumn::of(*nest))) || added;
    }
    return added;
  }

  void round() {
    width_ = std::min(width_ * kWidening, kWidestForPricing);
    const auto price_rest = [&](std::span<const Count> left) { return price_by_beam(left); };
    const double last_nests = 1 + 3 * random_.unit();
    if (auto layout = lp_.round(last_nests, static_cast<Work>(width_) * kMilli / 2, random_, budget_, price_rest))
      theory_.offer(std::move(*layout), {.name = "guillotine LP"}, best_);
  }

  Incumbent& best_;
  Budget& budget_;
  Random random_;
  NestTheory theory_;
  const Problem& problem_;
  NestLp lp_;
  std::vector<GuillotineTable> tables_;
  std::optional<Prices> centre_;  // the prices with the best bound so far
  std::vector<Count> in_tables_;  // those that the tables were last solved for
  double width_ = kFirstWidth;
};

}  // namespace

bool suits_guillotine_table(const Problem& problem) {
  const auto coarse = [&](const Kind& kind) {
    return problem.frame.area() / kind.ways.least_area() <= kMostInATabledNest;
  };
  const bool several = problem.goal != Goal::Material || problem.area() > problem.frame.area();
  return problem.stages > 0 && several && suits_prices(problem) && size_of(problem.kinds) <= kMostTabledKinds &&
         size_of(problem.media) <= kMostTabledMedia && problem.copies() >= 3 * Count{size_of(problem.kinds)} &&
         std::ranges::all_of(problem.kinds, coarse);
}

void search_guillotine_table(Incumbent& best, Budget& budget, std::uint64_t seed) {
  TablePricing(best, budget, seed).run();
}

void search_guillotine_beams(Incumbent& best, Budget& budget, std::uint64_t seed) {
  TablePricing(best, budget, seed).run_in_windows();
}

}  // namespace snug
