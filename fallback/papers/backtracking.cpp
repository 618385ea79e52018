#include <algorithm>

#include "fallback/papers/decoding.hpp"
#include "fallback/papers/methods.hpp"
#include "fallback/placers/test_points.hpp"
#include "fallback/search/greedy.hpp"

namespace snug {
namespace {

/// Tries every item at every test point, for one nest.
class Backtracking {
 public:
  Backtracking(const Problem& problem, const Settings& settings)
      : problem_(problem), point_count_(settings.whole("test_points")) {
    for (const Piece& piece : pieces_in_order(problem, settings.on("sort") ? "area" : "given")) {
      const auto group = settings.on("group") ? std::ranges::find(groups_, piece.kind, &Batch::kind) : groups_.end();
      ++(group == groups_.end() ? groups_.emplace_back(Batch{piece.kind, 0}) : *group).count;
    }
  }

  void shuffle(Random& random) { random.shuffle(groups_); }
  [[nodiscard]] const Nest& best() const { return best_; }

  void search(Budget& budget) {
    // The lowest point first, or an endless roll would be one column.
    std::vector<Point> points = nest_.placements.empty() ? std::vector<Point>(1) : std::vector<Point>();
    for (const Placement& placed : nest_.placements) {
      std::copy_n(test_points(placed).begin(), point_count_, std::back_inserter(points));
    }
    std::ranges::sort(points, {}, [](Point point) { return std::pair{point.y, point.x}; });
    points.erase(std::unique(points.begin(), points.end()), points.end());
    budget.spend(100 + Work{25} * size_of(points));
    for (const Point point : points) {
      if (!is_free({0, point.x, point.y, 1, 1}, problem_.frame, nest_.placements)) continue;
      for (Batch& group : groups_) {
        if (group.count > 0 && !try_at(point, group, budget)) return;
      }
    }
  }

 private:
  /// Says whether to go on.
  bool try_at(Point point, Batch& group, Budget& budget) {
    for (const Size size : problem_.kinds[group.kind].ways) {
      // The first descent always runs to its end, so that there is a full nest to return.
      if (!budget.spend(10 + size_of(nest_.placements)) && descended_) return false;
      const Placement placed{group.kind, point.x, point.y, size.width, size.height};
      if (!is_free(placed, problem_.frame, nest_.placements)) continue;
      nest_.placements.push_back(placed);
      --group.count;
      if (const double merit = nest_merit(problem_, nest_); merit > best_merit_) {
        best_merit_ = merit;
        best_ = nest_;
      }
      search(budget);
      descended_ = true;
      ++group.count;
      nest_.placements.pop_back();
    }
    return true;
  }

  const Problem& problem_;
  int point_count_;
  std::vector<Batch> groups_;
  Nest nest_, best_;
  double best_merit_ = -1;
  bool descended_ = false;
};

void run(const Setup& setup, Incumbent& best, Budget& budget) {
  Random random(setup.seed);
  pack_nest_by_nest(best, budget, setup.name, [&](const Problem& rest, Budget& share) {
    Backtracking search(rest, setup.settings);
    for (int runs = setup.settings.whole("shuffles") + 1; runs > 0; --runs) {
      share.within(share.share(1.0 / runs), [&](Budget& part) { search.search(part); });
      search.shuffle(random);
    }
    return search.best();
  });
}

}  // namespace

Method backtracking_method() {
  return {
      "backtracking",
      "Every item at every test point, one nest at a time (Stoykov, chapter 6)",
      free_layout_commands(),
      {whole_parameter("test_points", 3, 2, 3, "corners of a placed item that the next may use"),
       switch_parameter("sort", true, "try large items first"), switch_parameter("group", true, "try equal items once"),
       whole_parameter("shuffles", 0, 0, 10'000, "further runs in a random order, which share the budget")},
      run,
      1000};
}

}  // namespace snug
