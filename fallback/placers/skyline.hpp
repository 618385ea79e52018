#pragma once

#include <limits>
#include <vector>

#include "instances/model/problem.hpp"

namespace snug {

/// The upper outline of what has been placed. Every step works on its lowest, leftmost segment, in O(log n), and
/// allocates nothing once the skyline has been as ragged before.
class Skyline {
 public:
  static constexpr Length kEdge = std::numeric_limits<Length>::max() / 2;

  struct Gap {
    Length x, y, width;
    Length left, right;  // how far the neighbours rise above it; kEdge at the frame's edge
  };

  void reset(Length width) {
    segments_.assign(1, {0, 0, width, -1, -1, 0});
    heap_.assign(1, 0);
    unused_.clear();
  }

  [[nodiscard]] Gap lowest() const {
    const Segment& gap = segments_[heap_[0]];
    return {gap.x, gap.y, gap.width, gap.left < 0 ? kEdge : segments_[gap.left].y - gap.y,
            gap.right < 0 ? kEdge : segments_[gap.right].y - gap.y};
  }

  /// Puts an item at one end of the lowest gap. An item as wide as the gap simply raises it.
  void place(Size size, bool at_left) {
    const int gap = heap_[0];
    if (size.width == segments_[gap].width) return raise(size.height);
    Segment& rest = segments_[gap];
    const Length x = at_left ? rest.x : rest.x + rest.width - size.width;
    const Length top = rest.y + size.height;
    const int neighbour = at_left ? rest.left : rest.right;
    rest.width -= size.width;
    if (at_left) rest.x += size.width;
    if (neighbour >= 0 && segments_[neighbour].y == top) {
      segments_[neighbour].width += size.width;
      if (!at_left) segments_[neighbour].x = x;
    } else {
      insert({x, top, size.width, at_left ? neighbour : gap, at_left ? gap : neighbour, 0});
    }
  }

  void raise(Length height) {
    const int index = heap_[0];
    Segment& gap = segments_[index];
    gap.y += height;
    sink(0);
    if (gap.right >= 0 && segments_[gap.right].y == gap.y) join_with_right(index);
    if (gap.left >= 0 && segments_[gap.left].y == gap.y) join_with_right(gap.left);
  }

 private:
  struct Segment {
    Length x, y, width;
    int left, right;
    int rank;  // its place in the heap
  };

  [[nodiscard]] bool lower(int a, int b) const {
    return segments_[a].y != segments_[b].y ? segments_[a].y < segments_[b].y : segments_[a].x < segments_[b].x;
  }

  void put(int index, int rank) {
    heap_[rank] = index;
    segments_[index].rank = rank;
  }

  void swim(int rank) {
    const int index = heap_[rank];
    for (; rank > 0 && lower(index, heap_[(rank - 1) / 2]); rank = (rank - 1) / 2) put(heap_[(rank - 1) / 2], rank);
    put(index, rank);
  }

  void sink(int rank) {
    const int index = heap_[rank];
    for (int child = 2 * rank + 1; child < size_of(heap_); child = 2 * rank + 1) {
      if (child + 1 < size_of(heap_) && lower(heap_[child + 1], heap_[child])) ++child;
      if (!lower(heap_[child], index)) break;
      put(heap_[child], rank);
      rank = child;
    }
    put(index, rank);
  }

  void insert(const Segment& segment) {
    int index = size_of(segments_);
    if (unused_.empty()) {
      segments_.push_back(segment);
    } else {
      index = unused_.back();
      unused_.pop_back();
      segments_[index] = segment;
    }
    if (segment.left >= 0) segments_[segment.left].right = index;
    if (segment.right >= 0) segments_[segment.right].left = index;
    heap_.push_back(index);
    swim(size_of(heap_) - 1);
  }

  void join_with_right(int index) {
    Segment& kept = segments_[index];
    const Segment& gone = segments_[kept.right];
    unused_.push_back(kept.right);
    kept.width += gone.width;
    kept.right = gone.right;
    if (kept.right >= 0) segments_[kept.right].left = index;
    const int last = heap_.back();
    heap_.pop_back();
    if (gone.rank == size_of(heap_)) return;
    put(last, gone.rank);
    swim(gone.rank);
    sink(segments_[last].rank);
  }

  std::vector<Segment> segments_;
  std::vector<int> heap_, unused_;
};

}  // namespace snug
