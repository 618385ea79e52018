#include "encodings/shapes/shape_question.hpp"

#include <numeric>
#include <set>

#include "encodings/formula/gates.hpp"
#include "instances/geometry/growing.hpp"
#include "instances/model/shape_rules.hpp"

namespace snug {
namespace {

Contour vertices_of(const Polygon& polygon) {
  Contour all = polygon.outer;
  for (const Contour& hole : polygon.holes) all.insert(all.end(), hole.begin(), hole.end());
  return all;
}

Length common_unit(const ShapeProblem& problem, Form form) {
  Length unit = problem.base.frame.width;
  for (const Pose& pose : problem.poses) {
    unit = std::gcd(unit, std::gcd(pose.box.width, pose.box.height));
    for (const Point point : vertices_of(polygon_of(pose, form))) unit = std::gcd(unit, std::gcd(point.x, point.y));
  }
  return std::max<Length>(unit, 1);
}

/// So many nests hold a layout of the least cost, if that is at most `limit`.
Count nests_needed(const ShapeProblem& problem, Cost limit) {
  const Problem& base = problem.base;
  Wide nests = problem.copies() + (problem.pinned.empty() ? 0 : 1);
  if (base.goal != Goal::Material) {
    nests = std::min<Wide>(nests, base.nests);
  } else if (!base.trims_nests()) {
    nests = std::min(nests, limit / base.per_nest);
  } else if (!rules_allow(base, Liberty::JoinNests)) {
    const Pose& flattest =
        *std::ranges::min_element(problem.poses, {}, [](const Pose& pose) { return pose.box.height; });
    nests = std::min(nests, limit / base.nest_cost(flattest.box.height));
  } else if (problem.obstacles.empty() && base.per_nest >= 2 * problem.overhang * base.per_length) {
    // Two nests that could be one cost no less than that one, so any two cost more than a full nest.
    nests = std::min(nests, 2 * (limit / base.nest_cost(base.frame.height)) + 1);
  }
  return static_cast<Count>(std::max<Wide>(nests, 1));
}

/// A polygon's edges, which tell it from any other.
std::set<std::pair<Point, Point>> edges_of(const Pose& pose, Form form, bool half_turned) {
  std::set<std::pair<Point, Point>> edges;
  const auto seen = [&](Point point) { return half_turned ? Point{pose.box.width, pose.box.height} - point : point; };
  const auto add = [&](const Contour& contour) {
    for (int i = 0; i < size_of(contour); ++i) edges.emplace(seen(contour[i]), seen(contour[(i + 1) % contour.size()]));
  };
  add(polygon_of(pose, form).outer);
  std::ranges::for_each(polygon_of(pose, form).holes, add);
  return edges;
}

/// What the rules leave of the symmetries.
ShapeSymmetry sound_symmetry(const Problem& base, ShapeSymmetry symmetry) {
  if (!base.rules) return symmetry;
  // A half turn of the nest changes each part's angle too.
  const bool may_turn = rules_allow(base, Liberty::MirrorX) && rules_allow(base, Liberty::MirrorY) &&
                        !base.rules->has(RuleKind::SameTurn);
  return {symmetry.equal_items && rules_allow(base, Liberty::SwapCopies), symmetry.mirror && may_turn,
          symmetry.nest_order && rules_allow(base, Liberty::RenumberNests)};
}

/// Each comparison includes its limit, which is whole, so it still holds when the positions are rounded down.
class RealPlaces : public Places {
 public:
  explicit RealPlaces(Formula& formula) : formula_(formula) {}

  Literal starts_by(int coordinate, Length position) override { return formula_.at_most({{coordinate}}, position); }
  Literal starts_from(int coordinate, Length position) override {
    return formula_.at_most({{coordinate, true}}, -position);
  }
  void separate(std::array<Literal, 2> unless, int a, Length distance, int b) override {
    const Literal apart = a != b ? formula_.at_most({{a}, {b, true}}, -distance) : distance <= 0 ? kTrue : kFalse;
    formula_.require({unless[0], unless[1], apart});
  }

