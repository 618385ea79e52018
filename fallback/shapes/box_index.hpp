#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

namespace snug {

/// Finds the boxes that may meet a given one, with four ANDs for every 64 boxes. Each axis is cut into bands, and each
/// band has two sets: the boxes that have begun by it, and those that have not ended before it.
class BoxIndex {
 public:
  struct Bounds {
    double left, bottom, right, top;
  };

  void reset(int boxes, double width, double height) {
    words_ = (boxes + 63) / 64;
    axes_[0].reset(kBands, width, words_);
    axes_[1].reset(static_cast<int>(std::clamp(kBands * height / width, 1.0 * kBands, 32.0 * kBands)), height, words_);
    spans_.assign(boxes, {Span{axes_[0].bands, -1}, Span{axes_[1].bands, -1}});
  }

  void put(int box, const Bounds& bounds) {
    move(box, 0, {axes_[0].band(bounds.left), axes_[0].band(bounds.right)});
    move(box, 1, {axes_[1].band(bounds.bottom), axes_[1].band(bounds.top)});
  }

  /// Calls `visit` for each, until it returns false.
  template <class Visit>
  void near(const Bounds& bounds, const Visit& visit) const {
    const std::uint64_t* left = &axes_[0].begun[axes_[0].band(bounds.right) * words_];
    const std::uint64_t* right = &axes_[0].going[axes_[0].band(bounds.left) * words_];
    const std::uint64_t* below = &axes_[1].begun[axes_[1].band(bounds.top) * words_];
    const std::uint64_t* above = &axes_[1].going[axes_[1].band(bounds.bottom) * words_];
    for (int word = 0; word < words_; ++word) {
      for (std::uint64_t bits = left[word] & right[word] & below[word] & above[word]; bits != 0; bits &= bits - 1) {
        if (!visit(word * 64 + std::countr_zero(bits))) return;
      }
    }
  }

 private:
  static constexpr int kBands = 128;

  struct Span {
    int first, last;
  };
  struct Axis {
    int bands = 0;
    double scale = 0;
    std::vector<std::uint64_t> begun, going;

    void reset(int count, double length, int words) {
      bands = count;
      scale = count / length;
      begun.assign(count * words, 0);
      going.assign(count * words, 0);
    }
    [[nodiscard]] int band(double position) const {
      return static_cast<int>(std::min(std::max(position * scale, 0.0), bands - 1.0));
    }
  };

  void move(int box, int axis, Span to) {
    Span& from = spans_[box][axis];
    const auto flip = [&](std::vector<std::uint64_t>& sets, int a, int b) {
      for (int band = std::min(a, b); band < std::max(a, b); ++band)
        sets[band * words_ + box / 64] ^= std::uint64_t{1} << box % 64;
    };
    flip(axes_[axis].begun, from.first, to.first);
    flip(axes_[axis].going, from.last + 1, to.last + 1);
    from = to;
  }

  int words_ = 0;
  std::array<Axis, 2> axes_;
  std::vector<std::array<Span, 2>> spans_;
};

}  // namespace snug
