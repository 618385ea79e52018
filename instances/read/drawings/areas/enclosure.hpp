#pragma once

#include <optional>

#include "instances/job/curves/path.hpp"

namespace snug {

/// A straight stand-in for a stretch of a curve.
struct Chord {
  Vec2 from, to;
  int curve = 0;
  double start = 0, end = 1;  // on that curve

  /// How far along it the nearest point lies, from 0 to 1.
  [[nodiscard]] double share_nearest(Vec2 point) const;
  [[nodiscard]] Vec2 at(double share) const { return from + (to - from) * share; }
  [[nodiscard]] double distance(Vec2 point) const { return norm(at(share_nearest(point)) - point); }
  [[nodiscard]] double parameter(double share) const { return start + (end - start) * share; }
  /// How far along it `other` crosses or touches it.
  [[nodiscard]] std::optional<double> share_at(const Chord& other) const;
  [[nodiscard]] Extent extent() const { return extent_between(from, to); }
};

std::vector<Chord> chords_of(const std::vector<Curve>& curves, double tolerance);
ExtentTree tree_of(const std::vector<Chord>& chords);
double length_of(const Path& path, double tolerance);

/// An area that tells quickly where points and lines lie.
class Enclosure {
 public:
  /// What the contours enclose by the even-odd rule, grown by `margin` or shrunk.
  Enclosure(const Path& contours, double margin, double tolerance);

  [[nodiscard]] bool holds(Vec2 point) const;
  /// To its edge, but at most `limit`.
  [[nodiscard]] double distance(Vec2 point, double limit) const;

  /// A line that lies wholly on one side stays as it is. Otherwise its stretches are parts of its own curves.
  struct Sides {
    Path inside, outside;
  };
  [[nodiscard]] Sides split(const Subpath& line) const;
  /// Whether all of its lines lie inside.
  [[nodiscard]] bool holds(const Path& path) const;

 private:
  std::vector<Chord> edges_;
  ExtentTree tree_;
  double tolerance_;
};

}  // namespace snug
