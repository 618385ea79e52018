#pragma once

#include <optional>

#include "instances/job/curves/path.hpp"

namespace snug {

/// Lines, split wherever they meet, and the faces between them.
struct LineGraph {
  struct Link {
    Curve curve;
    int line;
    int first;  // of the links that lie on each other, which stands for them all
  };
  struct Face {
    Subpath contour;
    std::vector<int> links;
    bool simple = true;  // it passes no point twice
  };
  /// Faces that touch each other, and their outer edge.
  struct Mesh {
    Face rim;
    std::vector<Face> faces;
  };

  std::vector<Link> links;  // in the order of the lines
  std::vector<Mesh> meshes;
};

/// An end within `reach` of a line meets it. Nothing if the lines cross so often that they are rather a pattern.
std::optional<LineGraph> line_graph_of(const Path& lines, double reach);

/// Adds a curve that starts near the end of the others. Within `reach`, a line or a cubic stretches over the gap.
/// Any other gap takes a line of its own.
void continue_with(std::vector<Curve>& curves, Curve next, double reach);
/// Likewise, from its end to its start.
void close_up(Subpath& chain, double reach);

}  // namespace snug
