#include "instances/model/constraints.hpp"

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
    if (!splits(group.items, group.axis) && group.stage > 1) return std::nullopt;
    for (std::span rest = group.items; !rest.empty();) {
      const std::size_t count = first_group(rest, group.axis);
      if (count > 1) open.push_back({rest.first(count), other_axis(group.axis), group.stage + 1});
      rest = rest.subspan(count);
    }
  }
  return stages;
}

}  // namespace

std::size_t first_group(std::span<const Placement> items, Axis axis) {
  const auto along = [axis](const Placement& placed) { return axis == Axis::X ? placed : placed.transposed(); };
  Length reach = along(items[0]).right();
  std::size_t count = 1;
  for (; count < items.size() && along(items[count]).x < reach; ++count)
    reach = std::max(reach, along(items[count]).right());
  return count;
}

bool splits(std::span<Placement> items, Axis axis) {
  std::ranges::sort(items, {}, [axis](const Placement& placed) { return axis == Axis::X ? placed.x : placed.y; });
  return first_group(items, axis) < items.size();
}

bool comes_apart(std::span<Placement> items, const ProblemTerms& terms) {
  if (items.size() < 2) return true;
  const int stages = terms.stages;
  const std::optional<int> count = count_stages(items, terms.first_axis.value_or(Axis::Y));
  if (terms.first_axis) return count && *count <= stages;
  // Starting the other way saves one round at most.
  return count && (*count <= stages || (*count == stages + 1 && count_stages(items, Axis::X) <= stages));
}

}  // namespace snug
