#pragma once

#include "hybrid/bounds/small_lp.hpp"
#include "hybrid/bounds/strip_scales.hpp"

namespace snug {

/// What a strip might hold. Nobody has laid it out, and its small shapes may come in fractions.
struct StripLoad {
  Length height = 0;
  std::vector<double> copies;  // of each shape

  auto operator<=>(const StripLoad&) const = default;
};

/// All strips within a range of heights, and within a range of copies of each shape.
struct StripRange {
  int lowest = 0, highest = 0;  // indexes into the heights
  std::vector<int> least, most;
  Count worth = 0;               // proved: none of them is worth more
  std::vector<double> copies;    // the dearest load that the scales allow
  std::vector<ScalePair> tight;  // those that held it back
  bool settled = false;          // nothing is known against that load
};

/// Upper bounds on what a strip is worth, whatever its layout: a branch and bound over heights and copies, under
/// conservative scales and sets of items that are known not to fit.
class StripRelaxation {
 public:
  /// No price is above this, and no strip has room for more copies than `kMostInStrip`, so that no sum overflows.
  static constexpr Count kDearest = Count{1} << 30;
  static constexpr int kMostInStrip = 1 << 13;

  StripRelaxation(std::vector<Size> shapes, Size frame, Budget& budget);

  [[nodiscard]] Length height(int index) const { return heights_[index]; }
  /// From now on a shape comes in whole copies if the highest strip has the area of at most so many.
  void count_whole(int most_in_strip) { whole_up_to_ = most_in_strip; }

  /// The range of all strips, at a price for each shape. The prices hold until the next call.
  StripRange all(std::vector<Count> prices, Budget& budget);
  /// Ranges that hold every strip of one that is not settled.
  std::vector<StripRange> split(const StripRange& range, Budget& budget) const;

  /// Whether what is known already excludes the load.
  bool excludes(const StripLoad& load, Budget& budget) const;
  /// Tries to exclude it by new scales, and then by an exact search. Says whether it did.
  bool refute(const StripLoad& load, Budget& budget);

 private:
  /// No strip of at most this height holds these copies.
  struct Refusal {
    Length height;
    std::vector<Batch> copies;
  };

  [[nodiscard]] bool whole(int shape) const;
  [[nodiscard]] int largest_fraction(std::span<const double> copies) const;
  [[nodiscard]] const Refusal* refusal_of(std::span<const double> copies, Length height) const;
  [[nodiscard]] Wide room_left(const StripRange& range, ScalePair pair) const;
  [[nodiscard]] Count proved_worth(const StripRange& range, std::span<const double> multipliers) const;
  [[nodiscard]] SmallLp program_of(const StripRange& range) const;
  bool appraise(StripRange& range, Budget& budget) const;
  bool cannot_fit(std::span<const Batch> copies, Length height, Budget& budget);
  Refusal widened(Refusal refusal, Budget& budget);

  StripScales scales_;
  std::vector<Length> heights_;
  std::vector<Count> prices_;
  std::vector<Refusal> refusals_;
  std::map<std::pair<std::vector<Batch>, Length>, bool> searched_;
  int whole_up_to_ = 0;
};

}  // namespace snug
