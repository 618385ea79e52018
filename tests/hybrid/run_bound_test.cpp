#include "hybrid/runs/run_bound.hpp"

#include <gmock/gmock.h>

#include <numeric>
#include <set>

#include "hybrid/runs/pricing.hpp"
#include "hybrid/runs/strip_relaxation.hpp"
#include "support/jobs.hpp"

namespace snug {
namespace {

using Counts = std::vector<Count>;

/// Every set of counts that fits a small frame, by trying each item and nothing in each free cell.
class AllStrips {
 public:
  AllStrips(const Problem& problem, Size frame) : problem_(problem), frame_(frame) {
    fill(0, 0, Counts(problem.kinds.size()));
  }

  std::set<Counts> found;

 private:
  void fill(int cell, std::uint64_t taken, const Counts& counts) {
    while ((taken >> cell) % 2 == 1) ++cell;
    if (cell == frame_.area()) found.insert(counts);
    if (cell == frame_.area() || !seen_.emplace(cell, taken >> cell, counts).second) return;
    fill(cell + 1, taken, counts);
    for (int kind = 0; kind < size_of(counts); ++kind) {
      for (const Size way : problem_.kinds[kind].ways) {
        if (cell % frame_.width + way.width > frame_.width || cell / frame_.width + way.height > frame_.height)
          continue;
        std::uint64_t cells = 0;
        for (Length row = 0; row < way.height; ++row) cells |= ((1ULL << way.width) - 1) << (cell + row * frame_.width);
        Counts more = counts;
        ++more[kind];
        if ((cells & taken) == 0) fill(cell + 1, taken | cells, more);
      }
    }
  }

