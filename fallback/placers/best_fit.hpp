#pragma once

#include <utility>
#include <variant>

#include "fallback/placers/skyline.hpp"
#include "fallback/placers/tree_index.hpp"
#include "instances/model/layout.hpp"
#include "instances/runtime/budget.hpp"

namespace snug {

/// The ways of packing that one order of the items can stand for.
struct Style {
  bool match_widths = true;    // an item as wide as the gap goes first
  bool match_heights = true;   // then one that is level with a neighbour
  bool avoid_slivers = true;   // then one that leaves room for another
  bool at_taller_wall = true;  // otherwise always on the left
  bool overflow = false;       // items may stick out of the top, and only the waste below it counts
};

enum class SortKey { Height, Width, Area, Perimeter, LongSide, Density };
constexpr int kSortKeys = 6;

/// Best-fit skyline placement (after Wei et al. 2011, 2017): the lowest gap gets the item that suits it best, and
/// among those the first in an order. The order lists slots, one for each way of each lot of equal items.
class BestFit {
 public:
  struct Slot {
    int lot;
    Size size;
  };

  /// If `transposed`, nests grow from the left instead of the bottom. The problem must have items.
  explicit BestFit(const Problem& problem, bool transposed = false);

  [[nodiscard]] const std::vector<Slot>& slots() const { return slots_; }
  /// The slots in falling order. Of a lot's two ways, the flatter one comes first.
  [[nodiscard]] std::vector<int> sorted(SortKey key) const;

  /// Brings back all items. The order must stand until the next call.
  void begin(std::span<const int> order);
  /// Fills a nest from the items that are left, and returns the area wasted. Stops once that passes `most_waste`, or
  /// at `most` items.
  double fill(Size frame, Style style, std::vector<Placement>& nest, double most_waste = 1e300,
              Count most = kMostPlacements);
  /// Takes the items of the last nest again, as often as they last and at most `most` times. Returns how often.
  Count repeat(Count most);

  [[nodiscard]] bool all_placed() const { return lots_left_ == 0; }
  [[nodiscard]] bool is_left(int slot) const { return left_[slots_[slot].lot] > 0; }
  /// Of the items that are left: their area, or their value if that is the goal.
  [[nodiscard]] double worth_left() const { return worth_left_; }
  /// What has been done since the last call.
  Work take_work() { return std::exchange(work_, 0); }

 private:
  struct Lot {
    int kind;
    Count count;
    double worth;
    int first_slot, end_slot;
  };
  struct Choice {
    int place;
    bool at_left;
  };

  std::variant<BitIndex, TreeIndex> deal_slots(const Problem& problem);
  template <class Index>
  static Choice choose(Index& index, const Skyline::Gap& gap, Length room, Style style);
  template <class Index>
  double fill_with(Index& index, Size frame, Style style, std::vector<Placement>& nest, double most_waste, Count most);
  template <class Index>
  void take(Index& index, int lot, Count copies);

  bool transposed_;
  std::vector<Lot> lots_;
  std::vector<Slot> slots_;
  std::variant<BitIndex, TreeIndex> index_;
  std::span<const int> order_;
  std::vector<int> place_of_slot_, lots_in_nest_;
  std::vector<Count> left_;
  int lots_left_ = 0;
  double worth_left_ = 0;
  Skyline skyline_;
  Work work_ = 0;
};

}  // namespace snug
