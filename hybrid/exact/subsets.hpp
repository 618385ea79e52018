#pragma once

#include "instances/model/constraints.hpp"
#include "instances/runtime/budget.hpp"

namespace snug {

constexpr double kMostSubsets = 1 << 20;

/// Whether the items have few enough subsets for their guillotine boxes.
bool suits_guillotine_boxes(const Problem& problem);

/// Every sub-multiset of a problem's items, as a number in mixed radix: a union of two is their sum.
class Subsets {
 public:
  explicit Subsets(const Problem& problem);

  [[nodiscard]] int all() const { return size_of(areas_) - 1; }
  [[nodiscard]] int single(int kind) const { return strides_[kind]; }
  [[nodiscard]] int count(int set, int kind) const { return set % strides_[kind + 1] / strides_[kind]; }
  [[nodiscard]] int copies(int set) const { return copies_[set]; }
  [[nodiscard]] Wide area(int set) const { return areas_[set]; }
  [[nodiscard]] Wide value(int set) const { return values_[set]; }
  /// -1 if it holds two.
  [[nodiscard]] int material(int set) const { return materials_[set]; }

  /// Calls `visit` for each subset of `set` that is not empty, in rising order, until it returns false.
  template <class Visit>
  void for_each_part(int set, const Visit& visit) const {
    struct Digit {
      int stride, most, count;
    };
    std::array<Digit, kMostKinds> digits{};
    int used = 0;
    for (int kind = 0; kind + 1 < size_of(strides_); ++kind) {
      if (const int most = count(set, kind); most > 0) digits[used++] = {strides_[kind], most, 0};
    }
    for (int part = 0; part != set;) {
      Digit* digit = digits.data();
      for (; digit->count == digit->most; ++digit) {
        part -= digit->most * digit->stride;
        digit->count = 0;
      }
      ++digit->count;
      part += digit->stride;
      if (!visit(part)) return;
    }
  }

  static constexpr int kMostKinds = 20;

 private:
  std::vector<int> strides_{1}, copies_{0}, materials_{0};
  std::vector<Wide> areas_{0}, values_{0};
};

/// For each subset, the smallest boxes that a guillotine layout of it fits in: each is two such boxes of a split of
/// the subset, side by side or one above the other (after Wang 1983). With a limit on stages, each round of cuts in
/// each direction has a layer of its own.
class GuillotineBoxes {
 public:
  struct Box {
    Size size;
    int first = -1, second = 0;  // the boxes that it is made of, or -1 and a kind
    Axis axis = Axis::X;
  };
  /// Says whether a box of that area around that subset could be part of a layout that is of interest.
  using Filter = std::function<bool(int set, Wide area)>;

  static int layer_count(const Problem& problem);

  GuillotineBoxes(const Problem& problem, const Subsets& sets);
  /// Returns false if the budget or the memory ends first.
  bool build(const Filter& useful, Budget& budget);

  /// The lowest box of the subset within the frame, if there is one.
  [[nodiscard]] const Box* lowest(int set, Size frame) const;
  void place(const Box& box, Point at, std::vector<Placement>& placements) const;

 private:
  struct Range {
    int begin = 0, end = 0;
  };

  [[nodiscard]] Range& range(int set, int layer) { return ranges_[static_cast<std::size_t>(set) * layers_ + layer]; }
  void build(int set, int layer, const Filter& useful);
  void join(Range first, Range second, Axis axis);
  void consider(const Box& box);

  const Problem& problem_;
  const Subsets& sets_;
  int layers_;
  std::vector<Box> boxes_, front_;  // a front is in rising order of width, and so in falling order of height
  std::vector<Range> ranges_;
  std::vector<char> alive_;  // whether a subset has any box
  Work work_ = 0;
};

}  // namespace snug
