#pragma once

#include <unordered_map>

#include "instances/fitting/stretch.hpp"
#include "instances/model/shape_problem.hpp"
#include "instances/runtime/budget.hpp"

namespace snug {

/// The positions of one polygon, relative to another, at which the two overlap: a union of open convex pieces. They
/// are never merged, as that would close the seams and points between them, where the polygon fits exactly.
struct NoFit {
  NoFit(std::span<const Contour> fixed_pieces, std::span<const Contour> moving_pieces);

  [[nodiscard]] bool forbids(Point position) const;
  /// Works out `rim`. If the budget ends first, some of it is missing, which only loses positions.
  void trace(Budget& budget);

  std::vector<OpenConvex> pieces;
  Box box;
  /// The positions at which the two touch, with overlap on the left. A seam is there once in each direction.
  std::vector<Stretch> rim;
};

/// The inner-fit polygon of a rectangular frame: where a box may have its lower left corner.
constexpr Box inner_fit(Size frame, Size box) { return {{0, 0}, {frame.width - box.width, frame.height - box.height}}; }

/// Which of a pose's two polygons stands for it.
enum class Form { Footprint, Core };

const Polygon& polygon_of(const Pose& pose, Form form);

/// Something that lies on a nest: a pose or an obstacle, by its number in `NoFits`.
struct Occupant {
  int shape = 0;
  Point at;
};

/// A problem's convex pieces and no-fit polygons, each worked out when first asked for. One thread may use it.
class NoFits {
 public:
  /// Where a pair would have more than `most_pieces`, the smaller polygon gives way to its convex hull, and then the
  /// other. That forbids more than it must, so nothing can be proved with it.
  explicit NoFits(const ShapeProblem& problem, Form form = Form::Footprint, Count most_pieces = kUnboundedCount);

  /// Shapes are numbered as the poses, and then the obstacles.
  [[nodiscard]] const Polygon& polygon(int shape) const;
  /// The obstacles, and on the first nest the pinned parts.
  [[nodiscard]] std::vector<Occupant> fixtures(bool first_nest) const;

  const std::vector<Contour>& pieces(int shape, Budget& budget);
  const NoFit& of(int fixed, int moving, Budget& budget);
  /// The same with its rim.
  const NoFit& traced(int fixed, int moving, Budget& budget);
  /// How many sides it holds, as a measure of its memory.
  [[nodiscard]] Count sides() const { return sides_; }

 private:
  NoFit& find(int fixed, int moving, Budget& budget);

  const ShapeProblem& problem_;
  Form form_;
  Count most_pieces_;
  Count sides_ = 0;
  std::vector<std::vector<Contour>> pieces_;
  std::unordered_map<Count, NoFit> no_fits_;
};

}  // namespace snug
