#include "engine/verify/verify_outlines.hpp"

#include <bit>
#include <map>
#include <numbers>
#include <utility>

#include "instances/error.hpp"
#include "instances/job/curves/extent.hpp"

namespace snug {
namespace {

/// At 10^9 a double is only good to a tenth of the slack. This is good to 10^-10.
using Real = long double;
static_assert(std::numeric_limits<Real>::digits >= 64);

constexpr Real kSlack = 1.5e-6L;
constexpr Real kNoise = 1e-8L;
/// Boxes are doubles, and only choose what is looked at.
constexpr double kBoxError = 1e-5;

Real real(Decimal number) { return static_cast<Real>(number.units(Decimal::kPlaces, Round::Down)) / 1e18L; }

struct Spot {
  Real x, y;

  Spot operator+(Spot other) const { return {x + other.x, y + other.y}; }
  Spot operator-(Spot other) const { return {x - other.x, y - other.y}; }
  Spot operator*(Real times) const { return {x * times, y * times}; }
  [[nodiscard]] Vec2 roughly() const { return {static_cast<double>(x), static_cast<double>(y)}; }
};

/// A stretch of a line. It is empty if `from` is beyond `to`.
struct Stretch {
  Real from = Extent::kFar, to = -Extent::kFar;

  /// Keeps the t at which `start + t * rate` lies between `low` and `high`.
  void keep(Real start, Real rate, Real low, Real high) {
    if (rate == 0) {
      if (start < low || start > high) *this = {};
      return;
    }
    from = std::max(from, ((rate > 0 ? low : high) - start) / rate);
    to = std::min(to, ((rate > 0 ? high : low) - start) / rate);
  }
};

struct Edge {
  Spot from, to, direction;
  Real length;
  bool starts_ring;

  [[nodiscard]] Edge moved(Spot by) const { return {from + by, to + by, direction, length, starts_ring}; }
  [[nodiscard]] Spot at(Real along) const { return from + direction * along; }
  /// A vector's parts along the edge and to its left.
  [[nodiscard]] Spot split(Spot v) const {
    return {direction.x * v.x + direction.y * v.y, direction.x * v.y - direction.y * v.x};
  }
  [[nodiscard]] Extent extent(Real reach) const {
    return extent_between(from.roughly(), to.roughly()).grown(static_cast<double>(reach) + kBoxError);
  }

  /// Where on this edge `other` is at most `reach` away: within a band along it, or a disc around one of its ends.
  [[nodiscard]] Stretch near(const Edge& other, Real reach) const {
    const Spot start = other.split(from - other.from);
    const Spot rate = other.split(direction);
    Stretch found{0, length};
    found.keep(start.x, rate.x, 0, other.length);
    found.keep(start.y, rate.y, -reach, reach);
    if (found.from > found.to) found = {};
    for (const Spot end : {split(other.from - from), split(other.to - from)}) {
      if (std::abs(end.y) > reach) continue;
      const Real half = std::sqrt((reach - end.y) * (reach + end.y));
      found = {std::min(found.from, end.x - half), std::max(found.to, end.x + half)};
    }
    return {std::max<Real>(found.from, 0), std::min(found.to, length)};
  }
};

/// A turned item, with the lower left corner of its bounding box at the origin.
class Body {
 public:
  Body(const Shape& shape, int degrees) {
    const Real angle = (degrees % 90) * std::numbers::pi_v<Real> / 180;
    Spot axis{std::cos(angle), std::sin(angle)};
    for (int quarter = 0; quarter < degrees / 90; ++quarter) axis = {-axis.y, axis.x};
    add_ring(shape.outline, shape.outline.front(), axis);
    Spot low{0, 0};
    for (const Edge& edge : edges_) {
      low = {std::min(low.x, edge.from.x), std::min(low.y, edge.from.y)};
      size_ = {std::max(size_.x, edge.from.x), std::max(size_.y, edge.from.y)};
    }
    size_ = size_ - low;
    for (const Ring& hole : shape.holes) add_ring(hole, shape.outline.front(), axis);
    std::vector<Extent> extents;
    for (Edge& edge : edges_) {
      edge = edge.moved(low * -1);
      extents.push_back(edge.extent(0));
    }
    tree_ = ExtentTree(extents);
  }

  [[nodiscard]] Spot size() const { return size_; }
  [[nodiscard]] Extent extent(Spot at, Real reach) const {
    return Extent{at.roughly(), (at + size_).roughly()}.grown(static_cast<double>(reach) + kBoxError);
  }

  /// A point of `other`, which lies at `at`, that is inside this body or at most `reach` from its edges.
  [[nodiscard]] std::optional<Spot> reached_by(const Body& other, Spot at, Real reach) const {
    return other.find(extent(at * -1, reach), [&](const Edge& own) -> std::optional<Spot> {
      const Edge edge = own.moved(at);
      const std::vector<Stretch> close = near_edges(edge, reach);
      if (!close.empty()) return edge.at(close.front().from);
      return edge.starts_ring && holds(edge.from) ? std::optional(edge.from) : std::nullopt;
    });
  }

