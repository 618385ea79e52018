#include "hybrid/bounds/outline_rules.hpp"

#include <map>
#include <set>

#include "instances/fitting/no_fit.hpp"
#include "instances/geometry/growing.hpp"
#include "instances/job/materials.hpp"
#include "instances/model/media.hpp"
#include "instances/model/poses.hpp"
#include "instances/model/shape_rules.hpp"

namespace snug {
namespace {

/// A first bound must take only a moment, so it compares no two outlines with more pairs of corners.
constexpr Count kMostCornerPairs = 10'000;

/// What the copies of a design that must be placed ask for at least.
struct DesignNeed {
  Wide twice_area = 0;
  Rotations angles = Rotations().set();  // of the poses that the rules admit on some medium
  Length reach = 0;
  int material = 0;
  int unturned = -1;  // that pose
};

class OutlineRuleBounds {
 public:
  explicit OutlineRuleBounds(const ShapeProblem& problem)
      : problem_(problem),
        set_(*problem.base.rules),
        rounding_(problem.rounded ? kPoseRounding : 0),
        needs_(set_.designs.size()) {
    const std::vector<Stock> media = with_media({problem.base.terms()}).media;
    const std::vector<Count> required = problem.required();
    for (int index = 0; index < size_of(required); ++index) {
      const Part& part = problem.parts[index];
      const int role = problem.poses[part.poses.front()].role;
      if (role >= 0 && required[index] > 0) needs_[set_.roles[role].design] = need_of(part, required[index], media);
    }
  }

  [[nodiscard]] bool is_impossible() const {
    return std::ranges::any_of(needs_, [](const DesignNeed& need) { return need.angles.none(); }) ||
           !std::ranges::all_of(set_.rules, [&](const FoldedRule& rule) { return may_hold(rule); });
  }

  /// No nest is counted more often than it may hold groups.
  [[nodiscard]] Wide nests() const {
    Wide most = 0;
    for (const FoldedRule& rule : set_.rules) {
      if (rule.most_groups == 0) continue;
      Wide all = 0;
      for (const std::vector<int>& group : rule.groups) all += nests_for(group, problem_.base.frame.height);
      most = std::max(most, ceil_div<Wide>(all, rule.most_groups));
    }
    return most;
  }

  [[nodiscard]] Length reach() const {
    return needs_.empty() ? 0 : std::ranges::max(needs_, {}, &DesignNeed::reach).reach;
  }

 private:
  [[nodiscard]] DesignNeed need_of(const Part& part, Count copies, std::span<const Stock> media) const {
    // An area that is too large to hold is cut down, which only weakens a bound.
    constexpr Wide kMostArea = Wide{1} << 100;
    DesignNeed need{std::min(part.twice_area, kMostArea / copies) * copies, {}, Window::kFar, part.material};
    for (const int number : part.poses) {
      const Pose& pose = problem_.poses[number];
      const Length doubt = rounding_ + (pose.angle % 90 == 0 ? 0 : curve_doubt(pose.box));
      const auto admits = [&](const Stock& stock) {
        return compatible(stock.material, part.material) && rules_admit(problem_, number, stock.frame, doubt);
      };
      if (std::ranges::none_of(media, admits)) continue;
      need.angles |= angles_of(problem_, number);
      if (angles_of(problem_, number).test(0)) need.unturned = number;
      const Length bottom = window_of(problem_.base, problem_.base.kinds[number]).bottom;
      need.reach = std::min(need.reach, bottom + pose.box.height - 2 * doubt);
    }
    return need;
  }

  /// By area, within that height of the widest frame. Cores reach beyond it by the overhang.
  [[nodiscard]] Wide nests_for(std::span<const int> designs, Length height) const {
    Wide area = 0;
    for (const int design : designs) area += needs_[design].twice_area;
    const Length rim = 2 * problem_.overhang + rounding_;
    return ceil_div(area, std::max<Wide>(1, 2 * Size{problem_.base.frame.width + rim, height + rim}.area()));
  }

  [[nodiscard]] bool row_fits(const FoldedRule& row) const {
    Length start = Window::kFar;
    Length end = 0;
    for (int group = 0; group < size_of(row.groups); ++group) {
      const int design = row.groups[group].front();
      if (needs_[design].twice_area == 0) continue;
      const Length at = row.axis == Axis::X ? row.offsets[group].x : row.offsets[group].y;
      start = std::min(start, at);
      end = at + extent(set_.designs[design].upright, row.axis);
    }
    return end - start <= extent(problem_.base.frame, row.axis) + 2 * rounding_;
  }

  /// A row along the smaller gap may put neighbours closer than their outlines may be.
  [[nodiscard]] bool neighbours_are_apart(const FoldedRule& row) const {
    for (int group = 1; group < size_of(row.groups) && problem_.provable; ++group) {
      const int first = needs_[row.groups[group - 1].front()].unturned;
      const int second = needs_[row.groups[group].front()].unturned;
      if (first < 0 || second < 0 || rows_hold_apart(problem_, first, second) ||
          Count{vertex_count(problem_.poses[first].core)} * vertex_count(problem_.poses[second].core) >
              kMostCornerPairs)
        continue;
      Budget budget;
      if (NoFits(problem_, Form::Core).of(first, second, budget).forbids(row.offsets[group] - row.offsets[group - 1]))
        return false;
    }
    return true;
  }

  /// Whether the materials, and the rules that limit the groups in a nest, let one hold all of the rule's items.
  [[nodiscard]] bool may_share_a_nest(const FoldedRule& sharing) const {
    std::set<int> materials;
    std::map<int, std::set<int>> met;
    for (const std::vector<int>& designs : sharing.groups) {
      for (const int design : designs) {
        if (needs_[design].twice_area == 0) continue;
        materials.insert(needs_[design].material);
        for (const auto [rule, group] : set_.designs[design].memberships) met[rule].insert(group);
      }
    }
    materials.erase(0);
    return materials.size() <= 1 && std::ranges::all_of(met, [&](const auto& entry) {
             const Count most = set_.rules[entry.first].most_groups;
             return most == 0 || size_of(entry.second) <= most;
           });
  }

  [[nodiscard]] bool may_hold(const FoldedRule& rule) const {
    const bool shares =
        rule.kind == RuleKind::Together || rule.kind == RuleKind::OneSetup || rule.kind == RuleKind::Row;
    if (shares && !may_share_a_nest(rule)) return false;
    if (rule.kind == RuleKind::Row) return row_fits(rule) && neighbours_are_apart(rule);
    if (rule.kind == RuleKind::Together)
      return nests_for(rule.groups[0], std::min(problem_.base.frame.height, rule.within.value_or(Window::kFar))) <= 1;
    if (rule.kind != RuleKind::SameTurn) return true;
    Rotations shared = Rotations().set();
    for (const int design : rule.groups[0]) shared &= needs_[design].angles;
    return shared.any();
  }

  const ShapeProblem& problem_;
  const RuleSet& set_;
  Length rounding_;
  std::vector<DesignNeed> needs_;
};

}  // namespace

void raise_ruled_outline_bound(Incumbent& best) {
  const Problem& base = best.problem();
  const Source source{Source::Kind::Bound, "the rules"};
  const OutlineRuleBounds bounds(*best.shapes());
  if (bounds.is_impossible() || (base.goal != Goal::Material && bounds.nests() > base.nests))
    return best.raise_bound(kImpossible, source);
  if (base.goal == Goal::Material && !base.constrained())
    best.raise_bound(base.per_nest * std::max<Wide>(bounds.nests(), 1) + base.per_length * bounds.reach(), source);
}

}  // namespace snug
