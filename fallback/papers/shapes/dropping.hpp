#pragma once

#include "instances/fitting/no_fit.hpp"
#include "instances/runtime/budget.hpp"

namespace snug {

/// Lets parts fall straight down onto what lies on a nest (Hossain, chapter 6).
class Dropper {
 public:
  /// With or without pruning, parts land at the same height.
  Dropper(const ShapeProblem& problem, bool pruning, Budget& budget);

  [[nodiscard]] std::vector<Occupant> fixtures(bool first_nest) const { return shapes_.fixtures(first_nest); }
  /// The y at which the pose comes to rest, rounded up. Nothing if the budget ends first.
  std::optional<Length> landing(int pose, Length x, std::span<const Occupant> lying);

  /// How many vertices it has tested against an edge, and how many that would be without pruning.
  [[nodiscard]] Count tests() const { return tests_; }
  [[nodiscard]] Count unpruned_tests() const { return unpruned_tests_; }

 private:
  struct Vertex {
    Point at;
    bool leftwards = false, rightwards = false;  // where its edges go
  };
  struct Edge {
    Point left, right;
  };
  /// What can touch something below, or something above.
  struct Face {
    std::vector<Vertex> vertices;
    std::vector<Edge> edges;
  };
  struct Profile {
    Face lower, upper;
    Box box;
  };

  static Face face_of(const Contour& contour, bool pruned, int upwards);
  const Profile& profile(int shape);
  /// Raises `rise` to the most by which an edge, moved by `offset`, lies above a vertex, or below if `sign` is -1.
  void test(const Face& vertices, const Face& edges, Point offset, int sign, Length& rise);

  NoFits shapes_;
  bool pruning_;
  Budget& budget_;
  std::vector<std::optional<Profile>> profiles_;
  Count tests_ = 0, unpruned_tests_ = 0;
};

}  // namespace snug
