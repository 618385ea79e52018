#pragma once

#include <map>
#include <vector>

#include "instances/job/job.hpp"
#include "instances/job/plan.hpp"
#include "instances/model/layout.hpp"

namespace snug {

struct ShapeProblem;

/// Which way lengths finer than six places are rounded.
enum class Side {
  Safe,      // items up, media down: what fits the problem fits the job
  Generous,  // the other way: what cannot fit the problem cannot fit the job
};

/// A job as a problem in whole numbers, and the way back from that problem's answers. The job must outlive it.
/// `Folding` makes one of rectangles, and `ShapeFolding` one of outlines.
class Folded {
 public:
  Folded(const Folded&) = delete;
  Folded& operator=(const Folded&) = delete;
  virtual ~Folded() = default;

  [[nodiscard]] const Problem& problem() const { return problem_; }
  /// Nothing for rectangles.
  [[nodiscard]] virtual const ShapeProblem* shapes() const { return nullptr; }
  /// Whether the safe side's bounds and refusals hold for the job.
  [[nodiscard]] bool exact() const { return exact_; }
  /// The items that fit no medium in any way. The problem does not hold them.
  [[nodiscard]] const std::vector<int>& misfits() const { return misfits_; }

  [[nodiscard]] virtual Plan unfold(const Layout& layout) const = 0;
  /// How many copies of each item stand behind so many of each kind, or of each part.
  [[nodiscard]] std::vector<Count> item_counts(std::span<const Count> counts) const;
  /// The number of sheets, the length, the price or the value that a cost stands for.
  [[nodiscard]] Decimal objective(Cost cost) const;
  /// The same for a cost with set-ups, which need not be a whole number of sheets. It is rounded down. Nothing if
  /// set-ups are not counted, or it is too large for a Decimal.
  [[nodiscard]] std::optional<Decimal> total(Cost cost) const;
  /// The area, in the job's unit, of the piece that one cut takes off a sheet whose items end at `reach` along the
  /// axis. It is 0 if the job's first cut runs the other way, and so through that piece.
  [[nodiscard]] double offcut_area(int medium, Axis axis, Length reach) const;

 protected:
  /// Copies of an item that a kind or a part stands for.
  struct Member {
    int item = 0;
    Count count = 0;
  };

  /// Hands out the members of each kind or part, in their order.
  class Dealer {
   public:
    explicit Dealer(std::vector<std::vector<Member>> members) : members_(std::move(members)), next_(members_.size()) {}

    /// How often a nest can be made before some kind moves on to another item; at least once.
    [[nodiscard]] Count run_length(const std::vector<Batch>& contents, Count most) const;
    /// Returns the item.
    int take(int kind, Count copies);

   private:
    [[nodiscard]] bool on_last(int kind) const { return next_[kind] + 1 == members_[kind].size(); }

    std::vector<std::vector<Member>> members_;
    std::vector<std::size_t> next_;
  };

  /// The index in the plan of each strip so far, by its height and its items.
  using StripNames = std::map<std::pair<Decimal, std::vector<PlacedItem>>, int>;

  static constexpr int kLengthPlaces = 6;
  static constexpr int kPricePlaces = 12;
  static constexpr int kSheetParts = 1000;

  Folded(const Job& job, Command command, Side side);

  static Decimal decimal(Wide millionths) { return Decimal::from_units(millionths, kLengthPlaces); }
  int material_number(const std::string& name);
  /// Lists a medium, and grows the problem's frame to hold it.
  Stock& add_medium(const Medium& medium, Size frame);
  /// The copies that the problem holds of an item, when at most `per_nest` have the area of one nest.
  [[nodiscard]] Count copies_of(const Item& item, Wide per_nest) const;
  /// The extra copies that the problem allows of an item.
  [[nodiscard]] Count spare_of(const Item& item) const;
  /// Sets the costs of a `pack` or `strips`. A roll nest is `overhead` millionths longer than its reach, with the gap
  /// to the next.
  void set_costs(Length overhead);
  /// Gives the endless rolls this height.
  void end_rolls_at(Length height);
  /// Makes it a plain problem.
  void forget_media();
  /// Lists the strips of a nest, whose placements `planned` has in the same order.
  void name_strips(const Nest& nest, PlannedNest& planned, Plan& plan, StripNames& names) const;

  const Job& job_;
  Command command_;
  Side side_;
  bool exact_ = true;
  /// In a print run two designs of one size are still two set-ups, and each has its own overrun.
  bool keeps_designs_apart_ = false;
  Problem problem_;
  std::vector<std::vector<Member>> members_;  // of each kind or part
  std::vector<int> misfits_;
  // In millionths of the job's unit:
  Size gap_, step_{1, 1};
  Point origin_;
  Length end_margins_ = 0;
  int value_places_ = kPricePlaces;
  Wide cost_step_ = 1;

 private:
  void price_media(Length overhead);
  [[nodiscard]] double slack() const;
  /// For `strips`. `material` is about what the items' own area costs.
  [[nodiscard]] Cost default_setup_cost(double material) const;

  Count largest_quantity_ = 0;
  std::map<std::string, int> materials_;
};

}  // namespace snug
