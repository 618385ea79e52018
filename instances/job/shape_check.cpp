#include "instances/job/shape_check.hpp"

#include "instances/error.hpp"
#include "instances/job/curves/path_data.hpp"
#include "instances/job/job.hpp"

namespace snug {
namespace {

/// With nine places, the product of two differences still fits in 128 bits.
constexpr int kPlaces = 9;

struct Corner {
  Length x, y;

  bool operator==(const Corner&) const = default;
  [[nodiscard]] Vec2 roughly() const { return {static_cast<double>(x), static_cast<double>(y)}; }
};

struct Side {
  Corner from, to;
  int ring;
  int next;

  [[nodiscard]] Extent extent() const { return extent_between(from.roughly(), to.roughly()); }
  /// Above 0 on its left.
  [[nodiscard]] Wide offset(Corner point) const {
    return Wide{to.x - from.x} * (point.y - from.y) - Wide{to.y - from.y} * (point.x - from.x);
  }
  [[nodiscard]] bool holds(Corner point) const {
    return offset(point) == 0 &&
           Wide{from.x - point.x} * (to.x - point.x) + Wide{from.y - point.y} * (to.y - point.y) <= 0;
  }
  [[nodiscard]] bool separates(const Side& other) const {
    return (offset(other.from) < 0 && offset(other.to) > 0) || (offset(other.from) > 0 && offset(other.to) < 0);
  }
};

std::string ring_name(int ring) { return ring == 0 ? "the outline" : fmt::format("hole {}", ring); }

std::string place_of(Vec2 point) { return fmt::format("x = {:.10g}, y = {:.10g}", point.x / 1e9, point.y / 1e9); }

void add_ring(const Ring& ring, int index, std::vector<Side>& sides) {
  std::vector<Corner> corners;
  for (const Vertex& vertex : ring) {
    for (const Decimal value : {vertex.x, vertex.y}) {
      if (value > Decimal::whole(kLongestLength) || value < Decimal::whole(-kLongestLength))
        refuse("{} has the coordinate {}, which is beyond 10^9", ring_name(index), value.text());
    }
    const Corner corner{static_cast<Length>(vertex.x.units(kPlaces, Round::Down)),
                        static_cast<Length>(vertex.y.units(kPlaces, Round::Down))};
    if (corners.empty() || corner != corners.back()) corners.push_back(corner);
  }
  if (corners.size() > 1 && corners.front() == corners.back()) corners.pop_back();
  if (corners.size() < 3) refuse("{} needs at least three different vertices", ring_name(index));
  const int first = size_of(sides);
  for (int i = 0; i < size_of(corners); ++i) {
    const int next = (i + 1) % size_of(corners);
    sides.push_back({corners[i], corners[next], index, first + next});
  }
  if (std::ranges::all_of(corners, [&](Corner corner) { return sides[first].offset(corner) == 0; }))
    refuse("{} has no area: it is a line through {}", ring_name(index), place_of(corners[0].roughly()));
}

/// Every vertex ends one side, so it is enough to ask whether `a` ends on `b`, in both orders.
void check_pair(const Side& a, const Side& b, bool b_follows) {
  const bool crossing = a.separates(b) && b.separates(a);
  if (!crossing && (b_follows || !b.holds(a.to))) return;
  Vec2 place = a.to.roughly();
  if (crossing) {
    const auto before = static_cast<double>(b.offset(a.from));
    place = a.from.roughly() + (place - a.from.roughly()) * (before / (before - static_cast<double>(b.offset(a.to))));
  }
  refuse("{} {} {} at {}", ring_name(std::max(a.ring, b.ring)), crossing ? "crosses" : "touches",
         a.ring == b.ring ? "itself" : ring_name(std::min(a.ring, b.ring)), place_of(place));
}

/// No two rings meet, so one vertex tells where the hole lies.
void check_hole(const Side& start, const std::vector<Side>& sides, const ExtentTree& tree) {
  const Corner point = start.from;
  std::vector<int> crossed;
  tree.near({point.roughly(), {Extent::kFar, point.roughly().y}}, [&](int index) {
    const Side& side = sides[index];
    const bool rises = side.to.y > point.y;
    if (side.ring != start.ring && rises != (side.from.y > point.y) && rises == (side.offset(point) > 0))
      crossed.push_back(side.ring);
  });
  std::ranges::sort(crossed);
  std::vector<int> around;
  for (const int ring : crossed) {
    if (!around.empty() && around.back() == ring) {
      around.pop_back();
    } else {
      around.push_back(ring);
    }
  }
  if (around == std::vector{0}) return;
  refuse("{} lies {}, at {}", ring_name(start.ring),
         around.empty() || around[0] != 0 ? "outside the outline" : "inside " + ring_name(around[1]),
         place_of(point.roughly()));
}

/// The path is what gets cut, so it must not be something other than what was nested. Its box is a cheap witness.
void check_path(const Shape& shape) {
  const Path path = parse_path_data(shape.path);
  if (path.empty()) refuse("it draws nothing");
  Extent box;
  for (const Vertex& vertex : shape.outline) box.add(Vec2{vertex.x.to_double(), vertex.y.to_double()});
  if (!is_within(path, 2.0 * kLongestLength) || !box.grown(1e-4 * box.longer_side() + 1e-5).holds(extent_of(path)))
    refuse("it reaches beyond the outline");
}

}  // namespace

void check_shape(const Shape& shape) {
  std::size_t vertices = shape.outline.size();
  for (const Ring& hole : shape.holes) vertices += hole.size();
  if (vertices > kMostVertices) refuse("the outline has {} vertices, and the most is {}", vertices, kMostVertices);
  std::vector<Side> sides;
  add_ring(shape.outline, 0, sides);
  for (int hole = 0; hole < size_of(shape.holes); ++hole) add_ring(shape.holes[hole], hole + 1, sides);
  std::vector<Extent> extents;
  extents.reserve(sides.size());
  for (const Side& side : sides) extents.push_back(side.extent());
  const ExtentTree tree(extents);
  for (int index = 0; index < size_of(sides); ++index) {
    tree.near(extents[index], [&](int other) {
      if (other != index) check_pair(sides[index], sides[other], sides[index].next == other);
    });
  }
  for (int index = 1; index < size_of(sides); ++index) {
    if (sides[index].ring != sides[index - 1].ring) check_hole(sides[index], sides, tree);
  }
  if (!shape.path.empty()) at_field("path", [&] { check_path(shape); });
}

}  // namespace snug
