#pragma once

#include <deque>
#include <map>

#include "fallback/placers/open_nest.hpp"
#include "fallback/slices/size_index.hpp"
#include "instances/random.hpp"
#include "instances/runtime/incumbent.hpp"

namespace snug {

/// Makes nests of a constrained problem in slices: an item sets a slice's thickness, and the rest of the slice is
/// sliced the other way, for as many stages as are allowed. Its time grows with the nest, and not with the job.
class Slicer {
 public:
  struct Style {
    Axis axis = Axis::Y;    // along which the first slices follow each other
    bool by_value = false;  // whether the dearest item goes first, or the thickest
    bool lying = false;     // whether an item takes its thinner way if it can
    double noise = 0;
    int tries = 1;        // for each of the first slices; the densest is kept
    bool single = false;  // whether a nest is one slice, which needs no cut and so leaves one more stage
  };

  /// `values` say what a copy of each kind is worth. All arguments must outlive it.
  Slicer(const Problem& problem, std::span<const double> values, const Style& style, Random& random);

  /// A nest of copies that are left, of this material or of none. It may be empty. The copies are not yet taken.
  Nest make(int medium, int material);
  /// Takes a nest's copies as often as they are left, and at most `most` times. Returns how often.
  Count take(const Nest& nest, Count most);
  void withhold(int kind) { change_left(kind, -left_[kind]); }

  /// Those that items name, but for any whose last copy was taken, and then 0.
  [[nodiscard]] const std::deque<int>& materials() const { return materials_; }
  [[nodiscard]] bool done() const { return copies_left_ == 0; }
  [[nodiscard]] double value_of(std::span<const Placement> placements) const;
  Work take_work();

 private:
  struct Entry {
    int kind = 0;
    Size size;
    double key = 0;
  };
  /// The ways of one material's kinds, in order.
  struct Shelf {
    std::vector<Entry> entries;
    SizeIndex index{0};
    int kinds_left = 0;
  };

  void change_left(int kind, Count change);
  const Entry* find(Size room, bool at_random);
  void put(const Placement& placed);
  void take_back(std::size_t kept);
  void lay_slice(const Entry& entry, Point at, Size room, Axis axis, int stages);
  const Entry* densest(const Entry* first, Point at, Size room);
  void slice_up(Point at, Size room, Axis axis, int stages);
  void put_pins(bool checks_each);
  void clear_obstacles(std::size_t pins);
  void top_up();

  const Problem& problem_;
  std::span<const double> values_;
  Style style_;
  Random& random_;
  NestContext context_;
  int stages_;
  std::size_t longest_nest_;
  std::vector<Count> left_;
  Count copies_left_ = 0;
  std::map<int, Shelf> shelves_;
  std::deque<int> materials_;
  std::vector<int> pinned_;
  std::vector<std::array<int, 2>> places_;  // of each kind's ways on its shelf
  std::array<const Shelf*, 2> open_{};      // the shelves that the nest draws on
  int material_ = 0;
  Nest nest_;
  Count steps_ = 0;
};

/// A first layout for a constrained problem of any size, under a few orders. One is tried whatever the budget says.
void pack_in_slices(Incumbent& best, Budget& budget);

/// Slices again and again, and raises the value of the items that ended in poor nests (sequential value correction;
/// Belov and Scheithauer 2007).
void search_slices(Incumbent& best, Budget& budget, std::uint64_t seed);

}  // namespace snug
