#include <algorithm>
#include <map>
#include <stdexcept>

#include "instances/geometry/polygon.hpp"

namespace snug {
namespace {

int sign(Wide number) { return number > 0 ? 1 : number < 0 ? -1 : 0; }

bool strictly_between(Point a, Point b, Point point) {
  return std::min(a.x, b.x) <= point.x && point.x <= std::max(a.x, b.x) && std::min(a.y, b.y) <= point.y &&
         point.y <= std::max(a.y, b.y) && point != a && point != b && turn(a, b, point) == 0;
}

/// Whether `point` lies strictly within the angle on the left of the way from `before` through `at` to `after`.
bool in_angle(Point before, Point at, Point after, Point point) {
  const bool left_of_first = turn(before, at, point) > 0;
  const bool left_of_second = turn(at, after, point) > 0;
  return turn(before, at, after) >= 0 ? left_of_first && left_of_second : left_of_first || left_of_second;
}

/// Draws diagonals from reflex corners until none is left. A diagonal splits a ring of corners, or joins a hole to one.
class Cutter {
 public:
  explicit Cutter(const Polygon& polygon) {
    Contour vertices = polygon.outer;
    for (const Contour& hole : polygon.holes) vertices.insert(vertices.end(), hole.begin(), hole.end());
    add_ring(polygon.outer, vertices);
    for (const Contour& hole : polygon.holes) add_ring(hole, vertices);
    untangle_touching_rings();
  }

  std::vector<Contour> pieces() {
    for (int corner = 0; corner < size_of(corners_); ++corner) {
      while (reflex(corner)) join(corner, best_partner(corner));
    }
    for (int edge = 0; edge < size_of(corners_); ++edge) {
      if (corners_[edge].twin > edge) drop_if_needless(edge);
    }
    std::vector<Contour> pieces;
    for (int start = 0; start < size_of(corners_); ++start) {
      Contour piece;
      for (int corner = start; !corners_[corner].gone; corner = corners_[corner].next) {
        corners_[corner].gone = true;
        if (turn(before(corner), at(corner), after(corner)) != 0) piece.push_back(at(corner));
      }
      if (piece.size() >= 3) pieces.push_back(std::move(piece));
    }
    return pieces;
  }

 private:
  /// A corner, and the edge that leaves it.
  struct Corner {
    Point at;
    int previous = 0, next = 0;
    int twin = -1;  // if the edge is a diagonal: the same the other way
    bool gone = false;
  };

  [[nodiscard]] Point at(int corner) const { return corners_[corner].at; }
  [[nodiscard]] Point before(int corner) const { return at(corners_[corner].previous); }
  [[nodiscard]] Point after(int corner) const { return at(corners_[corner].next); }
  [[nodiscard]] bool reflex(int corner) const { return turn(before(corner), at(corner), after(corner)) < 0; }
  [[nodiscard]] bool faces(int corner, Point point) const {
    return in_angle(before(corner), at(corner), after(corner), point);
  }
  /// Whether a diagonal to `point` leaves two convex corners of a reflex one.
  [[nodiscard]] bool resolved_by(int corner, Point point) const {
    return reflex(corner) && turn(before(corner), at(corner), point) >= 0 &&
           turn(at(corner), after(corner), point) >= 0;
  }

  void link(int from, int to) {
    corners_[from].next = to;
    corners_[to].previous = from;
  }

  /// An edge that a vertex touches gets a corner there.
  void add_ring(const Contour& ring, const Contour& vertices) {
    const int first = size_of(corners_);
    for (std::size_t i = 0; i < ring.size(); ++i) {
      Contour stops{ring[i]};
      for (const Point point : vertices) {
        if (strictly_between(ring[i], ring[(i + 1) % ring.size()], point)) stops.push_back(point);
      }
      std::ranges::sort(stops, {}, [&](Point point) { return dot(point - ring[i], point - ring[i]); });
      stops.erase(std::unique(stops.begin(), stops.end()), stops.end());
      for (const Point point : stops) corners_.push_back({point});
    }
    for (int corner = first; corner < size_of(corners_); ++corner)
      link(corner, corner + 1 < size_of(corners_) ? corner + 1 : first);
  }

