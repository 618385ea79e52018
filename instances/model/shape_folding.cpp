#include "instances/model/shape_folding.hpp"

#include <map>
#include <tuple>

#include "instances/error.hpp"
#include "instances/model/poses.hpp"

namespace snug {
namespace {

constexpr int kPlaces = 6;
constexpr Length kLongestRoll = 2'000'000'000'000'000'000;

Decimal decimal(Wide millionths) { return Decimal::from_units(millionths, kPlaces); }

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

}  // namespace

Count ShapeProblem::copies() const {
  Count copies = 0;
  for (const Part& part : parts) copies += part.count;
  return copies;
}

ShapeFolding::ShapeFolding(const Job& job, Command command) : job_(job), command_(command) {
  const Medium& medium = job.media.front();
  Problem& base = problem_.base;
  origin_ = {rounded(job.margin.left, Round::Up), rounded(job.margin.bottom, Round::Up)};
  end_margins_ = origin_.y + rounded(job.margin.top, Round::Up);
  nest_gap_ = rounded(job.gap.y, Round::Down);
  problem_.overhang = ceil_div<Length>(rounded(std::max(job.gap.x, job.gap.y), Round::Up), 2);
  base.frame.width = rounded(medium.width, Round::Down) - origin_.x - rounded(job.margin.right, Round::Up);
  base.frame.height = medium.length ? rounded(*medium.length, Round::Down) - end_margins_ : kLongestRoll;
  base.goal = command == Command::Fit ? Goal::Fit : command == Command::Fill ? Goal::Value : Goal::Material;
  base.nests = std::min(job.sheets, medium.quantity.value_or(job.sheets));
  base.stock = medium.quantity.value_or(kUnboundedCount);
  if (medium.roll && base.goal == Goal::Material) {
    base.per_length = 1;
    base.per_nest = end_margins_ + nest_gap_;
  }
  const Length half_gap = rounded(std::max(job.gap.x, job.gap.y), Round::Down) / 2;
  for (const Defect& defect : medium.defects) {
    const Point low{rounded(defect.x, Round::Down), rounded(defect.y, Round::Down)};
    const Point high{rounded(defect.x + defect.width, Round::Up), rounded(defect.y + defect.height, Round::Up)};
    const Box box{low - origin_, high - origin_};
    if (box.high.x <= 0 || box.high.y <= 0 || box.low.x >= base.frame.width || box.low.y >= base.frame.height) continue;
    problem_.obstacles.push_back({contour_of(obstacle_of(box, base.frame, half_gap))});
  }
  fold_items();
  set_values();
  long double stacked = 0;
  for (const Part& part : problem_.parts) {
    Length highest = 0;
    for (const int pose : part.poses) highest = std::max(highest, problem_.poses[pose].box.height);
    stacked += static_cast<long double>(highest + 2 * problem_.overhang + end_margins_) * part.count;
  }
  if (stacked > 1e24L) refuse("the job is too large to be counted exactly; use fewer copies or a larger unit");
  // With room to spare, for the methods that work on a raster.
  if (!medium.length) base.frame.height = static_cast<Length>(std::min<long double>(kLongestRoll, 2 * stacked));
  if (problem_.rounded || doubtful_) problem_.provable = false;
  // A defect asks for no gap, and a pinned part may lie on any nest.
  if (!medium.defects.empty() && problem_.overhang > 0) problem_.provable = false;
  if (!problem_.pinned.empty() && base.nests > 1) problem_.provable = false;
}

Length ShapeFolding::rounded(Decimal length, Round round) {
  if (!length.has_at_most(kPlaces)) problem_.rounded = true;
  return static_cast<Length>(length.units(kPlaces, round));
}

void ShapeFolding::fold_items() {
  using Key = std::tuple<Ring, std::vector<Ring>, Decimal, Decimal, Decimal, Decimal, std::vector<int>>;
  std::map<Key, int> known;
  for (int index = 0; index < size_of(job_.items); ++index) {
    const Item& item = job_.items[index];
    Key key{item.shape ? item.shape->outline : Ring(),
            item.shape ? item.shape->holes : std::vector<Ring>(),
            item.width,
            item.height,
            job_.bleed_of(item),
            command_ == Command::Fill ? item.worth() : Decimal(),
            item.allowed_angles()};
    const auto found = item.at ? known.end() : known.find(key);
    const int slot = found != known.end() ? found->second : size_of(problem_.parts);
    if (found == known.end()) add_part(index);
    if (slot == size_of(problem_.parts)) {
      misfits_.push_back(index);
      continue;
    }
    Part& part = problem_.parts[slot];
    if (item.at) {
      members_[slot].push_back({index, 1, 1});
      const Length bleed = rounded(job_.bleed_of(item), Round::Up);
      const Point at{rounded(item.at->x, Round::Down) - bleed, rounded(item.at->y, Round::Down) - bleed};
      problem_.pinned.push_back(problem_.placement(part.poses.front(), at - origin_));
      continue;
    }
    known.try_emplace(std::move(key), slot);
    Count count = item.quantity.value_or(kMostCopies);
    if (command_ == Command::Fill) {
      const Size frame = problem_.base.frame;
      const Length rim = 2 * problem_.overhang + kPoseRounding;
      const Wide room = 2 * Size{frame.width + rim, frame.height + rim}.area() / part.twice_area;
      count = static_cast<Count>(std::min<Wide>(count, std::min<Wide>(room, kMostCopies) * problem_.base.nests));
      count = std::max(count, item.min_quantity);
    }
    part.count += count;
    part.least += item.min_quantity;
    members_[slot].push_back({index, count, item.min_quantity});
  }
}

void ShapeFolding::add_part(int item_index) {
  const Item& item = job_.items[item_index];
  const Size frame = problem_.base.frame;
  const bool curved = item.shape && !item.shape->path.empty();
  if (curved) problem_.provable = false;
  Part part{{}, 0, 0, 0, kImpossible};
  for (auto& [pose, was_rounded] :
       poses_of(job_, item, item.at ? std::vector{item.at->rotation} : item.allowed_angles())) {
    const Length excess = std::max(pose.box.width - frame.width, pose.box.height - frame.height);
    if (excess > 0) {
      if ((was_rounded || problem_.rounded) && excess <= kPoseRounding) doubtful_ = true;
      if (curved && pose.angle % 90 != 0 && excess <= 2 * curve_doubt(pose.box)) doubtful_ = true;
      continue;
    }
    if (was_rounded) problem_.rounded = true;
    const Length doubt = (was_rounded ? 2 : 0) + (curved ? curve_doubt(pose.box) : 0);
    const Wide area = twice_area(pose.core) - fringe_area(pose.core, doubt);
    part.twice_area = std::clamp<Wide>(area, 1, part.twice_area);
    const bool repeated = std::ranges::any_of(part.poses, [&, &fresh = pose](int other) {
      const Pose& earlier = problem_.poses[other];
      return earlier.box == fresh.box && earlier.core == fresh.core;
    });
    if (repeated) continue;
    problem_.exact = problem_.exact && pose.core == pose.footprint;
    pose.part = size_of(problem_.parts);
    part.poses.push_back(size_of(problem_.poses));
    problem_.poses.push_back(std::move(pose));
  }
  if (part.poses.empty()) return;
  problem_.parts.push_back(std::move(part));
  members_.emplace_back();
}

void ShapeFolding::set_values() {
  const auto worth = [&](int part) { return job_.items[members_[part].front().item].worth(); };
  if (command_ == Command::Fill) {
    Wide step = 0;
    double total = 0;
    for (int part = 0; part < size_of(problem_.parts); ++part) {
      step = common_factor(step, worth(part).units(Decimal::kPlaces, Round::Down));
      total += worth(part).to_double() * static_cast<double>(problem_.parts[part].count + 1);
    }
    value_step_ = std::max<Wide>(step, 1);
    if (total > 9e19 || total * 1e18 / static_cast<double>(value_step_) > 1e33)
      refuse("the job's values are too large to be counted exactly; use fewer copies or a larger unit");
    for (int part = 0; part < size_of(problem_.parts); ++part)
      problem_.parts[part].value = worth(part).units(Decimal::kPlaces, Round::Down) / value_step_;
  }
  for (int index = 0; index < size_of(problem_.poses); ++index) {
    const Pose& pose = problem_.poses[index];
    const Part& part = problem_.parts[pose.part];
    // Only a pinned part has no count.
    const Count copies = index == part.poses.front() ? std::max<Count>(part.count, 1) : 0;
    problem_.base.kinds.push_back({{pose.box}, copies, part.value});
  }
}

Decimal ShapeFolding::misfit_value() const {
  Decimal value;
  for (const int index : misfits_) {
    const Item& item = job_.items[index];
    const double room = static_cast<double>(problem_.base.frame.area()) / 1e12 / item.area().to_double() *
                        static_cast<double>(problem_.base.nests);
    value += item.worth() *
             std::min(item.quantity.value_or(kMostCopies), static_cast<Count>(std::clamp(room + 1, 0.0, 1e12)));
  }
  return value;
}

Decimal ShapeFolding::objective(Cost cost) const {
  if (command_ == Command::Fill) return Decimal::from_units(-cost * value_step_, Decimal::kPlaces);
  return job_.media.front().roll ? decimal(std::max<Wide>(0, cost - nest_gap_)) : Decimal::whole(cost);
}

Plan ShapeFolding::unfold(const Layout& layout) const {
  // Each part hands out first what its items must have, and then the rest; the next to go is at the back.
  std::vector<std::vector<Member>> queues(members_.size());
  for (std::size_t part = 0; part < members_.size(); ++part) {
    for (const bool required : {true, false}) {
      for (const Member& member : members_[part]) {
        const Count count = required ? member.least : member.count - member.least;
        if (count > 0) queues[part].push_back({member.item, count});
      }
    }
    std::ranges::reverse(queues[part]);
  }
  const Medium& medium = job_.media.front();
  Plan plan;
  for (const Nest& nest : layout) {
    std::map<int, Count> contents;
    for (const Placement& placed : nest.placements) ++contents[problem_.poses[placed.kind].part];
    for (Count left = nest.repeat; left > 0; left -= plan.nests.back().repeat) {
      PlannedNest& planned = plan.nests.emplace_back();
      planned.length = medium.roll ? decimal(Wide{nest.reach()} + end_margins_) : *medium.length;
      planned.repeat = left;
      for (const auto& [part, count] : contents) {
        if (queues[part].size() > 1)
          planned.repeat = std::clamp<Count>(queues[part].back().count / count, 1, planned.repeat);
      }
      for (const Placement& placed : nest.placements) {
        const Pose& pose = problem_.poses[placed.kind];
        std::vector<Member>& queue = queues[pose.part];
        const int index = queue.back().item;
        queue.back().count -= planned.repeat;
        if (queue.back().count <= 0 && queue.size() > 1) queue.pop_back();
        const Item& item = job_.items[index];
        const Wide bleed = job_.bleed_of(item).units(kPlaces, Round::Up);
        planned.placements.push_back(item.at ? PlacedItem{index, item.at->x, item.at->y, item.at->rotation}
                                             : PlacedItem{index, decimal(placed.x + origin_.x + bleed),
                                                          decimal(placed.y + origin_.y + bleed), pose.angle});
      }
    }
  }
  return plan;
}

}  // namespace snug