  /// A point of `other` that is inside this body, and more than `depth` from its edges.
  [[nodiscard]] std::optional<Spot> entered_by(const Body& other, Spot at, Real depth) const {
    return other.find(extent(at * -1, 0), [&](const Edge& own) -> std::optional<Spot> {
      const Edge edge = own.moved(at);
      std::vector<Stretch> close = near_edges(edge, depth);
      // Away from our edges, a ring stays on the side on which it was.
      if (close.empty() && !edge.starts_ring) return std::nullopt;
      std::ranges::sort(close, {}, &Stretch::from);
      close.push_back({edge.length, edge.length});
      Real passed = 0;
      for (const Stretch& stretch : close) {
        const Spot between = edge.at((passed + stretch.from) / 2);
        if (stretch.from > passed && holds(between)) return between;
        passed = std::max(passed, stretch.to);
      }
      // Where two bodies coincide, no edge goes deep, but the material beside it does.
      for (const Real side : {2 * depth, -2 * depth}) {
        const Spot beside = edge.at(edge.length / 2) + Spot{-edge.direction.y, edge.direction.x} * side;
        if (holds(beside) && other.holds(beside - at) && near_edges({beside, beside, {1, 0}, 0, false}, depth).empty())
          return beside;
      }
      return std::nullopt;
    });
  }

 private:
  void add_ring(const Ring& ring, const Vertex& origin, Spot axis) {
    const auto turned = [&](const Vertex& vertex) {
      return axis * real(vertex.x - origin.x) + Spot{-axis.y, axis.x} * real(vertex.y - origin.y);
    };
    const std::size_t first = edges_.size();
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Spot from = turned(ring[i]);
      const Spot to = turned(ring[(i + 1) % ring.size()]);
      const Spot step = to - from;
      const Real length = std::sqrt(step.x * step.x + step.y * step.y);
      if (length > 0) edges_.push_back({from, to, {step.x / length, step.y / length}, length, edges_.size() == first});
    }
  }

  template <class Test>
  [[nodiscard]] std::optional<Spot> find(const Extent& window, const Test& test) const {
    std::optional<Spot> found;
    tree_.near(window, [&](int index) {
      if (!found) found = test(edges_[index]);
    });
    return found;
  }

  [[nodiscard]] std::vector<Stretch> near_edges(const Edge& edge, Real reach) const {
    std::vector<Stretch> stretches;
    tree_.near(edge.extent(reach), [&](int index) {
      if (const Stretch stretch = edge.near(edges_[index], reach); stretch.from <= stretch.to)
        stretches.push_back(stretch);
    });
    return stretches;
  }

  [[nodiscard]] bool holds(Spot point) const {
    bool inside = false;
    tree_.near({point.roughly(), {Extent::kFar, point.roughly().y}}, [&](int index) {
      const Edge& edge = edges_[index];
      const bool rises = edge.to.y > point.y;
      if (rises != (edge.from.y > point.y) && rises == (edge.split(point - edge.from).y > 0)) inside = !inside;
    });
    return inside;
  }

  std::vector<Edge> edges_;
  ExtentTree tree_;
  Spot size_{0, 0};
};

Body rectangle_body(Decimal width, Decimal height, int degrees) {
  return {Shape{{{}, {width, {}}, {width, height}, {{}, height}}}, degrees};
}

struct Laid {
  const Body* body;
  Spot at;
  Real bleed;
  const Item* item;  // nothing: a defect
  Vertex corner;     // exactly where `at` is
};

/// Remembers some of the pairs that were checked. In a lattice, the same two bodies meet at the same offset again and
/// again, and one check holds for all.
class CheckedPairs {
 public:
  explicit CheckedPairs(std::size_t bodies) : slots_(std::min(std::bit_ceil(bodies), kMostSlots)) {}

  /// Says whether the pair is new, as far as it remembers.
  bool add(const Laid& a, const Laid& b) {
    const Pair pair{a.body, b.body, b.corner.x - a.corner.x, b.corner.y - a.corner.y};
    std::uint64_t hash = 0;
    for (const Decimal offset : {pair.x, pair.y})
      hash = (hash + static_cast<std::uint64_t>(offset.units(Decimal::kPlaces, Round::Down))) * kMixer;
    for (const Body* body : {a.body, b.body}) hash = (hash + std::hash<const Body*>()(body)) * kMixer;
    return std::exchange(slots_[(hash >> 40) & (slots_.size() - 1)], pair) != pair;
  }

 private:
  struct Pair {
    const Body *first = nullptr, *second = nullptr;
    Decimal x, y;

    bool operator==(const Pair&) const = default;
  };

  static constexpr std::size_t kMostSlots = 1 << 14;
  static constexpr std::uint64_t kMixer = 0x9E3779B97F4A7C15;

