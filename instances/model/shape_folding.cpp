#include "instances/model/shape_folding.hpp"

#include <map>
#include <set>
#include <tuple>

#include "instances/error.hpp"
#include "instances/job/materials.hpp"
#include "instances/job/rule_terms.hpp"
#include "instances/model/media.hpp"
#include "instances/model/poses.hpp"

namespace snug {
namespace {

/// The most that moving a polygon's edges by `distance` adds to its doubled area.
Wide fringe_area(const Polygon& polygon, Length distance) {
  Wide edges = 0;
  const auto add = [&](const Contour& contour) {
    for (std::size_t i = 0; i < contour.size(); ++i) {
      const Point edge = contour[(i + 1) % contour.size()] - contour[i];
      edges += std::abs(edge.x) + std::abs(edge.y);
    }
  };
  add(polygon.outer);
  for (const Contour& hole : polygon.holes) add(hole);
  return 2 * distance * (edges + 4 * Wide{distance} * (1 + size_of(polygon.holes)));
}

/// Footprints carry half the gap, but no gap is kept from a defect, so it gives that much back. Past a corner that a
/// part can reach, a footprint extends by less along each axis.
Box obstacle_of(Box defect, Size frame, Length half_gap) {
  const bool spans =
      (defect.low.x <= 0 && defect.high.x >= frame.width) || (defect.low.y <= 0 && defect.high.y >= frame.height);
  const auto shrink = [inset = spans ? half_gap : half_gap * 7 / 10](Length& low, Length& high, Length extent) {
    const Length own = std::min(inset, std::max<Length>(0, (high - low) / 2 - kPoseRounding));
    if (low > 0) low += own;
    if (high < extent) high -= own;
  };
  shrink(defect.low.x, defect.high.x, frame.width);
  shrink(defect.low.y, defect.high.y, frame.height);
  return defect;
}

/// An outline's vertices may have been rounded, but a row steps by the very size of its unturned box.
Size unturned_box(const Job& job, const Item& item) {
  const Wide rim = 2 * job.bleed_of(item).units(6, Round::Up);
  return {static_cast<Length>(item.width.units(6, Round::Up) + rim),
          static_cast<Length>(item.height.units(6, Round::Up) + rim)};
}

}  // namespace

ShapeFolding::ShapeFolding(const Job& job, Command command, Side side, bool pins_apart, std::function<bool()> is_late)
    : Folded(job, command, side), is_late_(std::move(is_late)) {
  value_places_ = Decimal::kPlaces;
  origin_ = {rounded(job.margin.left, Round::Up), rounded(job.margin.bottom, Round::Up)};
  end_margins_ = origin_.y + rounded(job.margin.top, Round::Up);
  gap_.height = rounded(job.gap.y, Round::Down);
  shapes_.overhang = ceil_div<Length>(rounded(std::max(job.gap.x, job.gap.y), Round::Up), 2);
  for (const Medium& medium : job.media) fold_medium(medium);
  if (command == Command::Strips)
    problem_.strip_height = std::min(problem_.frame.height, rounded(job.highest_strip(), Round::Down));
  if (!job.rules.empty()) start_rules();
  std::vector<Draft> drafts = fold_items();
  if (command == Command::Fill) set_values(drafts);
  for (Draft& draft : drafts) {
    shapes_.add(std::move(draft.part), std::move(draft.poses));
    // A part hands out first what its items must have.
    std::ranges::copy(draft.optional, std::back_inserter(draft.required));
    members_.push_back(std::move(draft.required));
  }
  problem_.kinds = shapes_.base.kinds;
  if (rules_) finish_rules();
  end_rolls();
  if (problem_.goal == Goal::Material && !drafts.empty()) set_costs(end_margins_ + gap_.height);
  // A defect asks for no gap, and a pinned part may lie on any nest.
  if (shapes_.rounded || !exact_ || (problem_.features.has(Feature::Defects) && shapes_.overhang > 0) ||
      (!shapes_.pinned.empty() && problem_.nests > 1))
    shapes_.provable = false;
  constexpr Features kOnOneMedium{Feature::Strips, Feature::Rules, Feature::Terms, Feature::Setups};
  if (kNestingFeatures.covers(problem_.features - kOnOneMedium) && !pins_apart) {
    shapes_.obstacles = std::exchange(shapes_.obstacles_on, {}).front();
    forget_media();
  }
  shapes_.base = problem_;
}

Length ShapeFolding::rounded(Decimal length, Round round) {
  if (!length.has_at_most(kLengthPlaces)) shapes_.rounded = true;
  return static_cast<Length>(length.units(kLengthPlaces, round));
}

void ShapeFolding::start_rules() {
  const Size spacing{rounded(job_.gap.x, Round::Up), rounded(job_.gap.y, Round::Up)};
  rules_.emplace(job_, RuleFolding::Measures{origin_, {}, spacing, std::bind_front(&ShapeFolding::rounded, this)});
}

void ShapeFolding::finish_rules() {
  problem_.rules = rules_->finish();
  // The problem holds no extra copies, though they may be all that lets the job keep its rules.
  const auto has_extras = [&](const Item& item) { return job_.extra_copies(item) > 0; };
  if (command_ != Command::Fill && !rules_allow(problem_, Liberty::DropExtras) &&
      std::ranges::any_of(job_.items, has_extras))
    shapes_.provable = false;
}

void ShapeFolding::fold_medium(const Medium& medium) {
  const Size frame =
      add_medium(medium, {rounded(medium.width, Round::Down) - origin_.x - rounded(job_.margin.right, Round::Up),
                          medium.length ? rounded(*medium.length, Round::Down) - end_margins_ : kLongestRoll})
          .frame;
  const Length half_gap = rounded(std::max(job_.gap.x, job_.gap.y), Round::Down) / 2;
  std::vector<Polygon>& obstacles = shapes_.obstacles_on.emplace_back();
  for (const Defect& defect : medium.defects) {
    const Point low{rounded(defect.x, Round::Down), rounded(defect.y, Round::Down)};
    const Point high{rounded(defect.x + defect.width, Round::Up), rounded(defect.y + defect.height, Round::Up)};
    const Box box{low - origin_, high - origin_};
    if (box.high.x <= 0 || box.high.y <= 0 || box.low.x >= frame.width || box.low.y >= frame.height) continue;
    obstacles.push_back({contour_of(obstacle_of(box, frame, half_gap))});
  }
}

// An endless roll is twice as long as all parts stacked, as the methods that work on a raster need room to spare.
// The stack starts at the highest start of a zone.
void ShapeFolding::end_rolls() {
  long double stacked = 0;
  Length start = 0;
  for (const Kind& kind : problem_.kinds) {
    stacked += static_cast<long double>(kind.ways[0].height + 2 * shapes_.overhang + end_margins_) * kind.count;
    start = std::max(start, window_of(problem_, kind).bottom);
  }
  if (stacked > 1e24L) refuse("the job is too large to be counted exactly; use fewer copies or a larger unit");
  // A term may put a part anywhere.
  if (problem_.features.has(Feature::Terms)) return end_rolls_at(std::max<Length>(0, kLongestInTerm - end_margins_));
  end_rolls_at(static_cast<Length>(std::min<long double>(kLongestRoll, start + 2 * stacked)));
}

ShapeFolding::Draft ShapeFolding::fold_item(const Item& item, bool ruled) {
  const bool curved = item.shape && !item.shape->path.empty();
  if (curved) shapes_.provable = false;
  Draft draft{{.count = 0, .twice_area = kImpossible, .material = material_number(item.material)}};
  draft.part.rectangle = !item.shape;
  // A term can read an outline's rotation even where that does not show.
  const bool told_apart = ruled && item.shape && problem_.features.has(Feature::Terms);
  const auto media_for = [&](Size box) {
    const bool fits_strip = command_ != Command::Strips || box.height <= problem_.strip_height;
    return std::ranges::count_if(problem_.media, [&](const Stock& stock) {
      return fits_strip && compatible(stock.material, draft.part.material) && box.fits(stock.frame);
    });
  };
  for (auto& [pose, was_rounded] :
       poses_of(job_, item, item.at ? std::vector{item.at->rotation} : item.allowed_angles(), is_late_)) {
    if (ruled && pose.angle == 0) pose.box = unturned_box(job_, item);
    // The true box may be this much smaller.
    const Length excess = std::max(was_rounded || shapes_.rounded ? kPoseRounding : 0,
                                   curved && pose.angle % 90 != 0 ? 2 * curve_doubt(pose.box) : 0);
    const Size least{std::max<Length>(pose.box.width - excess, 1), std::max<Length>(pose.box.height - excess, 1)};
    const Length doubt = (was_rounded ? 2 : 0) + (curved ? curve_doubt(pose.box) : 0);
    if (excess > 0 && media_for(least) > media_for(pose.box)) exact_ = false;
    if (side_ == Side::Generous) pose.box = least;
    if (media_for(pose.box) == 0) continue;
    if (was_rounded) shapes_.rounded = true;
    const Wide area = twice_area(pose.core) - fringe_area(pose.core, doubt);
    draft.part.twice_area = std::clamp<Wide>(area, 1, draft.part.twice_area);
    // The rules may choose any angle that a pose stands for, so its footprint must hold the part at each.
    const auto same = [&, &fresh = pose](const Pose& earlier) {
      return earlier.box == fresh.box && earlier.core == fresh.core && (!ruled || earlier.footprint == fresh.footprint);
    };
    const auto twin = told_apart ? size_of(draft.poses) : std::ranges::find_if(draft.poses, same) - draft.poses.begin();
    if (twin == size_of(draft.poses)) draft.angles.emplace_back();
    draft.angles[twin].set(pose.angle);
    if (twin < size_of(draft.poses)) continue;
    shapes_.exact = shapes_.exact && pose.core == pose.footprint;
    draft.poses.push_back(std::move(pose));
  }
  if (item.at) {
    const Length bleed = rounded(job_.bleed_of(item), Round::Up);
    draft.part.at = Point{rounded(item.at->x, Round::Down) - bleed, rounded(item.at->y, Round::Down) - bleed} - origin_;
  }
  return draft;
}

std::vector<ShapeFolding::Draft> ShapeFolding::fold_items() {
  using Key = std::tuple<Ring, std::vector<Ring>, std::array<Decimal, 4>, std::vector<int>, std::string>;
  std::map<Key, int> known;
  std::vector<Draft> drafts;
  for (int index = 0; index < size_of(job_.items); ++index) {
    const Item& item = job_.items[index];
    Key key{item.shape ? item.shape->outline : Ring(),
            item.shape ? item.shape->holes : std::vector<Ring>(),
            {item.width, item.height, job_.bleed_of(item), command_ == Command::Fill ? item.worth() : Decimal()},
            item.allowed_angles(),
            item.material};
    const bool ruled = rules_ && rules_->names(index);
    const auto found = item.at || ruled || keeps_designs_apart_ ? known.end() : known.find(key);
    const int slot = found != known.end() ? found->second : size_of(drafts);
    if (found == known.end() && drafts.emplace_back(fold_item(item, ruled)).poses.empty()) {
      drafts.pop_back();
      misfits_.push_back(index);
      continue;
    }
    Draft& draft = drafts[slot];
    add_members(draft, index);
    for (int pose = 0; ruled && pose < size_of(draft.poses); ++pose)
      draft.poses[pose].role = rules_->add_role(index, draft.poses[pose].box, {draft.angles[pose], draft.angles[pose]});
    if (!item.at && !ruled) known.try_emplace(std::move(key), slot);
  }
  return drafts;
}

void ShapeFolding::add_members(Draft& draft, int index) {
  const Item& item = job_.items[index];
  const Length rim = 2 * shapes_.overhang + kPoseRounding;
  const Size room{problem_.frame.width + rim, problem_.frame.height + rim};
  const Count count = copies_of(item, 2 * room.area() / draft.part.twice_area);
  const Count least = required_copies(item, command_);
  // A repeated nest is listed twice where a part moves on to its next member, which `one_setup` forbids.
  const Count first = rules_ && rules_->names(index) ? count : least;
  if (first > 0) draft.required.push_back({index, first});
  if (count > first || first == 0) draft.optional.push_back({index, count - first});
  if (item.at) return;
  if (__builtin_add_overflow(draft.part.count, count, &draft.part.count))
    refuse("the job has too many copies to be counted");
  if (command_ == Command::Fill) draft.part.least += least;
  if (problem_.goal == Goal::Material) draft.part.spare = spare_of(item);
}

void ShapeFolding::set_values(std::vector<Draft>& drafts) {
  cost_step_ = 0;
  double total = 0;
  for (Draft& draft : drafts) {
    const Decimal worth = job_.items[(draft.required.empty() ? draft.optional : draft.required).front().item].worth();
    draft.part.value = worth.units(value_places_, Round::Down);
    cost_step_ = common_factor(cost_step_, draft.part.value);
    total += worth.to_double() * static_cast<double>(draft.part.count + 1);
  }
  cost_step_ = std::max<Wide>(cost_step_, 1);
  if (total > 9e19 || total * 1e18 / static_cast<double>(cost_step_) > 1e33)
    refuse("the job's values are too large to be counted exactly; use fewer copies or a larger unit");
  for (Draft& draft : drafts) draft.part.value /= cost_step_;
}

Plan ShapeFolding::unfold(const Layout& layout) const {
  Plan plan;
  Dealer dealer(members_);
  StripNames names;
  const auto rotations = problem_.rules ? rotations_in(problem_, layout).value() : std::vector<Rotations>();
  for (const Nest& nest : layout) {
    const Medium& medium = job_.media[nest.medium];
    const std::vector<Batch> contents = shapes_.contents(nest);
    for (Count left = nest.repeat; left > 0; left -= plan.nests.back().repeat) {
      PlannedNest& planned = plan.nests.emplace_back(
          PlannedNest{nest.medium, medium.roll ? decimal(Wide{nest.reach()} + end_margins_) : *medium.length,
                      dealer.run_length(contents, left)});
      for (const Placement& placed : nest.placements) {
        const Pose& pose = shapes_.poses[placed.kind];
        const int index = dealer.take(pose.part, planned.repeat);
        const Item& item = job_.items[index];
        const Wide bleed = job_.bleed_of(item).units(kLengthPlaces, Round::Up);
        const int angle = pose.role < 0 ? pose.angle : rotation_of(problem_, placed, rotations);
        planned.placements.push_back(item.at ? PlacedItem{index, item.at->x, item.at->y, item.at->rotation}
                                             : PlacedItem{index, decimal(placed.x + origin_.x + bleed),
                                                          decimal(placed.y + origin_.y + bleed), angle});
      }
      if (command_ == Command::Strips) name_strips(nest, planned, plan, names);
    }
  }
  return plan;
}

}  // namespace snug
