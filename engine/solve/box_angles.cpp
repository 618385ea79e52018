#include "engine/solve/box_angles.hpp"

#include <unordered_map>

#include "instances/model/rules.hpp"

namespace snug {
namespace {

Rotations own_angles(const Item& item) {
  Rotations angles;
  for (const int angle : item.at ? std::vector{item.at->rotation} : item.allowed_angles()) angles.set(angle);
  return angles;
}

/// Boxes keep the larger gap both ways, which a row along the smaller one cannot. A term sees the true angles.
bool boxes_can_keep(const Job& job, const Rule& rule) {
  if (rule.kind != RuleKind::Row) return rule.kind != RuleKind::Smt;
  return rule.groups.front().size() < 2 || (rule.along_x ? job.gap.x >= job.gap.y : job.gap.y >= job.gap.x);
}

}  // namespace

// Items that share a rotation get the same angles, so that two boxes lie alike exactly if their parts do.
std::optional<std::vector<std::vector<int>>> angles_for_boxes(const Job& job) {
  if (!std::ranges::all_of(job.rules, std::bind_front(boxes_can_keep, std::cref(job)))) return std::nullopt;
  std::unordered_map<std::string_view, int> indexes;
  const int count = job.rules.empty() ? 0 : size_of(job.items);
  for (int index = 0; index < count; ++index) indexes.emplace(job.items[index].id, index);
  // The items that rules tie together are disjoint sets, and the root of each holds the angles that all its items have.
  std::vector<int> parents(count, -1);
  std::vector<Rotations> shared(count);
  const auto root_of = [&](int item) {
    if (parents[item] < 0) {
      parents[item] = item;
      shared[item] = own_angles(job.items[item]);
    }
    for (; parents[item] != item; item = parents[item]) parents[item] = parents[parents[item]];
    return item;
  };
  for (const Rule& rule : job.rules) {
    if ((rule.kind != RuleKind::SameTurn && rule.kind != RuleKind::Row) || rule.groups.front().empty()) continue;
    const int root = root_of(indexes.at(rule.groups.front().front()));
    if (rule.kind == RuleKind::Row) shared[root] &= Rotations(1);
    for (const std::string& id : rule.groups.front()) {
      const int other = root_of(indexes.at(id));
      shared[root] &= shared[other];
      parents[other] = root;
    }
    if (shared[root].none()) return std::nullopt;
  }
  std::vector<std::vector<int>> angles(job.items.size());
  for (int index = 0; index < size_of(parents); ++index) {
    if (parents[index] < 0) continue;
    const Rotations& open = shared[root_of(index)];
    for (int angle = 0; angle < size_of(open); ++angle) {
      if (open.test(angle)) angles[index].push_back(angle);
    }
  }
  return angles;
}

}  // namespace snug