 private:
  Formula& formula_;
};

}  // namespace

bool small_enough(const ShapeProblem& problem, Form form, double most, Budget& budget) {
  // Cutting a shape into convex pieces takes the square of its vertices, and cannot be interrupted.
  constexpr int kMostVerticesToCut = 1500;
  const auto is_intricate = [&](const Pose& pose) { return vertex_count(polygon_of(pose, form)) > kMostVerticesToCut; };
  if (std::ranges::any_of(problem.poses, is_intricate)) return false;
  NoFits no_fits(problem, form);
  // The first pass takes every shape for convex, which is too little and costs nothing.
  for (const bool split : {false, true}) {
    double pieces = 0;
    double sides = 0;
    double comparisons = 0;
    const auto count = [&](std::span<const int> shapes, double copies, bool moves) {
      double own_pieces = 0;
      double own_sides = 0;
      for (const int shape : shapes) {
        const int convex = split ? size_of(no_fits.pieces(shape, budget)) : 1;
        own_pieces += convex;
        own_sides += size_of(vertices_of(no_fits.polygon(shape))) + 2 * (convex - 1);
      }
      if (moves)
        comparisons += copies * (pieces * own_sides + sides * own_pieces + (copies - 1) * own_pieces * own_sides);
      pieces += copies * own_pieces;
      sides += copies * own_sides;
      return comparisons <= most && sides <= most;
    };
    for (const Occupant& occupant : no_fits.fixtures(true)) count(std::span(&occupant.shape, 1), 1, false);
    for (const Part& part : problem.parts) {
      if (part.count > 0 && !count(part.poses, static_cast<double>(part.count), true)) return false;
    }
  }
  return true;
}

ShapeQuestion::ShapeQuestion(const ShapeProblem& problem, Form form, Cost limit, ShapeSymmetry symmetry)
    : problem_(problem),
      form_(form),
      symmetry_(sound_symmetry(problem.base, symmetry)),
      frame_(problem.base.frame),
      nests_(static_cast<int>(nests_needed(problem, limit))),
      no_fits_(problem, form),
      formula_(Theory::Real, false, common_unit(problem, form)) {
  if (problem.base.trims_nests()) frame_.height = std::min(frame_.height, problem.base.length_for(limit) + 1);
}

bool ShapeQuestion::build(Budget& budget) {
  std::vector<int> parts(problem_.parts.size());
  std::iota(parts.begin(), parts.end(), 0);
  std::ranges::stable_sort(parts, {}, [&](int part) { return -problem_.parts[part].twice_area; });
  for (const int part : parts) {
    for (Count copy = 0; copy < problem_.parts[part].count; ++copy) {
      add_copy(part, problem_.base.goal != Goal::Value || copy < problem_.parts[part].least);
      if (copy > 0 && symmetry_.equal_items) order_equal_copies(copies_[copies_.size() - 2], copies_.back());
      if (copy > 0 && !rules_allow(problem_.base, Liberty::SwapCopies))
        order_by_nest(copies_[copies_.size() - 2], copies_.back());
    }
  }
  for (int i = 0; i < size_of(copies_); ++i) {
    if (!avoid_fixtures(copies_[i], budget)) return false;
    for (int j = 0; j < i; ++j) {
      if (!keep_apart(copies_[j], copies_[i], budget)) return false;
    }
  }
  if (symmetry_.mirror) forbid_half_turn();
  limit_areas();
  add_objective();
  return !problem_.base.rules || add_rules(budget);
}

std::vector<RuledCopy> ShapeQuestion::ruled_copies() {
  std::vector<Copy> all = copies_;
  for (const Placement& pin : problem_.pinned) {
    if (problem_.poses[pin.kind].role < 0) continue;
    Copy& copy = all.emplace_back(Copy{problem_.poses[pin.kind].part,
                                       formula_.integer(fmt::format("x{}", all.size()), pin.x, pin.x),
                                       formula_.integer(fmt::format("y{}", all.size()), pin.y, pin.y)});
    copy.poses = copy.nests = {kTrue};
    copy.nests.resize(nests_, kFalse);
  }
  std::vector<RuledCopy> ruled;
  for (const Copy& copy : all) {
    const std::vector<int>& poses = problem_.parts[copy.part].poses;
    const int role = problem_.poses[poses.front()].role;
    if (role < 0) continue;
    ruled.push_back({problem_.base.rules->roles[role].design, copy.present, copy.nests, {}, {copy.x, copy.y}});
    for (int i = 0; i < size_of(poses); ++i)
      ruled.back().postures.push_back({copy.poses[i], poses[i], problem_.poses[poses[i]].box});
  }
  return ruled;
}

bool ShapeQuestion::add_rules(Budget& budget) {
  if (!rules_allow(problem_.base, Liberty::RenumberNests)) leave_no_nest_empty();
  RealPlaces places(formula_);
  RuleDraft draft{formula_, places, problem_.base, std::vector<int>(nests_), ruled_copies()};
  return require_rules(draft, std::vector(problem_.base.rules->rules.size(), kTrue), budget);
}

std::vector<Literal> ShapeQuestion::one_of(int count, Literal present) {
  if (count == 1) return {present};
  std::vector<Literal> options;
  for (int i = 0; i < count; ++i) {
    const Literal option = formula_.helper();
    formula_.require({-option, present});
    for (const Literal other : options) formula_.require({-option, -other});
    options.push_back(option);
  }
  options.push_back(-present);
  formula_.require(options);
  options.pop_back();
  return options;
}

void ShapeQuestion::add_copy(int part, bool needed) {
  const std::vector<int>& poses = problem_.parts[part].poses;
  const int index = size_of(copies_);
  Copy copy{part, formula_.integer(fmt::format("x{}", index), 0, frame_.width),
            formula_.integer(fmt::format("y{}", index), 0, frame_.height), needed ? kTrue : formula_.helper()};
  copy.poses = one_of(size_of(poses), copy.present);
  // Of all ways to number the nests and the equal copies, the one with the least nests in the order of the copies obeys
  // this rule and that of equal copies. The first nest keeps its number if it has pins.
  const int reachable = index + (problem_.pinned.empty() ? 1 : 2);
  copy.nests = one_of(symmetry_.nest_order ? std::min(nests_, reachable) : nests_, copy.present);
  copy.nests.resize(nests_, kFalse);
  for (int i = 0; i < size_of(poses); ++i) {
    const Point most = range_of(poses[i]).high;
    formula_.require({-copy.poses[i], formula_.at_most({{copy.x}}, most.x)});
    formula_.require({-copy.poses[i], formula_.at_most({{copy.y}}, most.y)});
  }
  copies_.push_back(std::move(copy));
}

void ShapeQuestion::keep_out(const NoFit& no_fit, Point offset, Box reach, const Copy* fixed, const Copy& moving,
                             std::vector<Literal> unless, Comparisons& known) {
  const Contour corners = contour_of(reach);
  const std::size_t conditions = unless.size();
  for (const OpenConvex& piece : no_fit.pieces) {
    if (!reaches(moved(piece.box, offset), reach)) continue;
    unless.resize(conditions);
    for (const Flank& side : piece.sides) {
      // Outside is where cross(step, difference) is at most this.
      const Wide bound = cross(side.step, side.from + offset);
      if (std::ranges::none_of(corners, [&](Point corner) { return cross(side.step, corner) <= bound; })) continue;
      const auto [entry, fresh] = known.try_emplace({side.step, bound}, kFalse);
      if (fresh) {
        std::vector<Formula::Term> terms;
        const auto add = [&](int Copy::*axis, Length factor) {
          if (factor == 0) return;
          terms.push_back({moving.*axis, factor < 0, std::abs(factor)});
          if (fixed != nullptr) terms.push_back({fixed->*axis, factor > 0, std::abs(factor)});
        };
        add(&Copy::x, -side.step.y);
        add(&Copy::y, side.step.x);
        entry->second = formula_.at_most(std::move(terms), bound);
      }
      unless.push_back(entry->second);
    }
    formula_.require(unless);
  }
}

bool ShapeQuestion::keep_apart(const Copy& first, const Copy& second, Budget& budget) {
  const Literal together = nests_ == 1 ? kTrue : formula_.helper();
  for (int nest = 0; nest < nests_; ++nest) formula_.require({-first.nests[nest], -second.nests[nest], together});
  Comparisons known;
  for (int i = 0; i < size_of(first.poses); ++i) {
    for (int j = 0; j < size_of(second.poses); ++j) {
      const int fixed = problem_.parts[first.part].poses[i];
      const int moving = problem_.parts[second.part].poses[j];
      if (rows_hold_apart(problem_, fixed, moving)) continue;
      const NoFit& no_fit = no_fits_.of(fixed, moving, budget);
      keep_out(no_fit, {}, {Point{} - range_of(fixed).high, range_of(moving).high}, &first, second,
               {-together, -first.poses[i], -second.poses[j]}, known);
      if (!budget.spend(2 * kMicro * size_of(no_fit.pieces))) return false;
    }
  }
  return true;
}

bool ShapeQuestion::avoid_fixtures(const Copy& copy, Budget& budget) {
  Comparisons known;
  for (const Occupant& occupant : no_fits_.fixtures(true)) {
    const bool pinned = occupant.shape < size_of(problem_.poses);
    const Literal meets = pinned ? copy.nests[0] : kTrue;
    for (int i = 0; i < size_of(copy.poses); ++i) {
      const int pose = problem_.parts[copy.part].poses[i];
      if (pinned && rows_hold_apart(problem_, occupant.shape, pose)) continue;
      const NoFit& no_fit = no_fits_.of(occupant.shape, pose, budget);
      keep_out(no_fit, occupant.at, range_of(pose), nullptr, copy, {-meets, -copy.poses[i]}, known);
      if (!budget.spend(2 * kMicro * size_of(no_fit.pieces))) return false;
    }
  }
  return true;
}

/// An empty nest is not made, and the next would get its number.
void ShapeQuestion::leave_no_nest_empty() {
  for (int nest = problem_.pinned.empty() ? 1 : 2; nest < nests_; ++nest) {
    std::vector<Literal> before;
    before.reserve(copies_.size());
    for (const Copy& copy : copies_) before.push_back(copy.nests[nest - 1]);
    const Literal made = disjunction(formula_, std::move(before));
    for (const Copy& copy : copies_) formula_.require({-copy.nests[nest], made});
  }
}

void ShapeQuestion::order_by_nest(const Copy& first, const Copy& second) {
  formula_.require({first.present, -second.present});
  for (int nest = 0; nest < nests_; ++nest) {
    for (int earlier = 0; earlier < nest; ++earlier) formula_.require({-first.nests[nest], -second.nests[earlier]});
  }
}

void ShapeQuestion::order_equal_copies(const Copy& first, const Copy& second) {
  order_by_nest(first, second);
  const Literal lower = formula_.at_most({{first.y}, {second.y, true}}, 0);
  for (int nest = 0; nest < nests_; ++nest) formula_.require({-first.nests[nest], -second.nests[nest], lower});
}

/// If every pose has its half turn, so has every nest. A part without equal copies then needs only one of the two.
void ShapeQuestion::forbid_half_turn() {
  if (!problem_.obstacles.empty() || !problem_.pinned.empty()) return;
  std::vector<Literal> spare;
  for (const Copy& copy : copies_) {
    const Part& part = problem_.parts[copy.part];
    const bool chosen = spare.empty() && part.count == 1;
    for (int i = 0; i < size_of(part.poses); ++i) {
      const Pose& pose = problem_.poses[part.poses[i]];
      const auto turned = edges_of(pose, form_, true);
      const auto twin = std::ranges::find_if(part.poses, [&](int other) {
        return problem_.poses[other].box == pose.box && edges_of(problem_.poses[other], form_, false) == turned;
      });
      if (twin == part.poses.end()) return;
      if (chosen && twin - part.poses.begin() < i) spare.push_back(copy.poses[i]);
    }
  }
  for (const Literal pose : spare) formula_.require({-pose});
}

/// The geometry implies this, but Z3 would take very long to see it.
void ShapeQuestion::limit_areas() {
  Wide step = 0;
  for (const Copy& copy : copies_) step = common_factor(step, problem_.parts[copy.part].twice_area);
  if (step == 0) return;
  const Wide room = 2 * Size{frame_.width + 2 * problem_.overhang, frame_.height + 2 * problem_.overhang}.area() / step;
  for (int nest = 0; nest < nests_; ++nest) {
    std::vector<Formula::Weight> elsewhere;
    Wide total = 0;
    for (const Copy& copy : copies_) {
      if (copy.nests[nest] == kFalse) continue;
      total += elsewhere.emplace_back(-copy.nests[nest], problem_.parts[copy.part].twice_area / step).weight;
    }
    if (total > room) WeightedSum(formula_, std::move(elsewhere)).require_at_least(kTrue, total - room);
  }
}

void ShapeQuestion::add_objective() {
  const Problem& base = problem_.base;
  if (base.goal == Goal::Value) {
    pinned_value_ = Nest{problem_.pinned}.value(base);
    Wide step = 0;
    for (const Copy& copy : copies_) step = common_factor(step, problem_.parts[copy.part].value);
    value_step_ = std::max<Wide>(step, 1);
    std::vector<Formula::Weight> weights;
    weights.reserve(copies_.size());
    for (const Copy& copy : copies_) weights.push_back({copy.present, problem_.parts[copy.part].value / value_step_});
    value_.emplace(formula_, std::move(weights));
  }
  for (int nest = 0; nest < nests_ && base.goal == Goal::Material; ++nest) {
    const Literal used = used_.emplace_back(nest == 0 ? kTrue : formula_.helper());
    if (nest > 0) formula_.require({-used, used_[nest - 1]});
    for (const Copy& copy : copies_) formula_.require({-copy.nests[nest], used});
    if (!base.trims_nests()) continue;
    const Length pinned = nest == 0 ? Nest{problem_.pinned}.reach() : 0;
    const int length = formula_.integer(fmt::format("length{}", nest), pinned, std::max(pinned, frame_.height));
    savings_.push_back({length, true, base.per_length});
    if (nest > 0) {
      const int start = formula_.integer(fmt::format("start{}", nest), 0, base.per_nest);
      formula_.require({-used, formula_.at_most({{start, true}}, -base.per_nest)});
      savings_.push_back({start, true});
    }
    for (const Copy& copy : copies_) {
      for (int i = 0; i < size_of(copy.poses); ++i) {
        const Length height = problem_.poses[problem_.parts[copy.part].poses[i]].box.height;
        formula_.require({-copy.nests[nest], -copy.poses[i], formula_.at_most({{copy.y}, {length, true}}, -height)});
      }
    }
  }
}

Literal ShapeQuestion::costs_at_most(Cost limit) {
  const Problem& base = problem_.base;
  if (value_) {
    const Literal guard = formula_.helper();
    value_->require_at_least(guard, ceil_div(-limit - pinned_value_, value_step_));
    return guard;
  }
  if (base.goal == Goal::Fit) return kTrue;
  if (base.trims_nests()) return -formula_.at_most(savings_, base.per_nest - limit - 1);
  const Wide sheets = std::max<Wide>(limit / base.per_nest, 0);
  return sheets < nests_ ? -used_[static_cast<int>(sheets)] : kTrue;
}

std::vector<std::vector<Literal>> ShapeQuestion::roundings(const Model& model) {
  std::vector<int> coordinates;
  for (const Copy& copy : copies_) {
    if (problem_.poses[problem_.parts[copy.part].poses.front()].role >= 0)
      coordinates.insert(coordinates.end(), {copy.x, copy.y});
  }
  std::vector<std::vector<Literal>> ways(coordinates.size());
  for (int index = 0; index < size_of(coordinates); ++index) {
    const auto at = [&, own = coordinates[index]](Wide value) {
      return conjunction(formula_, {formula_.at_most({{own}}, value), formula_.at_most({{own, true}}, -value)});
    };
    const Literal down = at(model.integers[coordinates[index]]);
    const Literal up = at(model.integers[coordinates[index]] + 1);
    for (int way = 0; way < size_of(ways); ++way) ways[way].push_back(way == index ? up : down);
  }
  return ways;
}

Layout ShapeQuestion::layout(const Model& model) const {
  Layout layout(nests_);
  layout[0].placements = problem_.pinned;
  const auto chosen = [&](const std::vector<Literal>& options) {
    return std::ranges::find_if(options, [&](Literal option) { return model.holds(option); }) - options.begin();
  };
  for (const Copy& copy : copies_) {
    if (!model.holds(copy.present)) continue;
    const Point at{static_cast<Length>(model.integers[copy.x]), static_cast<Length>(model.integers[copy.y])};
    const int pose = problem_.parts[copy.part].poses[chosen(copy.poses)];
    layout[chosen(copy.nests)].placements.push_back(problem_.placement(pose, at));
  }
  std::erase_if(layout, [](const Nest& nest) { return nest.placements.empty(); });
  return layout;
}

std::vector<Literal> ShapeQuestion::arrangement(const Model& model) const {
  // Every clause lists its Booleans before its comparisons, so a comparison is taken only where it is needed.
  std::set<Literal> taken;
  bool satisfied = false;
  for (const Literal literal : formula_.clauses()) {
    if (literal != 0 && !satisfied && model.holds(literal)) taken.insert(literal);
    satisfied = literal != 0 && (satisfied || model.holds(literal));
  }
  return {taken.begin(), taken.end()};
}

}  // namespace snug