  std::vector<Pair> slots_;
};

/// A place at which the two are less than `apart` apart, beyond the slack.
std::optional<Spot> clash(const Laid& a, const Laid& b, Real apart) {
  const Real margin = std::max(std::abs(apart - kSlack), kNoise);
  for (const auto& [one, other] : {std::pair{&a, &b}, {&b, &a}}) {
    const Spot at = other->at - one->at;
    const auto place = apart > kSlack ? one->body->reached_by(*other->body, at, margin)
                                      : one->body->entered_by(*other->body, at, margin);
    if (place) return *place + one->at;
  }
  return std::nullopt;
}

void check_alone(const Job& job, const PlannedNest& nest, const PlacedItem& placed, const Laid& laid, int degrees) {
  const Item& item = *laid.item;
  if (std::ranges::count(item.allowed_angles(), degrees) == 0)
    refuse("\"{}\" may not turn by {} degrees", item.id, placed.rotation);
  const Spot high = laid.at + laid.body->size();
  const Real room = std::min({laid.at.x - real(job.margin.left), laid.at.y - real(job.margin.bottom),
                              real(job.media[nest.medium].width - job.margin.right) - high.x,
                              real(nest.length - job.margin.top) - high.y});
  if (room < laid.bleed - kNoise)
    refuse("\"{}\" at x = {}, y = {} leaves the printable area", item.id, placed.x.text(), placed.y.text());
}

void check_pair(const Laid& shape, const Laid& other, Real gap) {
  const auto place = clash(shape, other, shape.bleed + other.bleed + (other.item != nullptr ? gap : 0));
  if (!place) return;
  const std::string near = fmt::format("near x = {:.10g}, y = {:.10g}", place->roughly().x, place->roughly().y);
  if (other.item == nullptr) refuse("\"{}\" covers a defect {}", shape.item->id, near);
  refuse(R"("{}" and "{}" overlap or break the gap {})", shape.item->id, other.item->id, near);
}

}  // namespace

PlacedBox TurnedBoxes::around(const Job& job, const PlacedItem& placed) {
  const Item& item = job.items[placed.item];
  const int degrees = (placed.rotation % 360 + 360) % 360;
  if (degrees % 90 == 0 || !item.shape) return box_of(job, placed);
  const auto [size, is_new] = slanted_.try_emplace({placed.item, degrees});
  if (is_new) {
    const Spot exact = Body(*item.shape, degrees).size();
    const auto decimal = [](Real length) {
      return Decimal::from_units(static_cast<Wide>((length - kNoise) * 1e9L), 9);
    };
    size->second = {decimal(exact.x), decimal(exact.y)};
  }
  const Decimal bleed = job.bleed_of(item);
  return {placed.x - bleed, placed.y - bleed, placed.x + size->second.x + bleed, placed.y + size->second.y + bleed,
          &item};
}

void check_outlines(const Job& job, const PlannedNest& nest) {
  if (std::ranges::none_of(nest.placements, [&](const PlacedItem& placed) { return !!job.items[placed.item].shape; }))
    return;
  std::map<std::pair<int, int>, Body> bodies;  // by item and angle; defects count down from -1
  std::vector<Laid> all;
  for (const PlacedItem& placed : nest.placements) {
    const Item& item = job.items[placed.item];
    const int degrees = (placed.rotation % 360 + 360) % 360;
    const std::pair key{placed.item, degrees};
    if (!bodies.contains(key))
      bodies.emplace(key, item.shape ? Body(*item.shape, degrees) : rectangle_body(item.width, item.height, degrees));
    all.push_back(
        {&bodies.at(key), {real(placed.x), real(placed.y)}, real(job.bleed_of(item)), &item, {placed.x, placed.y}});
    if (item.shape) check_alone(job, nest, placed, all.back(), degrees);
  }
  for (const Defect& defect : job.media[nest.medium].defects) {
    const auto body = bodies.emplace(std::pair{-size_of(all), 0}, rectangle_body(defect.width, defect.height, 0)).first;
    all.push_back({&body->second, {real(defect.x), real(defect.y)}, 0, nullptr, {defect.x, defect.y}});
  }
  const Real gap = real(std::max(job.gap.x, job.gap.y));
  std::vector<Extent> extents;
  extents.reserve(all.size());
  for (const Laid& laid : all) extents.push_back(laid.body->extent(laid.at, laid.bleed + gap / 2));
  const ExtentTree tree(extents);
  CheckedPairs checked(all.size());
  const auto has_outline = [&](int index) { return all[index].item != nullptr && all[index].item->shape; };
  for (int index = 0; index < size_of(all); ++index) {
    if (!has_outline(index)) continue;
    tree.near(extents[index], [&](int other) {
      if ((other > index || !has_outline(other)) && checked.add(all[index], all[other]))
        check_pair(all[index], all[other], gap);
    });
  }
}

}  // namespace snug
