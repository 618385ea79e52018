#pragma once

#include "instances/read/drawings/parts/sketch.hpp"

namespace snug {

/// One subpath of a figure, or what has taken its place.
struct Strand {
  Subpath path;
  int figure;
  bool spent = false;  // something else stands for it, or it is left out
};

/// A closed line that may be the edge of a part.
struct Circuit {
  Subpath path;
  int figure;
  std::vector<int> strands;  // that draw it
  double gap = 0;            // the widest that was closed
  Vec2 gap_at;
};

/// One piece of material.
struct Region {
  std::vector<int> contours;  // the outline, and then the holes
  Path path;                  // of those; the outline runs counter-clockwise, and the holes clockwise
  bool colourful = false;     // it is painted in more than one colour
};

/// What the steps from a sketch to its parts share.
struct Tracing {
  Sketch& sketch;
  std::vector<Strand> strands;
  std::vector<Circuit> contours;
  std::vector<int> tools;  // for each pen, the first that is the same tool

  /// With a strand for each subpath that is not left out, and a contour for each closed line.
  explicit Tracing(Sketch& drawing);

  /// A new strand that is a contour too.
  void add_contour(const Subpath& path, int figure) {
    contours.push_back({path, figure, {size_of(strands)}});
    strands.push_back({path, figure});
  }
  void spend(const Circuit& contour) {
    for (const int strand : contour.strands) strands[strand].spent = true;
  }
  [[nodiscard]] bool is_spent(const Circuit& contour) const {
    return std::ranges::any_of(contour.strands, [&](int strand) { return strands[strand].spent; });
  }
  [[nodiscard]] int tool_of(int figure) const { return tools[sketch.figures()[figure].pen]; }
  [[nodiscard]] int outline_figure(const Region& region) const { return contours[region.contours.front()].figure; }
  /// Whether the figure's lines are for a cutter to follow, rather than the edge of something painted.
  [[nodiscard]] bool is_line(int figure) const;
  /// For each strand, whether it draws an edge of one of the regions.
  [[nodiscard]] std::vector<bool> edge_strands(const std::vector<Region>& regions) const;

 private:
  void add_filled_line(int figure);
};

}  // namespace snug
