#pragma once

#include "fallback/shapes/board.hpp"
#include "instances/random.hpp"

namespace snug {

/// Drives the overlap out of a board: it moves one overlapping part after another to the cheapest place that it finds,
/// and between sweeps makes the overlaps that persist dearer.
class Separator {
 public:
  Separator(Board& board, Random& random) : board_(board), random_(random) {}

  /// It gives up after `strikes` runs of `patience` sweeps without much gain, and leaves the board at its least
  /// overlap, which it returns.
  double separate(int strikes, int patience, Budget& budget);

  /// A random place for a pose; nothing if it is too long for the nest that was drawn.
  std::optional<Spot> anywhere(int pose, const std::vector<Length>& lengths);
  /// The spot in whole numbers, and within its nest if that is long enough.
  [[nodiscard]] Spot confined(Spot spot, const std::vector<Length>& lengths) const;

 private:
  struct Trial {
    Spot spot;
    double cost;
  };

  void relocate(int part);
  Trial descend(int part, Spot spot);
  [[nodiscard]] Spot slid(const Spot& from, const Board::Contact& contact) const;

  Board& board_;
  Random& random_;
  std::vector<int> order_;
};

}  // namespace snug
