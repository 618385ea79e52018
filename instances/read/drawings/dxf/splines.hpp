#pragma once

#include <optional>

#include "instances/job/curves/path.hpp"

namespace snug {

struct Spline {
  int degree = 3;
  std::vector<double> knots;
  std::vector<Vec2> controls;
  std::vector<double> weights;  // none: all are 1
};

/// Exact for polynomials of up to the third degree and for arcs of ellipses. Anything else is followed by cubics, to
/// about a ten millionth of its size.
Path spline_path(const Spline& spline);

/// The smooth cubic through the points, with their distances for its parameter. An end without a direction has no bend.
Path spline_through(std::vector<Vec2> points, bool closed, std::optional<Vec2> start, std::optional<Vec2> end);

}  // namespace snug
