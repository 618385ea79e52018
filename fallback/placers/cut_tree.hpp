#pragma once

#include "instances/model/constraints.hpp"

namespace snug {

/// A guillotine layout as a tree of rows and columns, each just as large as its items. No cut has a fixed place, so
/// the room beside a node is all that the node can grow by before the whole outgrows the frame.
class CutTree {
 public:
  enum class Graft : char {
    Append,  // as one more child of the node
    Wrap,    // next to the node, in a new parent
    Bridge,  // across the node and its lower siblings
  };
  struct Room {
    Size size;
    int node = -1;
    Graft graft = Graft::Append;
    Axis axis = Axis::X;  // along which the item follows the node
  };

  /// The items must come apart as the terms say, and are left in another order. Rooms below `smallest` are forgotten.
  void load(std::span<Placement> items, Size frame, const ProblemTerms& terms, Size smallest, Axis first);
  void insert(const Room& room, int kind, Size size);

  [[nodiscard]] const std::vector<Room>& rooms() const { return rooms_; }
  [[nodiscard]] Length reach() const { return nodes_.empty() ? 0 : nodes_[0].size.height; }
  void list(std::vector<Placement>& placements) const;

 private:
  struct Node {
    Size size;
    int kind = -1;  // of a leaf
    int first = -1, next = -1;
    int depth = 0;  // the rounds of cuts that it takes
    Axis axis = Axis::X;
  };

  /// The round that is lost if the root lies along this axis, and the first cuts may not.
  [[nodiscard]] int lost_round(Axis root) const { return first_axis_ == other_axis(root) ? 1 : 0; }
  int add(Node node);
  int build(std::span<Placement> items, Axis axis);
  void bridge(const Room& room, int leaf);
  /// Sets sizes and depths, and puts children in falling order of their extent across.
  void measure(int index);
  void sort_children(int index);
  void find_rooms();
  void find_rooms(int index, Size space, int level);
  void add_room(Length along, Length across, int node, Graft graft, Axis axis);
  void list(int index, Point at, std::vector<Placement>& placements) const;

  Size frame_, smallest_;
  int stages_ = 0;
  std::optional<Axis> first_axis_;
  std::vector<Node> nodes_;  // the root first
  std::vector<Room> rooms_;
};

}  // namespace snug
