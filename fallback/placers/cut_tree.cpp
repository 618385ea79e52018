#include "fallback/placers/cut_tree.hpp"

#include <stdexcept>

namespace snug {
namespace {

/// No layout gains by more, and the recursion stays shallow.
constexpr int kDeepest = 60;

}  // namespace

void CutTree::load(std::span<Placement> items, Size frame, const ProblemTerms& terms, Size smallest, Axis first) {
  frame_ = frame;
  smallest_ = smallest;
  stages_ = std::min(terms.stages, kDeepest);
  first_axis_ = terms.first_axis;
  for (const Axis axis : {first, other_axis(first)}) {
    nodes_.clear();
    if (items.empty()) break;
    measure(build(items, axis));
    if (nodes_[0].depth + lost_round(nodes_[0].axis) <= stages_) break;
  }
  find_rooms();
}

int CutTree::add(Node node) {
  nodes_.push_back(node);
  return size_of(nodes_) - 1;
}

int CutTree::build(std::span<Placement> items, Axis axis) {
  if (items.size() == 1) return add({{items[0].width, items[0].height}, items[0].kind});
  if (!splits(items, axis)) {
    axis = other_axis(axis);
    if (!splits(items, axis)) throw std::logic_error("a nest does not come apart by edge-to-edge cuts");
  }
  const int index = add({.axis = axis});
  for (int last = -1; !items.empty();) {
    const std::size_t count = first_group(items, axis);
    const int child = build(items.first(count), other_axis(axis));
    (last < 0 ? nodes_[index].first : nodes_[last].next) = child;
    last = child;
    items = items.subspan(count);
  }
  return index;
}

void CutTree::insert(const Room& room, int kind, Size size) {
  const int leaf = add({size, kind});
  if (room.graft == Graft::Bridge) {
    bridge(room, leaf);
  } else if (room.graft == Graft::Wrap) {
    const int moved = add(nodes_[room.node]);
    nodes_[room.node] = {.first = moved, .next = nodes_[moved].next, .axis = room.axis};
    nodes_[moved].next = leaf;
  } else if (room.node >= 0) {
    nodes_[leaf].next = nodes_[room.node].first;
    nodes_[room.node].first = leaf;
  }
  measure(0);
  find_rooms();
}

void CutTree::bridge(const Room& room, int leaf) {
  const Axis along = other_axis(room.axis);
  const int moved = add(nodes_[room.node]);
  int last = nodes_[moved].next;
  Length length = extent(nodes_[moved].size, along) + extent(nodes_[last].size, along);
  while (length < extent(nodes_[leaf].size, along) && nodes_[last].next >= 0) {
    last = nodes_[last].next;
    length += extent(nodes_[last].size, along);
  }
  const int group = add({.first = moved, .next = leaf, .axis = along});
  nodes_[room.node] = {.first = group, .next = nodes_[last].next, .axis = room.axis};
  nodes_[last].next = -1;
}

void CutTree::measure(int index) {
  Node& node = nodes_[index];
  if (node.first < 0) return;
  Length along = 0;
  Length across = 0;
  Length previous = kUnboundedCount;
  bool sorted = true;
  node.depth = 1;
  for (int child = node.first; child >= 0; child = nodes_[child].next) {
    if (nodes_[child].first >= 0) measure(child);
    const Length thickness = extent(nodes_[child].size, other_axis(node.axis));
    along += extent(nodes_[child].size, node.axis);
    across = std::max(across, thickness);
    sorted = sorted && thickness <= previous;
    previous = thickness;
    node.depth = std::max(node.depth, nodes_[child].depth + 1);
  }
  node.size = node.axis == Axis::X ? Size{along, across} : Size{across, along};
  if (!sorted) sort_children(index);
}

void CutTree::sort_children(int index) {
  thread_local std::vector<std::pair<Length, int>> scratch;
  std::vector<std::pair<Length, int>>& children = scratch;
  children.clear();
  Node& node = nodes_[index];
  for (int child = node.first; child >= 0; child = nodes_[child].next)
    children.emplace_back(extent(nodes_[child].size, other_axis(node.axis)), child);
  std::ranges::sort(children);
  node.first = -1;
  for (const auto& [thickness, child] : children) {
    nodes_[child].next = node.first;
    node.first = child;
  }
}

void CutTree::add_room(Length along, Length across, int node, Graft graft, Axis axis) {
  const Size size = axis == Axis::X ? Size{along, across} : Size{across, along};
  if (size.width >= smallest_.width && size.height >= smallest_.height) rooms_.push_back({size, node, graft, axis});
}

void CutTree::find_rooms() {
  rooms_.clear();
  if (nodes_.empty()) return rooms_.push_back({frame_});
  const Node& root = nodes_[0];
  for (const Axis axis : {Axis::X, Axis::Y}) {
    if (root.first >= 0 && root.axis == axis) {
      find_rooms(0, frame_, 1 + lost_round(axis));
    } else if (root.depth + lost_round(axis) < stages_) {
      add_room(extent(frame_, axis) - extent(root.size, axis), extent(frame_, other_axis(axis)), 0, Graft::Wrap, axis);
    }
  }
}

void CutTree::find_rooms(int index, Size space, int level) {
  const Node& node = nodes_[index];
  const Axis cross = other_axis(node.axis);
  const Length slack = extent(space, node.axis) - extent(node.size, node.axis);
  const Length breadth = extent(space, cross);
  add_room(slack, breadth, index, Graft::Append, node.axis);
  const bool may_bridge = level + 1 + node.depth <= stages_;
  Length rest = extent(space, node.axis);
  Length previous = 0;
  for (int at = node.first; at >= 0; at = nodes_[at].next) {
    const Node& child = nodes_[at];
    const Length length = extent(child.size, node.axis);
    const Length thickness = extent(child.size, cross);
    if (child.first >= 0) {
      find_rooms(at, node.axis == Axis::X ? Size{length + slack, breadth} : Size{breadth, length + slack}, level + 1);
    } else if (level < stages_) {
      add_room(breadth - thickness, length + slack, at, Graft::Wrap, cross);
    }
    if (may_bridge && thickness < previous && child.next >= 0)
      add_room(breadth - thickness, rest, at, Graft::Bridge, cross);
    rest -= length;
    previous = thickness;
  }
}

void CutTree::list(std::vector<Placement>& placements) const {
  if (!nodes_.empty()) list(0, {}, placements);
}

void CutTree::list(int index, Point at, std::vector<Placement>& placements) const {
  const Node& node = nodes_[index];
  if (node.first < 0) placements.push_back({node.kind, at.x, at.y, node.size.width, node.size.height});
  for (int child = node.first; child >= 0; child = nodes_[child].next) {
    list(child, at, placements);
    (node.axis == Axis::X ? at.x : at.y) += extent(nodes_[child].size, node.axis);
  }
}

}  // namespace snug
