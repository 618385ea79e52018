#pragma once

#include "fallback/placers/bit_index.hpp"

namespace snug {

/// BitIndex for long orders: each question takes O(log n). So does `fitting` while the order is by height or width.
class TreeIndex {
 public:
  explicit TreeIndex(std::span<const Size> sizes);

  Count reset(std::span<const int> order);
  void remove(int slot, int place);

  [[nodiscard]] int same_size(Size size) const { return by_width_.first(size, size); }
  [[nodiscard]] int same_width(Size room) const { return by_width_.first({room.width, 0}, room); }
  [[nodiscard]] int same_height(Size room) const { return by_height_.first({room.height, 0}, room.turned()); }
  [[nodiscard]] int fitting(Size room) const { return within(least_of(room), 1); }
  [[nodiscard]] Length least_width() const { return least_[1].width; }
  [[nodiscard]] Count step_work() const { return Count{70} * std::bit_width(static_cast<unsigned>(leaves_)); }

 private:
  /// The sizes in rising order, under a tree of the earliest place.
  struct Sorted {
    Sorted(std::span<const Size> sizes, bool turned);
    void reset(std::span<const int> order);
    void remove(int slot);
    [[nodiscard]] int first(Size from, Size to) const;

    std::vector<Size> keys;
    std::vector<int> leaf_of_slot, earliest;
  };

  struct Least {
    Length width = std::numeric_limits<Length>::max(), height = std::numeric_limits<Length>::max();
    double area = std::numeric_limits<double>::max();
  };

  static Least least_of(Size size) {
    return {size.width, size.height, static_cast<double>(size.width) * static_cast<double>(size.height)};
  }
  [[nodiscard]] int within(const Least& most, int node) const;
  void refresh(int node);

  std::vector<Size> sizes_;
  Sorted by_width_, by_height_;
  int leaves_;
  std::vector<Least> least_;  // a tree over the places
};

}  // namespace snug
