#pragma once

#include "encodings/rectangles/load.hpp"
#include "instances/model/scales.hpp"

namespace snug {

/// If `guard` holds, all pieces lie in the first `nests` nests and within `frame`, and are worth at least `value`.
struct Confinement {
  Literal guard = kTrue;
  Size frame;
  Count nests = 1;
  Wide value = 0;
};

/// A conservative scale for each axis.
using Scaling = std::array<Scale, 2>;

/// What the bounds know, as pseudo-Boolean constraints. Every layout satisfies them, so they change no answer; but a
/// solver that only keeps pairs of items apart is very slow to count area.
class Lemmas {
 public:
  /// `media` has each nest's medium, if the problem is constrained. The draft must have all its pieces.
  Lemmas(Draft& draft, const Problem& problem, std::span<const int> media);

  /// Adds what holds at any cost. Returns false if the budget ends first.
  bool build(Budget& budget);
  /// Adds what follows from a limit on the cost.
  void confine(const Confinement& room);

 private:
  /// A row or column of one nest.
  struct Line {
    Presences load;
    bool capped = false;  // whether its capacity holds without a guard
  };

  [[nodiscard]] bool native() const;
  [[nodiscard]] bool weighs_nests() const;
  [[nodiscard]] Size frame_of(int nest) const;
  [[nodiscard]] std::vector<Scaling> scalings(Size frame, std::array<bool, 2> scaled, int most) const;
  [[nodiscard]] Wide waste(const Scaling& scaling, const Confinement& room) const;
  [[nodiscard]] Weighing area_of(int nest, const Scaling& scaling);
  void limit_total_area();
  void confine_areas(const Confinement& room);
  void confine_lines(const Confinement& room, int axis);
  void confine_line(const Confinement& room, int nest, int axis, Lane lane, std::span<const Scaling> across);

  Draft& draft_;
  const Problem& problem_;
  std::span<const int> media_;
  int nests_;
  std::map<int, Presences> nest_loads_;
  std::map<std::tuple<int, int, Length>, Line> lines_;  // by nest, axis and position
};

/// The most pairs of a piece and a line that a formula spends on one axis.
constexpr Count kMostCrossings = 15'000;

}  // namespace snug
