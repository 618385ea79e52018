#include "instances/model/media.hpp"

#include <set>

namespace snug {
namespace {

/// Nothing if the items do not come apart at all.
std::optional<int> count_stages(std::span<Placement> items, Axis first) {
  struct Group {
    std::span<Placement> items;
    Axis axis;
    int stage;
  };
  int stages = 0;
  std::vector<Group> open{{items, first, 1}};
  while (!open.empty()) {
    const Group group = open.back();
    open.pop_back();
    stages = std::max(stages, group.stage);
    const std::vector<int> ends = split_along(group.items, group.axis);
    if (ends.size() == 1 && group.stage > 1) return std::nullopt;
    int begin = 0;
    for (const int end : ends) {
      if (end - begin > 1)
        open.push_back({group.items.subspan(begin, end - begin), other_axis(group.axis), group.stage + 1});
      begin = end;
    }
  }
  return stages;
}

/// Whether an item that fits the frame has a place between the defects. With very many, it is taken to have one.
bool has_place(const Stock& stock, Size size) {
  constexpr int kMostDefects = 40;
  const int defects = size_of(stock.defects);
  for (int column = -1; column < defects && defects <= kMostDefects; ++column) {
    for (int row = -1; row < defects; ++row) {
      const Point at{column < 0 ? 0 : stock.defects[column].right, row < 0 ? 0 : stock.defects[row].top};
      if (lies_clear(stock, {0, at.x, at.y, size.width, size.height})) return true;
    }
  }
  return defects > kMostDefects;
}

}  // namespace

Ways ways_on(const Stock& stock, const Kind& kind) {
  if (!compatible(stock.material, kind.material)) return {};
  if (kind.at && !lies_clear(stock, {0, kind.at->x, kind.at->y, kind.ways[0].width, kind.ways[0].height})) return {};
  Ways ways;
  for (const Size size : kind.ways.within(stock.frame)) {
    if (has_place(stock, size)) ways.add(size);
  }
  return ways;
}

bool lies_clear(const Stock& stock, const Placement& placed) {
  return placed.x >= 0 && placed.y >= 0 && placed.right() <= stock.frame.width && placed.top() <= stock.frame.height &&
         std::ranges::none_of(stock.defects,
                              [&](const Obstacle& defect) { return placed.overlaps(as_placement(defect)); });
}

bool needs_counted_stock(const Problem& problem, const Kind& kind) {
  return std::ranges::none_of(problem.stocks, [&](const Stock& stock) {
    return stock.count == kUnboundedCount && !ways_on(stock, kind).empty();
  });
}

bool has_pins(const Problem& problem) {
  return std::ranges::any_of(problem.kinds, [](const Kind& kind) { return kind.at.has_value(); });
}

bool has_defects(const Problem& problem) {
  return std::ranges::any_of(problem.stocks, [](const Stock& stock) { return !stock.defects.empty(); });
}

int material_count(const Problem& problem) {
  std::set<int> materials;
  for (const Kind& kind : problem.kinds) {
    if (kind.material != 0) materials.insert(kind.material);
  }
  return std::max(1, size_of(materials));
}

std::vector<int> split_along(std::span<Placement> items, Axis axis) {
  const auto start = [axis](const Placement& placed) { return axis == Axis::X ? placed.x : placed.y; };
  std::ranges::sort(items, {}, start);
  std::vector<int> ends;
  Length reach = 0;
  for (int index = 0; index < size_of(items); ++index) {
    if (index > 0 && start(items[index]) >= reach) ends.push_back(index);
    reach = std::max(reach, axis == Axis::X ? items[index].right() : items[index].top());
  }
  ends.push_back(size_of(items));
  return ends;
}

bool comes_apart(std::span<Placement> items, int stages) {
  if (items.size() < 2) return true;
  const std::optional<int> count = count_stages(items, Axis::Y);
  // Starting the other way saves one round at most.
  return count && (*count <= stages || (*count == stages + 1 && count_stages(items, Axis::X) <= stages));
}

bool obeys(const Problem& problem, const Nest& nest) {
  const Stock& stock = problem.stocks[nest.stock];
  int material = stock.material;
  for (const Placement& placed : nest.placements) {
    const Kind& kind = problem.kinds[placed.kind];
    if (!compatible(material, kind.material) || !lies_clear(stock, placed)) return false;
    if (kind.at && *kind.at != Point{placed.x, placed.y}) return false;
    material = std::max(material, kind.material);
  }
  if (problem.stages == 0) return true;
  std::vector<Placement> items = nest.placements;
  return comes_apart(items, problem.stages);
}

bool keeps_counts(const Problem& problem, const Layout& layout) {
  std::vector<Count> used(problem.stocks.size());
  for (const Nest& nest : layout) {
    used[nest.stock] += nest.repeat;
    if (used[nest.stock] > problem.stocks[nest.stock].count) return false;
  }
  return problem.goal != Goal::Value ||
         std::ranges::equal(placed_counts(problem, layout), problem.kinds, std::greater_equal(), {}, &Kind::least);
}

Cost cost_ceiling(const Problem& problem) {
  if (problem.goal != Goal::Material) return 0;
  Cost each_alone = 0;
  for (const Kind& kind : problem.kinds) {
    Cost dearest = 0;
    for (const Stock& stock : problem.stocks) dearest = std::max(dearest, stock.cost(kind.ways.most_height()));
    each_alone += dearest * kind.count;
  }
  if (problem.trims_nests()) return each_alone;
  const Count copies = problem.copies();
  Cost whole_stock = 0;
  for (const Stock& stock : problem.stocks) whole_stock += stock.per_nest * std::min(stock.count, copies);
  return std::min(each_alone, whole_stock);
}

Problem relaxed(Problem problem) {
  problem.stocks.clear();
  problem.stages = 0;
  for (Kind& kind : problem.kinds) kind = {kind.ways, kind.count, kind.value, kind.spare};
  return problem;
}

Subproblem relaxed_on(const Problem& problem, int stock) {
  const Stock& chosen = problem.stocks[stock];
  Subproblem part{{problem.goal, chosen.frame, std::min(problem.nests, chosen.count), problem.per_nest,
                   problem.per_length, problem.setup_cost, std::min(problem.strip_height, chosen.frame.height)}};
  // A stock that costs nothing is still to be used sparingly.
  if (chosen.cost(1) > 0) {
    part.problem.per_nest = chosen.per_nest;
    part.problem.per_length = chosen.per_length;
  }
  for (int index = 0; index < size_of(problem.kinds); ++index) {
    const Kind& kind = problem.kinds[index];
    const Ways ways = ways_on(chosen, kind);
    if (ways.empty()) continue;
    part.problem.kinds.push_back({ways, kind.count, kind.value, kind.spare});
    part.origin.push_back(index);
  }
  return part;
}

}  // namespace snug
