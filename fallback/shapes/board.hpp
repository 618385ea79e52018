#pragma once

#include "fallback/shapes/bodies.hpp"
#include "fallback/shapes/box_index.hpp"

namespace snug {

/// A pose at a position in whole numbers. The nests lie one above the other, and `y` runs through all of them.
struct Spot {
  int pose = 0, nest = 0;
  double x = 0, y = 0;
};

/// A layout whose parts may overlap, though none leaves its nest. It lists no pinned part.
struct LooseLayout {
  std::vector<Spot> spots;
  std::vector<Length> lengths;  // of each nest
};

/// A sketch being worked on: which parts overlap, by how much, and the weight that each such pair has earned.
class Board {
 public:
  /// An overlap with one neighbour, and the nearest way out of it.
  struct Contact {
    int other;
    double cost;
    double x, y, along_x, along_y;
  };
  struct Contacts {
    int count = 0;
    std::array<Contact, 12> list;
  };

  static constexpr double kNoLimit = 1e300;

  Board(const ShapeProblem& problem, std::size_t most_bytes);

  [[nodiscard]] const ShapeProblem& problem() const { return problem_; }
  [[nodiscard]] double size(int pose) const { return bodies_[pose].size; }
  [[nodiscard]] double floor(int nest) const { return nest * pitch_; }
  /// The nests are as long as their parts reach.
  [[nodiscard]] LooseLayout sketch_of(const Layout& layout) const;

  /// Starts on a sketch, with all weights at 1.
  void load(const LooseLayout& sketch);
  /// Goes back to earlier places of the same parts, and keeps the weights.
  void restore(const std::vector<Spot>& spots);
  [[nodiscard]] LooseLayout sketch() const { return {{spots_.begin(), spots_.begin() + parts_}, lengths_}; }
  /// Nothing unless a check in whole numbers finds the parts apart.
  std::optional<Layout> layout();

  [[nodiscard]] int parts() const { return parts_; }
  [[nodiscard]] const Spot& spot(int part) const { return spots_[part]; }
  [[nodiscard]] const std::vector<Length>& lengths() const { return lengths_; }
  [[nodiscard]] bool overlapping(int part) const { return !overlaps_[part].empty(); }
  [[nodiscard]] double total_overlap() const;

  /// The weighted overlap that `part` would have there. It stops counting at `limit`.
  double cost(int part, const Spot& spot, double limit);
  double cost(int part, const Spot& spot, Contacts& contacts);
  void move(int part, const Spot& spot);
  /// Pairs that overlap grow heavier, and the others lighter.
  void update_weights();

  /// The work done since the last call.
  Work take_work();

 private:
  struct Overlap {
    int other;
    double amount;
  };

  [[nodiscard]] BoxIndex::Bounds bounds(const Spot& spot) const;
  template <class Visit>
  bool visit_overlaps(int part, const Spot& spot, bool thrifty, const Visit& visit);
  void find_overlaps(int part, int below);
  float& weight(int a, int b) { return weights_[a * spots_.size() + b]; }

  const ShapeProblem& problem_;
  Bodies bodies_;
  std::vector<BoxIndex::Bounds> bounds_;  // of each body
  std::vector<double> stakes_;            // of each body: its factor in the cost of an overlap
  double pitch_;
  int parts_ = 0;
  std::vector<Spot> spots_;  // the parts, then what cannot move
  std::vector<Length> lengths_;
  BoxIndex index_;
  std::vector<std::vector<Overlap>> overlaps_;
  std::vector<float> weights_;
  std::vector<std::pair<int, int>> heavy_;
  Work work_ = 0;
  Work building_credit_;
};

}  // namespace snug
