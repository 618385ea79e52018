#include <algorithm>

#include "fallback/papers/decoding.hpp"
#include "fallback/papers/methods.hpp"
#include "fallback/search/greedy.hpp"

namespace snug {
namespace {

/// The upper deck: the staircase above and to the right of all that is placed, held as its concave corners.
class Deck {
 public:
  explicit Deck(Size frame) : frame_(frame) {}

  /// Tries the corners in turn from the one that the gene names.
  std::optional<Placement> place(const Piece& piece, int first_corner) {
    for (int i = 0; i < size(); ++i) {
      const Point corner = corners_[(first_corner + i) % size()];
      const Placement placed{piece.kind, corner.x, corner.y, piece.size.width, piece.size.height};
      if (placed.right() > frame_.width || placed.top() > frame_.height) continue;
      cover(placed.right(), placed.top());
      return placed;
    }
    return std::nullopt;
  }

  [[nodiscard]] int size() const { return size_of(corners_); }

 private:
  // Corners run right and down, so those under the new step are neighbours.
  void cover(Length right, Length top) {
    const auto begin = std::ranges::find_if(corners_, [&](Point corner) { return corner.y <= top; });
    const auto end = std::find_if(begin, corners_.end(), [&](Point corner) { return corner.x > right; });
    const Point above{begin->x, top};
    const Point beside{right, std::prev(end)->y};
    auto at = corners_.erase(begin, end);
    if (right < frame_.width) at = corners_.insert(at, beside);
    if (top < frame_.height) corners_.insert(at, above);
  }

  Size frame_;
  std::vector<Point> corners_{{0, 0}};  // by rising x and falling y
};

Nest evolve_nest(const Setup& setup, const Problem& problem, const Incumbent& best, Budget& budget, Random& random) {
  const std::vector<Piece> pieces = pieces_in_order(problem, "given");
  Evolution evolution = Evolution::from(setup.settings);
  evolution.selection = "roulette";
  evolution.elite = setup.settings.whole("elite");
  evolution.extinction_period = setup.settings.whole("extinction_period");
  evolution.extinction_share = setup.settings.real("extinction_share");
  evolution.founder = [&](int /*index*/) { return random_genome(size_of(pieces), random); };
  evolution.mutate = [&](Genome& genome) {
    swap_two_genes(genome, random);
    Gene& gene = genome[random.below(size_of(genome))];
    gene = {gene.piece, random.below(2), random.below(size_of(genome))};
  };
  Nest fittest;
  Wide highest = -1;
  evolution.fitness = [&](const Genome& genome) {
    Deck deck(problem.frame);
    Nest nest;
    const std::vector<Piece> sequence = expressed(problem, pieces, genome);
    for (int i = 0; i < size_of(genome) && deck.size() > 0; ++i) {
      budget.spend(10 + Work{5} * deck.size());
      if (const auto placed = deck.place(sequence[i], genome[i].corner)) nest.placements.push_back(*placed);
    }
    const Wide value = nest.value(problem);
    if (value > highest) {
      highest = value;
      fittest = std::move(nest);
    }
    return static_cast<double>(value + 1);
  };
  evolution.run(best, setup.name, budget, random);
  return fittest;
}

}  // namespace

Method deck_ga_method() {
  return {
      "deck-ga",
      "A genetic algorithm with upper-deck placement (Filep and Illyés)",
      {Command::Fill},
      evolution_parameters(250, 1000, {"pmx-cx", "pmx", "cx"}, 0.15, 0.05) +
          Parameters{whole_parameter("elite", 2, 0, 10'000, "the fittest that live on unchanged"),
                     whole_parameter("extinction_period", 250, 0, 1'000'000, "generations between mass extinctions"),
                     real_parameter("extinction_share", 0.25, 0, 1, "the share of the weakest that dies in one")},
      [](const Setup& setup, Incumbent& best, Budget& budget) {
        Random random(setup.seed);
        pack_nest_by_nest(best, budget, setup.name, [&](const Problem& rest, Budget& share) {
          return evolve_nest(setup, rest, best, share, random);
        });
      },
      kMostGenes};
}

}  // namespace snug
