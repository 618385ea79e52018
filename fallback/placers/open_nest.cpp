#include "fallback/placers/open_nest.hpp"

namespace snug {

NestContext::NestContext(const Problem& constrained, bool pins_need_room)
    : problem(constrained), smallest(constrained.frame), pins(has_pins(constrained)) {
  for (const Kind& kind : problem.kinds) {
    if (kind.at && !pins_need_room) continue;
    smallest = {std::min(smallest.width, kind.ways.least_width()), std::min(smallest.height, kind.ways.least_height())};
  }
}

void OpenNest::load(NestContext& context, int medium, std::span<Placement> items, Axis first) {
  const Stock& stock = context.problem.media[medium];
  medium_ = medium;
  size_ = 0;
  reach_ = 0;
  material_ = stock.material;
  free_area_ = static_cast<double>(stock.frame.width) * static_cast<double>(stock.frame.height);
  is_tree_ = context.problem.stages > 0 && !context.pins && stock.defects.empty();
  placements_.clear();
  for (const Placement& placed : items) count(context, placed);
  if (is_tree_) {
    tree_.load(items, stock.frame, context.problem.stages, context.smallest, first);
    reach_ = tree_.reach();
    context.work += 60 + Work{110} * size_;
    return;
  }
  space_.reset(stock.frame);
  for (const Obstacle& defect : stock.defects) {
    space_.occupy(as_placement(defect), context.smallest);
    context.work += 100 + Work{35} * space_.size();
  }
  for (const Placement& placed : items) occupy(context, placed);
}

void OpenNest::count(const NestContext& context, const Placement& placed) {
  ++size_;
  material_ = std::max(material_, context.problem.kinds[placed.kind].material);
  free_area_ -= static_cast<double>(placed.width) * static_cast<double>(placed.height);
}

void OpenNest::occupy(NestContext& context, const Placement& placed) {
  context.work += 130 + Work{35} * space_.size();
  space_.occupy(placed, context.smallest);
  placements_.push_back(placed);
  reach_ = std::max(reach_, placed.top());
}

void OpenNest::insert(NestContext& context, const Spot& spot) {
  count(context, spot.placement);
  if (!is_tree_) return occupy(context, spot.placement);
  tree_.insert(tree_.rooms()[spot.room], spot.placement.kind, {spot.placement.width, spot.placement.height});
  reach_ = tree_.reach();
  context.work += 80 + Work{25} * size_;
}

void OpenNest::list(std::vector<Placement>& placements) const {
  placements = placements_;
  if (is_tree_) tree_.list(placements);
}

bool OpenNest::find_spot(NestContext& context, const Request& request, Spot& spot) const {
  if (!compatible(material_, context.problem.kinds[request.kind].material)) return false;
  return is_tree_ ? find_in_tree(context, request, spot) : find_in_space(context, request, spot);
}

bool OpenNest::find_in_tree(NestContext& context, const Request& request, Spot& spot) const {
  // Every room of a tree is as high as the frame allows, so a lower limit takes the same from each.
  const Length lowered = context.problem.media[medium_].frame.height - request.highest;
  const double before = spot.misfit;
  const std::vector<CutTree::Room>& rooms = tree_.rooms();
  context.work += 15 + Work{5} * size_of(rooms) * request.ways.size();
  for (int index = 0; index < size_of(rooms); ++index) {
    for (const Size size : request.ways) {
      const Length beside = rooms[index].size.width - size.width;
      const Length above = rooms[index].size.height - lowered - size.height;
      if (beside < 0 || above < 0) continue;
      const double misfit = FreeSpace::misfit(size, beside, above);
      if (misfit < spot.misfit) spot = {{request.kind, 0, 0, size.width, size.height}, index, misfit};
    }
  }
  return spot.misfit < before;
}

bool OpenNest::find_in_space(NestContext& context, const Request& request, Spot& spot) const {
  const std::optional<Point>& pin = context.problem.kinds[request.kind].at;
  const double before = spot.misfit;
  context.work += 25 + Work{10} * space_.size();
  for (const FreeSpace::Room& room : space_.rooms()) {
    for (const Size size : request.ways) {
      const Length beside = room.right - room.left - size.width;
      const Length above = std::min(room.top, request.highest) - room.bottom - size.height;
      if (beside < 0 || above < 0) continue;
      const Point at =
          pin.value_or(Point{room.left + (request.right ? beside : 0), room.bottom + (request.top ? above : 0)});
      if (at.x < room.left || at.x > room.left + beside || at.y < room.bottom || at.y > room.bottom + above) continue;
      const Placement placed{request.kind, at.x, at.y, size.width, size.height};
      const double misfit = pin ? 0 : FreeSpace::misfit(size, beside, above);
      if (misfit < spot.misfit && comes_apart_with(context, placed)) spot = {placed, 0, misfit};
    }
  }
  return spot.misfit < before;
}

bool OpenNest::comes_apart_with(NestContext& context, const Placement& placed) const {
  if (context.problem.stages == 0) return true;
  std::vector<Placement> items = placements_;
  items.push_back(placed);
  context.work += 200 + Work{120} * size_;
  return comes_apart(items, context.problem.stages);
}

Subproblem with_required_apart(const Problem& problem) {
  Subproblem split{problem, {}};
  for (int index = 0; index < size_of(problem.kinds); ++index) split.origin.push_back(index);
  for (int index = 0; index < size_of(problem.kinds); ++index) {
    Kind optional = problem.kinds[index];
    if (optional.least == 0 || optional.least == optional.count) continue;
    split.problem.kinds[index].count = optional.least;
    optional.count -= optional.least;
    optional.least = 0;
    split.problem.kinds.push_back(optional);
    split.origin.push_back(index);
  }
  return split;
}

}  // namespace snug
