#include "fallback/papers/shapes/dropping.hpp"

namespace snug {

Dropper::Dropper(const ShapeProblem& problem, bool pruning, Budget& budget)
    : shapes_(problem),
      pruning_(pruning),
      budget_(budget),
      profiles_(problem.poses.size() + problem.obstacles.size()) {}

Dropper::Face Dropper::face_of(const Contour& contour, bool pruned, int upwards) {
  Face face;
  // The material is on an edge's left, so edges that run to the right face down.
  const auto faces = [&](Point from, Point to) { return (from.x - to.x) * upwards > 0; };
  for (int i = 0; i < size_of(contour); ++i) {
    const Point before = contour[(i + contour.size() - 1) % contour.size()];
    const Point at = contour[i];
    const Point after = contour[(i + 1) % contour.size()];
    if (!pruned || faces(at, after)) face.edges.push_back({std::min(at, after), std::max(at, after)});
    const bool crevice = turn(before, at, after) < 0;
    if (pruned && (crevice || (!faces(before, at) && !faces(at, after)))) continue;
    face.vertices.push_back({at, std::min(before.x, after.x) < at.x, std::max(before.x, after.x) > at.x});
  }
  if (!pruned) return face;
  const auto hides = [&](const Edge& edge, Point point) {
    return edge.left.x < point.x && point.x < edge.right.x && turn(edge.left, edge.right, point) * upwards < 0;
  };
  const std::vector<Edge> all = face.edges;
  std::erase_if(face.vertices, [&](const Vertex& vertex) {
    return std::ranges::any_of(all, [&](const Edge& edge) { return hides(edge, vertex.at); });
  });
  // Hossain drops an edge whose two ends are hidden. Its middle may still show, unless one edge hides both.
  std::erase_if(face.edges, [&](const Edge& hidden) {
    return std::ranges::any_of(all,
                               [&](const Edge& edge) { return hides(edge, hidden.left) && hides(edge, hidden.right); });
  });
  return face;
}

const Dropper::Profile& Dropper::profile(int shape) {
  std::optional<Profile>& known = profiles_[shape];
  if (!known) {
    const Contour& outer = shapes_.polygon(shape).outer;
    known = {face_of(outer, pruning_, -1), face_of(outer, pruning_, 1), bounds_of(outer)};
    budget_.spend(Work{size_of(outer)} * (50 + size_of(outer)));
  }
  return *known;
}

void Dropper::test(const Face& vertices, const Face& edges, Point offset, int sign, Length& rise) {
  Work work = 0;
  for (const Vertex& vertex : vertices.vertices) {
    const Point point = vertex.at - offset;
    for (const Edge& edge : edges.edges) {
      // At an edge's end the two may only slide past each other.
      if (point.x < edge.left.x + (vertex.rightwards ? 0 : 1) || point.x > edge.right.x - (vertex.leftwards ? 0 : 1))
        continue;
      const Length run = edge.right.x - edge.left.x;
      const Wide lead = -sign * turn(edge.left, edge.right, point);
      work += 12;
      if (run > 0 && lead > Wide{rise} * run) rise = static_cast<Length>(ceil_div<Wide>(lead, run));
    }
  }
  const Count tests = Count{size_of(vertices.vertices)} * size_of(edges.edges);
  tests_ += tests;
  budget_.spend(work + 10 + 2 * tests);
}

std::optional<Length> Dropper::landing(int pose, Length x, std::span<const Occupant> lying) {
  const Profile& falling = profile(pose);
  const Count corners = size_of(shapes_.polygon(pose).outer);
  Length y = 0;
  // The latest lie highest, and so rule out the most.
  for (int i = size_of(lying) - 1; i >= 0; --i) {
    const Occupant& occupant = lying[i];
    if (!budget_.spend(8)) return std::nullopt;
    unpruned_tests_ += 2 * corners * size_of(shapes_.polygon(occupant.shape).outer);
    const Profile& fixed = profile(occupant.shape);
    const Point offset = occupant.at - Point{x, 0};
    const Box box = moved(fixed.box, offset);
    const bool beside = box.high.x <= falling.box.low.x || box.low.x >= falling.box.high.x;
    if (pruning_ && (beside || box.high.y <= y + falling.box.low.y)) continue;
    test(falling.lower, fixed.upper, offset, 1, y);
    test(fixed.upper, falling.lower, Point{} - offset, -1, y);
  }
  return y;
}

}  // namespace snug
