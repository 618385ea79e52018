#pragma once

#include <algorithm>
#include <array>
#include <compare>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "instances/geometry/point.hpp"
#include "instances/model/features.hpp"

namespace snug {

/// Every question is a minimisation: material for pack, minus the value for fill, and 0 for any layout that fits.
using Cost = Wide;
constexpr Cost kImpossible = Wide{1} << 120;

/// No layout lists more placements than this; larger jobs repeat their nests.
constexpr Count kMostPlacements = 4'000'000;
constexpr Count kUnboundedCount = Count{1} << 61;
/// The frame of an endless roll is no higher than this.
constexpr Length kLongestRoll = 2'000'000'000'000'000'000;

/// The one or two footprints that an item can take. They differ, and with unequal gaps even their areas do.
class Ways {
 public:
  Ways() = default;
  Ways(std::initializer_list<Size> sizes) {
    for (const Size size : sizes) add(size);
  }

  void add(Size size) {
    if (count_ == 0 || size != sizes_[0]) sizes_[count_++] = size;
  }
  [[nodiscard]] const Size* begin() const { return sizes_.data(); }
  [[nodiscard]] const Size* end() const { return sizes_.data() + count_; }
  [[nodiscard]] int size() const { return count_; }
  [[nodiscard]] bool empty() const { return count_ == 0; }
  [[nodiscard]] Size operator[](int way) const { return sizes_[way]; }
  [[nodiscard]] Size back() const { return sizes_[count_ - 1]; }

  [[nodiscard]] Length least_width() const { return std::min(sizes_[0].width, back().width); }
  [[nodiscard]] Length least_height() const { return std::min(sizes_[0].height, back().height); }
  [[nodiscard]] Length most_height() const { return std::max(sizes_[0].height, back().height); }
  [[nodiscard]] Wide least_area() const { return std::min(sizes_[0].area(), back().area()); }
  [[nodiscard]] Size flattest() const { return sizes_[0].height <= back().height ? sizes_[0] : back(); }
  [[nodiscard]] Ways within(Size frame) const;

 private:
  std::array<Size, 2> sizes_{};
  int count_ = 0;
};

/// Equal items, held once.
struct Kind {
  Ways ways;
  Count count = 1;
  Wide value = 0;
  Count spare = 0;          // extra copies that may be placed
  std::optional<Point> at;  // fixed there; only the encodings and the methods for constrained problems know this
  int material = 0;         // 0: any
  Count least = 0;          // for Value: the copies that must be placed
  int role = -1;            // index into RuleSet::roles, if some rule is about it
};

/// Some copies of one kind.
struct Batch {
  int kind = 0;
  Count count = 0;

  auto operator<=>(const Batch&) const = default;
};

/// An item is clear of it if it ends by `left` or `bottom`, or starts from `right` or `top`. A defect that is thinner
/// than the gap has its left beyond its right.
struct Obstacle {
  Length left = 0, bottom = 0, right = 0, top = 0;
};

/// A medium in whole numbers, and how many of it there are.
struct Stock {
  Size frame;
  Count count = kUnboundedCount;
  Cost per_nest = 1, per_length = 0;
  Cost refund = 0;   // once, if it is used at all
  int material = 0;  // 0: any
  std::vector<Obstacle> defects;

  [[nodiscard]] Cost cost(Length reach) const { return per_nest + per_length * reach; }
};

constexpr int kAnyStages = 1 << 30;

struct RuleSet;

enum class Goal { Material, Fit, Value };

/// What a problem says about its distinct nests. It is about the whole layout, so a part of a problem has none.
struct SetupTerms {
  Cost cost = 0;         // of each; it is no part of a layout's cost, but of its total
  bool counted = false;  // whether the total is to be proved least; if not, the cost only steers
  Count most = kUnboundedCount;
  double slack = 0;  // the share of its material that a plainer plan may cost more
};

/// All of a problem but its items. A problem that is made from another takes these over as a whole.
struct ProblemTerms {
  Goal goal = Goal::Material;
  Size frame;       // a roll without max_length is as high as all items stacked
  Count nests = 1;  // how many there are, for Fit and Value
  Cost per_nest = 1;
  Cost per_length = 0;               // above 0 on a roll
  Length strip_height = 0;           // above 0 if nests must be made of strips no higher than this
  int stages = 0;                    // above 0 if nests must come apart in so many rounds of edge-to-edge cuts
  Count in_stock = kUnboundedCount;  // a layout with more sheets is kept only while there is no other
  SetupTerms setups;
  Features features;
  /// A problem that lists its media is *constrained*. The frame then holds any of them, and the costs and counts are
  /// theirs. One that does not is *plain*, and has the one medium that the fields above describe.
  std::vector<Stock> media;
  std::shared_ptr<const RuleSet> rules;  // nothing if there are none
  std::optional<Axis> first_axis;        // along which the pieces of the first stage must follow each other

  /// Lets the first stage run either way.
  void free_first_cut() {
    first_axis.reset();
    features = features - Features{Feature::FirstCut};
  }
  /// Each round sets at least one more item apart, but for a first one that may not run the other way.
  [[nodiscard]] bool stages_suffice_for(Count copies) const { return stages >= copies - (first_axis ? 0 : 1); }

  /// Lets a layout have any number of distinct nests.
  void lift_setup_limit() {
    setups.most = kUnboundedCount;
    features = features - Features{Feature::Setups};
  }
};

/// A job in whole numbers, with gap, margin and bleed folded into the sizes. Every way of every kind fits the frame.
struct Problem : ProblemTerms {
  std::vector<Kind> kinds;
  std::vector<Batch> given;  // the order in the user's file, if there is one

  [[nodiscard]] const ProblemTerms& terms() const { return *this; }
  [[nodiscard]] bool constrained() const { return !media.empty(); }
  [[nodiscard]] bool trims_nests() const { return goal == Goal::Material && per_length > 0; }
  [[nodiscard]] Cost nest_cost(Length reach) const { return per_nest + per_length * reach; }
  /// The longest roll nest that costs at most `cost`, whether or not the frame is that high.
  [[nodiscard]] Length length_for(Cost cost) const;
  [[nodiscard]] Count copies() const;
  [[nodiscard]] Wide area() const;
  /// The greatest of the kinds' least or most heights.
  [[nodiscard]] Length tallest(Length (Ways::*height)() const) const;
  [[nodiscard]] std::vector<Count> counts() const;
  [[nodiscard]] std::vector<Batch> given_order() const;
  /// The same with x and y swapped. Costs keep their meaning on sheets only, and rules and strips do not.
  [[nodiscard]] Problem transposed() const;
};

/// A problem made of some of another's items.
struct Subproblem {
  Problem problem;
  std::vector<int> origin;  // each kind's index in the whole problem
};

/// The part's index for a kind of the whole problem.
inline int index_in(const Subproblem& part, int kind) {
  return static_cast<int>(std::ranges::lower_bound(part.origin, kind) - part.origin.begin());
}

/// Kinds with a count of 0 are left out. Strips, set-ups and the overrun are the caller's business, as they are about
/// the whole layout.
Subproblem subproblem(const Problem& whole, std::span<const Count> counts);

/// The same problem with its media listed, for the searches that always go by that list.
Problem with_media(Problem problem);
/// The question whether the copies fit that `fill` must place; for any other goal, whether all do. Counts may be 0.
Problem what_must_fit(Problem problem);

/// "Do these items fit `nests` times this frame?" Nothing if one of them does not even alone.
std::optional<Problem> as_fit(Problem problem, Size frame, Count nests = 1);

}  // namespace snug
