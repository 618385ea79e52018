#pragma once

#include <functional>

#include "instances/model/folded.hpp"
#include "instances/model/rule_folding.hpp"
#include "instances/model/shape_problem.hpp"

namespace snug {

/// Folds a job with outlines. Lengths are always rounded for a layout's sake; the generous side only lets a pose count
/// as fitting where rounding may be all that rules it out, so nothing but area and size may be asked of it.
class ShapeFolding : public Folded {
 public:
  /// `pins_apart` says that the pinned items cannot all lie on one nest. `is_late` is that of `poses_of`.
  ShapeFolding(const Job& job, Command command, Side side = Side::Safe, bool pins_apart = false,
               std::function<bool()> is_late = {});

  [[nodiscard]] const ShapeProblem* shapes() const override { return &shapes_; }
  [[nodiscard]] Plan unfold(const Layout& layout) const override;

 private:
  /// A part that is not yet listed, since further items may add to it.
  struct Draft {
    Part part;
    std::vector<Pose> poses;
    std::vector<Rotations> angles;  // that each pose stands for
    std::vector<Member> required, optional;
  };

  Length rounded(Decimal length, Round round);
  void fold_medium(const Medium& medium);
  /// It has no poses if it fits no medium.
  Draft fold_item(const Item& item, bool ruled);
  void add_members(Draft& draft, int index);
  std::vector<Draft> fold_items();
  void set_values(std::vector<Draft>& drafts);
  void end_rolls();
  void start_rules();
  void finish_rules();

  std::function<bool()> is_late_;
  ShapeProblem shapes_;
  std::optional<RuleFolding> rules_;
};

}  // namespace snug
