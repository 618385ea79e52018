#include "fallback/placers/open_nest.hpp"

namespace snug {
namespace {

/// Where it ends, and of equal places the one with less left beside it.
double height_misfit(const Placement& placed, Length beside) {
  return static_cast<double>(placed.top()) + static_cast<double>(beside) / static_cast<double>(beside + placed.width);
}

}  // namespace

void OpenNest::load(NestContext& context, int medium, std::span<Placement> items, Axis first, double rank) {
  const Stock& stock = context.problem.media[medium];
  medium_ = medium;
  rank_ = rank;
  size_ = 0;
  reach_ = 0;
  material_ = stock.material;
  free_area_ = static_cast<double>(stock.frame.width) * static_cast<double>(stock.frame.height);
  is_tree_ = context.problem.stages > 0 && !context.fixed && stock.defects.empty();
  placements_.clear();
  for (const Placement& placed : items) count(context, placed);
  if (is_tree_) {
    tree_.load(items, stock.frame, context.problem, context.smallest, first);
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

void OpenNest::tell_keeper(NestContext& context) const {
  if (!context.problem.rules) return;
  context.keeper.clear(rank_);
  std::vector<Placement> items;
  list(items);
  for (const Placement& placed : items) context.keep(rank_, placed);
}

void OpenNest::count(NestContext& context, const Placement& placed) {
  context.keep(rank_, placed);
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
  if (context.design(spot.placement.kind).cluster >= 0) {
    for (const Placement& member : context.laid_out(spot.placement)) {
      count(context, member);
      occupy(context, member);
    }
    return;
  }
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
  if (context.problem.kinds[request.kind].role >= 0) return find_by_rules(context, request, spot);
  return is_tree_ ? find_in_tree(context, request, spot) : find_in_space(context, request, {}, spot);
}

bool OpenNest::find_by_rules(NestContext& context, Request request, Spot& spot) const {
  if (context.design(request.kind).cluster >= 0) return find_for_cluster(context, request, spot);
  context.work += 25 * size_of(context.design(request.kind).memberships);
  std::optional<Window> window = context.keeper.window(rank_, request.kind);
  if (!window) return false;
  window->narrow({.bottom = request.floor});
  for (const Size size : std::exchange(request.ways, {})) {
    if (size.height <= window->tallest && context.keeper.may_lie(request.kind, size)) request.ways.add(size);
  }
  return is_tree_ ? find_in_tree(context, request, spot) : find_in_space(context, request, *window, spot);
}

// The box around the members is placed, and what they leave of it stays free for later items.
bool OpenNest::find_for_cluster(NestContext& context, Request request, Spot& spot) const {
  const Size box = context.footprint(request.kind, request.ways);
  Window window{.bottom = request.floor};
  int material = material_;
  for (const Placement& member : context.laid_out({request.kind})) {
    const Kind& kind = context.problem.kinds[member.kind];
    std::optional<Window> own = context.keeper.window(rank_, member.kind);
    if (!own || !compatible(material, kind.material) ||
        !context.keeper.may_lie(member.kind, {member.width, member.height}))
      return false;
    material = std::max(material, kind.material);
    if (kind.at) own->narrow({kind.at->x, kind.at->y, kind.at->x + member.width, kind.at->y + member.height});
    window.narrow({own->left - member.x, own->bottom - member.y, own->right + box.width - member.right(),
                   own->top + box.height - member.top()});
  }
  request.ways = {box};
  Spot found = spot;
  if (!context.is_whole(request.kind) || !find_in_space(context, request, window, found)) return false;
  // The members must also keep the rules among themselves.
  const bool kept = std::ranges::all_of(context.laid_out(found.placement), [&](const Placement& member) {
    const std::optional<Window> own = context.keeper.window(rank_, member.kind);
    context.keep(rank_, member);
    return own && own->holds(member);
  });
  tell_keeper(context);
  if (kept) spot = found;
  return kept;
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

bool OpenNest::find_in_space(NestContext& context, const Request& request, const Window& window, Spot& spot) const {
  // A cluster's pins are in its window.
  const std::optional<Point>& at_pin = context.problem.kinds[request.kind].at;
  const Point* pin = at_pin && context.design(request.kind).cluster < 0 ? &*at_pin : nullptr;
  const Length highest = std::min(request.highest, window.top);
  const double before = spot.misfit;
  context.work += 25 + Work{10} * space_.size();
  for (const FreeSpace::Room& whole : space_.rooms()) {
    const FreeSpace::Room room{std::max(whole.left, window.left), std::max(whole.bottom, window.bottom),
                               std::min(whole.right, window.right), std::min(whole.top, highest)};
    for (const Size size : request.ways) {
      const Length beside = room.right - room.left - size.width;
      const Length above = room.top - room.bottom - size.height;
      if (beside < 0 || above < 0) continue;
      const Point at = pin != nullptr
                           ? *pin
                           : Point{room.left + (request.right ? beside : 0), room.bottom + (request.top ? above : 0)};
      if (at.x < room.left || at.x > room.left + beside || at.y < room.bottom || at.y > room.bottom + above) continue;
      const Placement placed{request.kind, at.x, at.y, size.width, size.height};
      const double misfit = pin != nullptr   ? 0
                            : request.lowest ? height_misfit(placed, beside)
                                             : FreeSpace::misfit(size, beside, above);
      if (misfit < spot.misfit && comes_apart_with(context, placed)) spot = {placed, 0, misfit};
    }
  }
  return spot.misfit < before;
}

bool OpenNest::comes_apart_with(NestContext& context, const Placement& placed) const {
  if (context.problem.stages == 0) return true;
  std::vector<Placement> items = placements_;
  std::ranges::copy(context.laid_out(placed), std::back_inserter(items));
  context.work += 200 + Work{120} * size_;
  return comes_apart(items, context.problem);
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
