#pragma once

#include "hybrid/columns/knapsack.hpp"
#include "hybrid/runs/strip_relaxation.hpp"

namespace snug {

/// A print run in lengths that suit a knapsack. All are rounded down, so every layout stays one and costs no more.
struct CoarseRun {
  std::vector<Size> shapes;
  std::vector<int> kinds;  // of each shape
  std::vector<Size> ways;  // each shape's true size
  Size grain, strip;
  Length nest = 0;
  Cost per_nest, per_length;

  explicit CoarseRun(const Problem& problem);

  /// Whether some shape is too small beside a strip for the relaxation.
  [[nodiscard]] bool has_dust() const;
  [[nodiscard]] Cost cost(Length height) const { return per_nest + per_length * height; }
  /// In whole prices, of which a full nest costs the dearest.
  [[nodiscard]] double price(Cost amount) const {
    return static_cast<double>(amount) / static_cast<double>(cost(nest)) * StripRelaxation::kDearest;
  }
};

/// A strip's height and worth, and the caller's index for it.
struct Layer {
  Length height = 0;
  Count worth = 0;
  int index = 0;
};

/// The dearest nest of each length that can be stacked from any number of some layers.
class DearestNests {
 public:
  DearestNests(const CoarseRun& run, std::span<const Layer> layers, Budget& budget);

  /// The layers that are worth more than any lower one.
  [[nodiscard]] const std::vector<Layer>& layers() const { return layers_; }
  [[nodiscard]] Count worth(Length length) const { return knapsack_.best(length); }
  /// The most that a nest is worth for its cost, and that nest's length.
  [[nodiscard]] double yield() const { return yield_; }
  [[nodiscard]] Length length() const { return length_; }

  /// How often the dearest nest of this length holds each layer, by the caller's index.
  [[nodiscard]] std::vector<Batch> stack(Length length) const;
  /// For each room, the most that layers in it gain above `yield` times the cost of their length, and that length.
  [[nodiscard]] std::vector<std::pair<double, Length>> gains(double yield) const;

 private:
  std::vector<Good> useful(std::span<const Layer> layers);

  const CoarseRun& run_;
  std::vector<Layer> layers_;
  Knapsack knapsack_;
  double yield_ = 0;
  Length length_ = 0;
};

}  // namespace snug