  const Problem& problem_;
  Size frame_;
  std::set<std::tuple<int, std::uint64_t, Counts>> seen_;
};

/// The least cost, by a dynamic program over the copies that are left and the length of the open nest.
Cost cheapest_run(const Problem& problem) {
  std::vector<std::set<Counts>> strips(1);
  for (Length height = 1; height <= problem.strip_height; ++height)
    strips.push_back(AllStrips(problem, {problem.frame.width, height}).found);
  std::map<std::pair<Counts, Length>, Cost> known;
  const std::function<Cost(const Counts&, Length)> cost = [&](const Counts& left, Length used) -> Cost {
    if (std::ranges::max(left) == 0) return 0;
    if (const auto old = known.find({left, used}); old != known.end()) return old->second;
    Cost least = used > 0 ? cost(left, 0) : kImpossible;
    for (Length height = 1; height <= std::min(problem.strip_height, problem.frame.height - used); ++height) {
      for (Counts rest : strips[height]) {
        std::ranges::transform(left, rest, rest.begin(), [](Count a, Count b) { return std::max<Count>(0, a - b); });
        if (rest != left)
          least = std::min(
              least, (used == 0 ? problem.per_nest : 0) + problem.per_length * height + cost(rest, used + height));
      }
    }
    return known[{left, used}] = least;
  };
  return cost(problem.counts(), 0);
}

Problem tiny_run(Random& random) {
  Problem problem{{Goal::Material, {random.between(5, 7), random.between(6, 12)}}};
  problem.strip_height = random.between(5, 6);
  problem.per_length = random.below(2);
  problem.per_nest = problem.per_length > 0 ? random.below(3) : 1;
  for (int kinds = random.between(1, 2); kinds > 0; --kinds) {
    const Size size{random.between(2, 5), random.between(2, 5)};
    problem.kinds.push_back(
        {random.chance(0.7) ? Ways{size, {size.height, size.width}} : Ways{size}, random.between(1, 14)});
  }
  return problem;
}

Cost run_bound_of(const Problem& problem) {
  Incumbent best(problem);
  Budget budget(150 * kMilli);
  raise_run_bound(best, budget, [](std::span<const Wish> /*wishes*/) {});
  return best.bound();
}

TEST(RunBound, NeverExceedsBruteForceAndOftenMeetsIt) {
  int met = 0;
  for (const int seed : seeds(100)) {
    Random random(seed);
    const Problem problem = tiny_run(random);
    const Cost bound = run_bound_of(problem);
    const Cost cheapest = cheapest_run(problem);
    EXPECT_TRUE(bound <= cheapest) << seed;
    met += bound == cheapest ? 1 : 0;
  }
  EXPECT_GE(met, seed_count(100) / 3);
}

/// Cuts a rectangle into pieces. Some cuts are pinwheels, which no edge-to-edge cut takes apart.
void cut_up(Random& random, Size size, int depth, std::vector<Size>& pieces) {
  if (depth == 0 || size.width < 12 || size.height < 12) return pieces.push_back(size);
  const auto part_of = [&](Length whole) { return whole / 4 + whole * random.below(100) / 500; };
  const Size low{part_of(size.width), part_of(size.height)};
  const Size high{size.width - part_of(size.width), size.height - part_of(size.height)};
  std::vector<Size> parts{{low.width, size.height}, {size.width - low.width, size.height}};
  if (depth == 1 && random.chance(0.5)) {
    parts = {{high.width, low.height},
             {size.width - high.width, high.height},
             {size.width - low.width, size.height - high.height},
             {low.width, size.height - low.height},
             {high.width - low.width, high.height - low.height}};
  }
  for (const Size part : parts) cut_up(random, part, depth - 1, pieces);
}

// Every third run has lengths that must be rounded, and every fourth a nest that is too long for a knapsack.
TEST(RunBound, NeverExcludesAPlantedRun) {
  int near = 0;
  for (const int seed : seeds(16)) {
    Random random(seed);
    const int scale = seed % 3 == 0 ? 1009 : 1;
    const Size strip{Length{scale} * random.between(40, 90), Length{scale} * random.between(30, 60)};
    const Count in_nest = seed % 4 == 0 ? 1000 : random.between(1, 3);
    const Count nests = random.between(1, 5000);
    Problem problem{{Goal::Material, {strip.width, strip.height * in_nest}}};
    problem.strip_height = strip.height;
    problem.per_length = seed % 2 == 0 ? 1 : 0;
    std::vector<Size> pieces;
    cut_up(random, strip, random.between(1, 2), pieces);
    for (const Size piece : pieces)
      problem.kinds.push_back({Ways{piece, {piece.height, piece.width}}.within(strip), in_nest * nests});
    const Cost planted = problem.nest_cost(problem.frame.height) * nests;
    const Cost bound = run_bound_of(problem);
    EXPECT_TRUE(bound <= planted) << seed;
    near += bound * 100 >= planted * 97 ? 1 : 0;
  }
  EXPECT_GE(near, seed_count(16) * 3 / 4);
}

TEST(RunBound, NoStripIsWorthMoreThanItsRange) {
  int refuted = 0;
  for (const int seed : seeds(40)) {
    Random random(seed);
    Problem problem{{Goal::Material, {random.between(7, 8), 7}}};
    std::vector<Size> shapes;
    std::vector<Count> prices;
    while (shapes.size() < 3) {
      problem.kinds.push_back({{shapes.emplace_back(Size{random.between(2, 5), random.between(3, 5)})}});
      prices.push_back(static_cast<Count>(shapes.back().area()) * random.between(900'000, 1'000'000));
    }
    Budget budget;
    StripRelaxation relaxation(shapes, problem.frame, budget);
    relaxation.count_whole(100);
    Count bound = 0;
    for (std::vector open{relaxation.all(prices, budget)}; !open.empty();) {
      const StripRange range = open.back();
      open.pop_back();
      if (range.worth <= bound) continue;
      if (!range.settled) {
        std::ranges::move(relaxation.split(range, budget), std::back_inserter(open));
      } else if (const StripLoad load{relaxation.height(range.highest), range.copies};
                 !relaxation.excludes(load, budget) && relaxation.refute(load, budget)) {
        ++refuted;
        bound = 0;
        open = {relaxation.all(prices, budget)};
      } else {
        bound = range.worth;
      }
    }
    Count dearest = 0;
    for (const Counts& counts : AllStrips(problem, problem.frame).found)
      dearest = std::max(dearest, std::inner_product(counts.begin(), counts.end(), prices.begin(), Count{0}));
    EXPECT_GE(bound, dearest) << seed;
    EXPECT_LE(bound, dearest + dearest / 100) << seed;
  }
  EXPECT_GE(refuted, seed_count(40) / 40);
}

TEST(StripPricing, CutsAreValidAndNeverWorseThanStacks) {
  for (const int seed : seeds(40)) {
    Random random(seed);
    Problem problem{{Goal::Material, {random.between(30, 90), 40}}};
    std::vector<double> prices;
    for (int kind = 0; kind < 4; ++kind) {
      const Size size{random.between(3, 25), random.between(3, 25)};
      problem.kinds.push_back({{size, {size.height, size.width}}});
      prices.push_back(static_cast<double>(size.area()) * (1 + random.unit() / 5) * 1e-5);
    }
    const auto densest = [&](const Layout& strips) {
      double most = 0;
      for (const Nest& strip : strips) {
        double worth = 0;
        for (const Placement& placed : strip.placements) {
          worth += prices[placed.kind];
          EXPECT_TRUE(placed.right() <= problem.frame.width && placed.top() <= 40) << seed;
          EXPECT_EQ(
              std::ranges::count_if(strip.placements, [&](const Placement& other) { return other.overlaps(placed); }),
              1);
        }
        most = std::max(most, worth / static_cast<double>(strip.reach()));
      }
      return most;
    };
    Budget budget;
    EXPECT_GE(densest(strips_by_cuts(problem, 40, prices, budget)) * 1.0001,
              densest(strips_by_knapsack(problem, 40, prices, budget)))
        << seed;
  }
}

}  // namespace
}  // namespace snug