  /// Where rings share a vertex, each edge that leaves it takes the arriving edge with the narrowest angle.
  void untangle_touching_rings() {
    std::map<Point, std::vector<int>> sharing;
    for (int corner = 0; corner < size_of(corners_); ++corner) sharing[at(corner)].push_back(corner);
    for (const auto& [point, group] : sharing) {
      for (std::size_t i = 0; i < group.size(); ++i) {
        for (std::size_t j = i + 1; j < group.size(); ++j) {
          if (!faces(group[i], before(group[j]))) continue;
          const int arriving = corners_[group[i]].previous;
          link(corners_[group[j]].previous, group[i]);
          link(arriving, group[j]);
        }
      }
    }
  }

  [[nodiscard]] bool clear(Point a, Point b) const {
    const Box box{{std::min(a.x, b.x), std::min(a.y, b.y)}, {std::max(a.x, b.x), std::max(a.y, b.y)}};
    return std::ranges::none_of(corners_, [&](const Corner& corner) {
      const Point c = corner.at;
      const Point d = at(corner.next);
      if (std::max(c.x, d.x) < box.low.x || std::min(c.x, d.x) > box.high.x || std::max(c.y, d.y) < box.low.y ||
          std::min(c.y, d.y) > box.high.y) {
        return false;
      }
      return strictly_between(a, b, c) ||
             (sign(turn(a, b, c)) * sign(turn(a, b, d)) < 0 && sign(turn(c, d, a)) * sign(turn(c, d, b)) < 0);
    });
  }

  /// Of the corners nearby, the one whose diagonal resolves most; failing those, the nearest that can be seen.
  [[nodiscard]] int best_partner(int corner) const {
    constexpr std::size_t kNearby = 24;
    const Point from = at(corner);
    std::vector<std::pair<Wide, int>> partners;
    for (int other = 0; other < size_of(corners_); ++other) {
      if (faces(corner, at(other)) && faces(other, from))
        partners.emplace_back(dot(at(other) - from, at(other) - from), other);
    }
    std::ranges::sort(partners);
    std::stable_sort(partners.begin(), partners.begin() + std::min(kNearby, partners.size()), [&](auto a, auto b) {
      const auto merit = [&](int other) { return 2 * resolved_by(corner, at(other)) + resolved_by(other, from); };
      return merit(a.second) > merit(b.second);
    });
    for (const auto& [distance, other] : partners) {
      if (clear(from, at(other))) return other;
    }
    throw std::logic_error("an outline could not be cut into convex pieces");
  }

  void join(int a, int b) {
    const int from_a = size_of(corners_);
    const int from_b = from_a + 1;
    const int before_a = corners_[a].previous;
    const int before_b = corners_[b].previous;
    corners_.push_back({at(a), 0, 0, from_b});
    corners_.push_back({at(b), 0, 0, from_a});
    link(before_a, from_a);
    link(from_a, b);
    link(before_b, from_b);
    link(from_b, a);
  }

  /// Hertel and Mehlhorn: a diagonal goes if both of its ends stay convex without it.
  void drop_if_needless(int edge) {
    const int twin = corners_[edge].twin;
    if (turn(before(edge), at(edge), after(corners_[twin].next)) < 0 ||
        turn(before(twin), at(twin), after(corners_[edge].next)) < 0) {
      return;
    }
    link(corners_[edge].previous, corners_[twin].next);
    link(corners_[twin].previous, corners_[edge].next);
    corners_[edge].gone = corners_[twin].gone = true;
  }

  std::vector<Corner> corners_;
};

}  // namespace

std::vector<Contour> convex_pieces(const Polygon& polygon) {
  std::vector<Contour> pieces = Cutter(polygon).pieces();
  Wide area = 0;
  for (const Contour& piece : pieces) area += twice_area(piece);
  if (area != twice_area(polygon)) throw std::logic_error("the convex pieces of an outline do not add up to it");
  return pieces;
}

}  // namespace snug
