#include "instances/model/constraints.hpp"

#include <utility>

#include "instances/job/cutting.hpp"
#include "instances/job/materials.hpp"
#include "instances/job/words.hpp"
#include "instances/model/rules.hpp"

namespace snug {
namespace {

/// A row of the table below. The members are references, so that the compiler refuses a missing row or a missing part.
struct Constraint {
  Feature feature;
  std::string_view name;
  bool (&in_job)(const Job&, Command);
  bool (&holds_in_nest)(const Problem&, const Nest&);
  bool (&holds_in_layout)(const Problem&, const Layout&);
  /// Takes it out of a problem, so that every layout stays one.
  void (&drop)(Problem&);
  /// How it makes a layout lie; empty if a refusal need not say.
  std::string (&manner)(const Job&);
};

bool any_nest(const Problem& /*problem*/, const Nest& /*nest*/) { return true; }
bool any_layout(const Problem& /*problem*/, const Layout& /*layout*/) { return true; }
void nothing_to_drop(Problem& /*problem*/) {}
std::string unsaid(const Job& /*job*/) { return ""; }

bool has_outlines(const Job& job, Command /*command*/) { return job.has_shapes(); }
std::string outlines_manner(const Job& /*job*/) { return "at the allowed angles"; }

bool asks_for_strips(const Job& /*job*/, Command command) { return command == Command::Strips; }
bool has_several_media(const Job& job, Command /*command*/) { return job.media.size() > 1; }

bool asks_for_cuts(const Job& job, Command /*command*/) { return job.guillotine; }
bool cuts_hold(const Problem& problem, const Nest& nest) {
  std::vector<Placement> items = nest.placements;
  return comes_apart(items, problem);
}
void drop_cuts(Problem& problem) { problem.stages = 0; }
std::string cuts_manner(const Job& job) {
  return "with edge-to-edge cuts" + (job.stages ? " in " + counted(*job.stages, "stage") : "");
}

// Without a limit on stages every layout can start either way, so the direction only orders the cuts.
bool fixes_first_cut(const Job& job, Command /*command*/) { return job.first_cut && job.stages; }
void drop_first_cut(Problem& problem) { problem.first_axis.reset(); }
std::string first_cut_manner(const Job& job) {
  return fmt::format("with the {} cuts first", name_of(job.first_cut.value_or(CutWay::Vertical)));
}

bool mixes_materials(const Job& job, Command /*command*/) { return materials_of(job).size() > 1; }
void drop_materials(Problem& problem) {
  for (Kind& kind : problem.kinds) kind.material = 0;
}
std::string materials_manner(const Job& /*job*/) { return "with the materials apart"; }

bool lists_defects(const Job& job, Command /*command*/) {
  return std::ranges::any_of(job.media, [](const Medium& medium) { return !medium.defects.empty(); });
}
std::string defects_manner(const Job& /*job*/) { return "clear of the defects"; }

bool lists_pins(const Job& job, Command /*command*/) {
  return std::ranges::any_of(job.items, [](const Item& item) { return item.at != nullptr; });
}
bool pins_hold(const Problem& problem, const Nest& nest) {
  return std::ranges::all_of(nest.placements, [&](const Placement& placed) {
    const std::optional<Point>& at = problem.kinds[placed.kind].at;
    return !at || *at == Point{placed.x, placed.y};
  });
}
void drop_pins(Problem& problem) {
  // A pinned copy must also be placed.
  for (Kind& kind : problem.kinds) {
    if (std::exchange(kind.at, std::nullopt)) kind.least = 0;
  }
}
std::string pins_manner(const Job& /*job*/) { return "with the pinned ones in place"; }

bool has_minimums(const Job& job, Command command) {
  return command == Command::Fill && std::ranges::any_of(job.items, &Item::min_quantity);
}
bool required_are_placed(const Problem& problem, const Layout& layout) {
  return problem.goal != Goal::Value ||
         std::ranges::equal(placed_counts(problem, layout), problem.kinds, std::greater_equal(), {}, &Kind::least);
}
void drop_minimums(Problem& problem) {
  for (Kind& kind : problem.kinds) kind.least = 0;
}

bool lists_rules(const Job& job, Command /*command*/) { return !job.rules.empty(); }
bool lists_terms(const Job& job, Command /*command*/) {
  return std::ranges::count(job.rules, RuleKind::Smt, &Rule::kind) != 0;
}
bool rules_hold_in_nest(const Problem& problem, const Nest& nest) { return keeps_rules(problem, nest); }
bool rules_hold(const Problem& problem, const Layout& layout) { return keeps_rules(problem, layout); }
// A way that the rules never let an item lie stays ruled out, which tightens every bound.
void drop_rules(Problem& problem) {
  if (!problem.rules) return;
  const std::vector<Ways> ways = ways_by_rules(problem);
  for (int index = 0; index < size_of(ways); ++index) {
    if (!ways[index].empty()) problem.kinds[index].ways = ways[index];
    problem.kinds[index].role = -1;
  }
  problem.rules = nullptr;
}
std::string rules_manner(const Job& /*job*/) { return "under the rules"; }

bool limits_setups(const Job& job, Command command) {
  return job.max_setups && (command == Command::Pack || command == Command::Strips);
}
bool setups_are_few(const Problem& problem, const Layout& layout) { return size_of(layout) <= problem.setups.most; }
void drop_setups(Problem& problem) { problem.lift_setup_limit(); }
std::string setups_manner(const Job& job) { return "with at most " + counted(job.max_setups.value_or(0), "set-up"); }

// Frames, materials and defects belong to the media, which `obeys` checks in any case and `relaxed` takes away.
// Outlines and strips are forms of a problem: no search that lacks them is given a view of one that has them.
// The check of guillotine cuts includes the direction of the first.
constexpr std::array<Constraint, kFeatureCount> kConstraints{{
    {Feature::Outlines, "outlines", has_outlines, any_nest, any_layout, nothing_to_drop, outlines_manner},
    {Feature::Strips, "strips", asks_for_strips, any_nest, any_layout, nothing_to_drop, unsaid},
    {Feature::Guillotine, "guillotine cuts", asks_for_cuts, cuts_hold, any_layout, drop_cuts, cuts_manner},
    {Feature::Media, "several media", has_several_media, any_nest, any_layout, nothing_to_drop, unsaid},
    {Feature::Materials, "several materials", mixes_materials, any_nest, any_layout, drop_materials, materials_manner},
    {Feature::Defects, "defects", lists_defects, any_nest, any_layout, nothing_to_drop, defects_manner},
    {Feature::Pins, "pinned items", lists_pins, pins_hold, required_are_placed, drop_pins, pins_manner},
    {Feature::Minimums, "minimum quantities", has_minimums, any_nest, required_are_placed, drop_minimums, unsaid},
    {Feature::Rules, "rules", lists_rules, rules_hold_in_nest, rules_hold, drop_rules, rules_manner},
    {Feature::Terms, "smt rules", lists_terms, any_nest, any_layout, nothing_to_drop, unsaid},
    {Feature::Setups, "a limit on set-ups", limits_setups, any_nest, setups_are_few, drop_setups, setups_manner},
    {Feature::FirstCut, "the direction of the first cut", fixes_first_cut, any_nest, any_layout, drop_first_cut,
     first_cut_manner},
}};

}  // namespace

Features features_of(const Job& job, Command command) {
  Features features;
  for (const Constraint& constraint : kConstraints) {
    if (constraint.in_job(job, command)) features = features + Features{constraint.feature};
  }
  return features;
}

std::vector<std::string> names_of(Features features) {
  std::vector<std::string> names;
  for (const Constraint& constraint : kConstraints) {
    if (features.has(constraint.feature)) names.emplace_back(constraint.name);
  }
  return names;
}

std::string manner_of(const Job& job, Features features) {
  std::vector<std::string> phrases;
  for (const Constraint& constraint : kConstraints) {
    if (features.has(constraint.feature)) phrases.push_back(constraint.manner(job));
  }
  std::erase(phrases, "");
  return phrases.empty() ? "in any way" : joined(phrases, " and ");
}

bool obeys(const Problem& problem, const Nest& nest) {
  const Stock& stock = problem.media[nest.medium];
  int material = stock.material;
  for (const Placement& placed : nest.placements) {
    if (!compatible(material, problem.kinds[placed.kind].material) || !lies_clear(stock, placed)) return false;
    material = std::max(material, problem.kinds[placed.kind].material);
  }
  return std::ranges::all_of(kConstraints, [&](const Constraint& constraint) {
    return !problem.features.has(constraint.feature) || constraint.holds_in_nest(problem, nest);
  });
}

bool obeys_as_a_whole(const Problem& problem, const Layout& layout) {
  if (!problem.constrained()) return setups_are_few(problem, layout) && keeps_rules(problem, layout);
  std::vector<Count> used(problem.media.size());
  for (const Nest& nest : layout) {
    used[nest.medium] += nest.repeat;
    if (used[nest.medium] > problem.media[nest.medium].count) return false;
  }
  return std::ranges::all_of(kConstraints, [&](const Constraint& constraint) {
    return !problem.features.has(constraint.feature) || constraint.holds_in_layout(problem, layout);
  });
}

Problem relaxed(Problem problem) {
  problem.media.clear();
  problem.setups.counted = false;
  for (const Constraint& constraint : kConstraints) constraint.drop(problem);
  problem.features = problem.strip_height > 0 ? Features{Feature::Strips} : Features();
  return problem;
}

Subproblem relaxed_on(const Problem& problem, int medium) {
  // An item that this medium would turn may lie on another, so the rules are drawn on while all media are in view.
  if (problem.rules) {
    Problem unruled = problem;
    drop_rules(unruled);
    return relaxed_on(unruled, medium);
  }
  const Stock& chosen = problem.media[medium];
  Subproblem part{{problem.terms()}};
  Problem& plain = part.problem;
  plain.frame = chosen.frame;
  plain.nests = std::min(problem.nests, chosen.count);
  plain.in_stock = chosen.count;
  plain.strip_height = std::min(problem.strip_height, chosen.frame.height);
  // A medium that costs nothing is still to be used sparingly.
  if (chosen.cost(1) > 0) {
    plain.per_nest = chosen.per_nest;
    plain.per_length = chosen.per_length;
  }
  for (int index = 0; index < size_of(problem.kinds); ++index) {
    const Ways ways = ways_on(chosen, problem.kinds[index]);
    if (ways.empty()) continue;
    plain.kinds.emplace_back(problem.kinds[index]).ways = ways;
    part.origin.push_back(index);
  }
  plain = relaxed(std::move(plain));
  return part;
}

}  // namespace snug
