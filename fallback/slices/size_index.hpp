#pragma once

#include <bit>
#include <vector>

#include "instances/model/problem.hpp"

namespace snug {

/// Finds the first size of a list that fits a room. Each node of a binary tree has the least width and the least
/// height below it.
class SizeIndex {
 public:
  explicit SizeIndex(int count)
      : leaves_(static_cast<int>(std::bit_ceil<unsigned>(count))), least_(std::size_t{2} * leaves_, kHidden) {}

  void show(int place, Size size) {
    int node = leaves_ + place;
    least_[node] = size;
    for (node /= 2; node >= 1; node /= 2) {
      const Size* children = &least_[std::size_t{2} * node];
      least_[node] = {std::min(children[0].width, children[1].width), std::min(children[0].height, children[1].height)};
    }
  }
  void hide(int place) { show(place, kHidden); }

  /// The first place from `from` on, or -1. It counts the nodes that it visits in `steps`.
  int find(Size room, int from, Count& steps) const {
    for (int node = leaves_ + from; from < leaves_; ++steps) {
      if (least_[node].width <= room.width && least_[node].height <= room.height) {
        if (node >= leaves_) return node - leaves_;
        node *= 2;
        continue;
      }
      node >>= std::countr_one<unsigned>(node);
      if (node == 0) break;
      ++node;
    }
    return -1;
  }

 private:
  static constexpr Size kHidden{kUnboundedCount, kUnboundedCount};

  int leaves_;
  std::vector<Size> least_;
};

}  // namespace snug
