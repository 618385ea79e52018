#pragma once

#include <map>
#include <vector>

#include "instances/job/job.hpp"
#include "instances/job/plan.hpp"
#include "instances/model/layout.hpp"

namespace snug {

/// Which way lengths finer than six places are rounded.
enum class Side {
  Safe,      // items up, media down: what fits the problem fits the job
  Generous,  // the other way: what cannot fit the problem cannot fit the job
};

/// Turns a Job into a Problem, and that problem's answers back into the job's terms. The job must outlive it.
class Folding {
 public:
  Folding(const Job& job, Command command, Side side = Side::Safe);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  /// Whether both sides give the same problem.
  [[nodiscard]] bool exact() const { return exact_; }
  /// The items that fit no medium in any way. The problem does not hold them.
  [[nodiscard]] const std::vector<int>& misfits() const { return misfits_; }

  [[nodiscard]] Plan unfold(const Layout& layout) const;
  /// How many copies of each item stand behind so many of each kind.
  [[nodiscard]] std::vector<Count> item_counts(std::span<const Count> kind_counts) const;
  /// The number of sheets, the length, the price or the value that a cost stands for.
  [[nodiscard]] Decimal objective(Cost cost) const;

 private:
  struct Member {
    int item = 0;
    Count count = 0;
    Size upright;  // the footprint when it is not turned
  };
  class Dealer;
  using StripNames = std::map<std::pair<Decimal, std::vector<PlacedItem>>, int>;

  static constexpr int kLengthPlaces = 6;
  static constexpr int kValuePlaces = 12;
  static constexpr Length kLongestRoll = 2'000'000'000'000'000'000;
  static constexpr int kSheetParts = 1000;
  /// By default, all set-ups of a run with one nest for each design are worth this share of its material.
  static constexpr int kSetupPerMille = 15;

  static Decimal decimal(Wide millionths) { return Decimal::from_units(millionths, kLengthPlaces); }
  Length rounded(Decimal length, Round for_layout);
  Stock fold_medium(const Medium& medium);
  int material_number(const std::string& name);
  /// It has no ways if it fits no medium.
  Kind fold_item(const Item& item, Size& upright);
  void fold_items();
  void divide_common_factors();
  void end_rolls();
  void set_costs();
  void price_stocks();
  [[nodiscard]] PlannedNest unfold(const Nest& nest, Count repeat, Dealer& dealer) const;
  void name_strips(const Nest& nest, PlannedNest& planned, Plan& plan, StripNames& names) const;

  const Job& job_;
  Command command_;
  Side side_;
  bool exact_ = true;
  Problem problem_;
  std::vector<std::vector<Member>> members_;  // of each kind
  std::vector<int> misfits_;
  std::map<std::string, int> materials_;
  // In millionths of the job's unit:
  Size gap_, step_{1, 1};
  Point origin_;
  Length end_margins_ = 0;
  Wide cost_step_ = 1;
};

}  // namespace snug
