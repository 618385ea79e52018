#pragma once

#include <map>

#include "hybrid/bounds/scales.hpp"

namespace snug {

/// A scale across a strip and one along it. Under the two, its items have at most the area of the strip.
struct ScalePair {
  int across = 0, along = 0;

  auto operator<=>(const ScalePair&) const = default;
};

/// Conservative scales for strips of every height, and for any number of copies of some shapes that do not turn.
/// Each capacity comes from an exact knapsack, so a scale is valid whatever its lengths are. The first pair is the
/// true one.
class StripScales {
 public:
  /// `frame` is the highest strip, and small enough for a knapsack. Each shape fits it.
  StripScales(std::vector<Size> shapes, Size frame, Budget& budget);

  [[nodiscard]] const std::vector<Size>& shapes() const { return shapes_; }
  [[nodiscard]] Size frame() const { return frame_; }
  /// The sums of the shapes' heights, in rising order. A strip whose items were pushed down ends at one of them.
  [[nodiscard]] std::vector<Length> heights() const;

  [[nodiscard]] Wide area(ScalePair pair, int shape) const;
  [[nodiscard]] Wide capacity(ScalePair pair, Length height) const;

  /// A known pair under which so many copies of each shape overfill the strip, if a quick search finds one.
  std::optional<ScalePair> overfilled(std::span<const double> copies, Length height, Budget& budget) const;
  /// Looks for such a pair by linear programs, and keeps it for `overfilled`. Says whether it found one.
  bool learn(std::span<const double> copies, Length height, Budget& budget);

 private:
  /// The scales of one axis. The tables hold each scale's entry in turn, so that all are scored in one loop.
  struct Family {
    std::vector<std::vector<double>> lengths;     // for each shape; whole numbers below 2^20
    std::vector<std::vector<double>> capacities;  // for each room; whole numbers too
  };
  struct Filling {
    double share = 0;
    ScalePair pair;
  };

  [[nodiscard]] const Family& family(Axis axis) const { return axis == Axis::X ? across_ : along_; }
  int add(Axis axis, const Scale& scale, Budget& budget);
  [[nodiscard]] Scale scale(Axis axis, int index, Length height) const;
  [[nodiscard]] Problem as_problem(std::span<const double> copies, Length height) const;
  Filling with_best(Axis axis, ScalePair pair, std::span<const double> copies, Length height, Budget& budget) const;
  Filling fullest(std::span<const double> copies, Length height, Budget& budget) const;

  std::vector<Size> shapes_;
  Size frame_;
  Family across_, along_;
  std::map<std::pair<Axis, std::vector<Count>>, int> known_;
  std::map<Length, std::vector<ScalePair>> learnt_;  // by the height that they were made for
};

}  // namespace snug
