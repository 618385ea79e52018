#pragma once

#include "instances/model/folded.hpp"
#include "instances/model/shape_problem.hpp"

namespace snug {

/// Folds a job with outlines. Lengths are always rounded for a layout's sake; the generous side only lets a pose count
/// as fitting where rounding may be all that rules it out, so nothing but area and size may be asked of it.
class ShapeFolding : public Folded {
 public:
  /// `pins_apart` says that the pinned items cannot all lie on one nest.
  ShapeFolding(const Job& job, Command command, Side side = Side::Safe, bool pins_apart = false);

  [[nodiscard]] const ShapeProblem* shapes() const override { return &shapes_; }
  [[nodiscard]] Plan unfold(const Layout& layout) const override;

 private:
  /// A part that is not yet listed, since further items may add to it.
  struct Draft {
    Part part;
    std::vector<Pose> poses;
    std::vector<Member> required, optional;
  };

  Length rounded(Decimal length, Round round);
  void fold_medium(const Medium& medium);
  /// It has no poses if it fits no medium.
  Draft fold_item(const Item& item);
  std::vector<Draft> fold_items();
  void set_values(std::vector<Draft>& drafts);
  void end_rolls();

  ShapeProblem shapes_;
};

}  // namespace snug
