#pragma once

#include "instances/model/constraints.hpp"
#include "instances/runtime/budget.hpp"

namespace snug {

/// The most that edge-to-edge cuts can get out of each rectangle within a medium, if every kind is there in any number
/// and there is no limit on stages (Gilmore and Gomory 1966). So no true nest is worth more.
class GuillotineTable {
 public:
  static constexpr Work kMostCells = 8'500'000;

  /// If it would have more than `most_cells`, all lengths are rounded down. It then still limits the value, but gives
  /// no nests. A `window` that is smaller than the medium makes a table that limits nothing, and only guides.
  GuillotineTable(const Problem& problem, int medium, Size window, Work most_cells, Budget& budget);

  [[nodiscard]] Work cells() const { return Work{size_of(x_.points)} * size_of(y_.points); }

  [[nodiscard]] bool exact() const { return grain_ == 1; }
  /// False if the budget ends first; the table is then of no use.
  bool solve(std::span<const Count> values, Budget& budget);

  /// The heights at which the most that a nest is worth may rise, with that value. The first is 0.
  [[nodiscard]] std::vector<std::pair<Length, Count>> values_by_height() const;
  /// Only if it is exact. The nest may hold more copies than there are.
  [[nodiscard]] Nest best_nest(Length height, Budget& budget) const;
  /// That, and for each kind the best with a copy of it in a corner, if that is worth more than `least_value`.
  [[nodiscard]] std::vector<Nest> nests_within(Length height, Count least_value, Budget& budget) const;

  /// About the most that a room is worth. Beyond the window, value grows as area does.
  [[nodiscard]] double worth(Size room) const {
    if (!exact()) room = {room.width / grain_, room.height / grain_};
    const Size part{std::min(room.width, frame_.width), std::min(room.height, frame_.height)};
    const double value = static_cast<double>(at(part)) * static_cast<double>(step_);
    if (part == room || value == 0) return value;
    return value * static_cast<double>(room.width * room.height) / static_cast<double>(part.width * part.height);
  }

 private:
  /// The sums of the items' lengths along one axis.
  struct Sums {
    std::vector<int> points;
    std::vector<int> below;  // for each length, the last point that is not above it
  };
  struct Piece {
    int kind;
    Size size;
    float value = 0;
  };

  [[nodiscard]] Sums sums_along(Axis axis) const;
  [[nodiscard]] float at(Size room) const {
    return cells_[static_cast<std::size_t>(y_.below[room.height]) * x_.points.size() + x_.below[room.width]];
  }
  bool combine(Axis axis, std::uint8_t pass, Budget& budget);
  [[nodiscard]] Length best_cut(Size room, Axis axis) const;
  void cut_up(Point corner, Size room, Nest& nest, Budget& budget) const;

  int medium_;
  Length grain_ = 1;
  Size frame_;
  std::vector<Piece> pieces_;
  Sums x_, y_;
  Count step_ = 1;  // what 1 in a cell stands for
  /// Whole numbers below 2^24, which floats add exactly, and four at a time.
  std::vector<float> cells_;
  std::vector<std::uint8_t> raised_;  // the pass that last raised each cell
};

}  // namespace snug
