#pragma once

#include <algorithm>
#include <bit>
#include <limits>
#include <span>
#include <vector>

#include "instances/model/sums.hpp"

namespace snug {

constexpr int kNoSlot = std::numeric_limits<int>::max();

/// Finds the first size in an order that suits a gap, with a bit for each place in the order. For short orders it is
/// several times as fast as TreeIndex, which has the same interface. Answers are places in the order, or kNoSlot.
class BitIndex {
 public:
  explicit BitIndex(std::span<const Size> sizes);

  /// Returns the work that it took.
  Count reset(std::span<const int> order);
  void remove(int /*slot*/, int place) { present_[place / 64] &= ~(std::uint64_t{1} << (place % 64)); }

  [[nodiscard]] int same_size(Size size) const { return first(widths_.equal(size.width), heights_.equal(size.height)); }
  [[nodiscard]] int same_width(Size room) const {
    return first(widths_.equal(room.width), heights_.up_to(room.height));
  }
  [[nodiscard]] int same_height(Size room) const {
    return first(widths_.up_to(room.width), heights_.equal(room.height));
  }
  [[nodiscard]] int fitting(Size room) const { return first(widths_.up_to(room.width), heights_.up_to(room.height)); }

  /// Some size must be left.
  Length least_width() {
    while (first(widths_.row(narrowest_), present_.data()) == kNoSlot) ++narrowest_;
    return widths_.lengths[narrowest_];
  }
  [[nodiscard]] Count step_work() const { return 125 + 5 * size_of(present_); }

 private:
  /// The distinct lengths along one axis, and for each the places that have it and those that have at most it.
  struct Classes {
    Classes(std::span<const Size> sizes, Axis axis);
    void reset(std::span<const int> order);

    /// 0 for a length below all.
    [[nodiscard]] int rank(Length length) const {
      if (length >= lengths.back()) return size_of(lengths) - 1;
      if (!ranks.empty()) return ranks[length];
      return static_cast<int>(std::ranges::upper_bound(lengths, length) - lengths.begin()) - 1;
    }
    [[nodiscard]] const std::uint64_t* row(int rank) const { return &exact[rank * words]; }
    [[nodiscard]] const std::uint64_t* up_to(Length length) const { return &within[rank(length) * words]; }
    [[nodiscard]] const std::uint64_t* equal(Length length) const {
      const int found = rank(length);
      return lengths[found] == length ? row(found) : nullptr;
    }

    std::size_t words;
    std::vector<Length> lengths{0};
    std::vector<std::uint16_t> ranks, rank_of_slot;
    std::vector<std::uint64_t> exact, within;
  };

  [[nodiscard]] int first(const std::uint64_t* a, const std::uint64_t* b) const {
    if (a == nullptr || b == nullptr) return kNoSlot;
    for (int word = 0; word < size_of(present_); ++word) {
      if (const std::uint64_t bits = a[word] & b[word] & present_[word]) return 64 * word + std::countr_zero(bits);
    }
    return kNoSlot;
  }

  Classes widths_, heights_;
  std::vector<std::uint64_t> present_;
  int narrowest_ = 0;
};

}  // namespace snug
