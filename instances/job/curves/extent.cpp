#include "instances/job/curves/extent.hpp"

namespace snug {

ExtentTree::ExtentTree(const std::vector<Extent>& extents) {
  std::vector<Node> leaves;
  leaves.reserve(extents.size());
  for (const Extent& extent : extents) leaves.push_back({extent, size_of(leaves), 0});
  nodes_.reserve(2 * leaves.size());
  if (!leaves.empty()) build(leaves.begin(), leaves.end());
}

void ExtentTree::build(std::vector<Node>::iterator first, std::vector<Node>::iterator last) {
  const int at = size_of(nodes_);
  nodes_.push_back(*first);
  if (last - first > 1) {
    Extent centres;
    for (auto leaf = first; leaf != last; ++leaf) {
      nodes_[at].extent.add(leaf->extent);
      centres.add(leaf->extent.centre());
    }
    const auto axis = centres.size().x > centres.size().y ? &Vec2::x : &Vec2::y;
    const auto middle = first + (last - first) / 2;
    std::nth_element(first, middle, last,
                     [&](const Node& a, const Node& b) { return a.extent.centre().*axis < b.extent.centre().*axis; });
    nodes_[at].index = -1;
    build(first, middle);
    build(middle, last);
  }
  nodes_[at].after = size_of(nodes_);
}

}  // namespace snug
