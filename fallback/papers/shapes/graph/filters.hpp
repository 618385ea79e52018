#pragma once

#include "fallback/papers/shapes/graph/search_space.hpp"

namespace snug {

/// Sees early that the parts which are needed cannot all go into a node's nest (Nguyen Huu, section 3.5).
class NodeFilter {
 public:
  /// `kind` is empty-domain, dead-regions or area-knapsack. Each includes those before it.
  NodeFilter(SearchSpace& space, std::string kind) : space_(space), kind_(std::move(kind)) {}

  /// Nothing if the node may stand as it is, or else a higher limit that is worth trying.
  std::optional<Length> objection(const Partial& partial);
  /// The area of the free regions into which no part that is left fits.
  double dead_area(const Partial& partial);

 private:
  /// The free regions' areas, rounded up, and for each part the regions that it fits into.
  struct Survey {
    std::vector<double> areas;
    std::vector<std::vector<int>> homes;
    double living = 0, dead = 0;
  };
  struct Probe {
    Polygon solid;  // a little larger than the shape
    Point inside;
  };

  const Probe& probe(int shape);
  Survey survey(const Partial& partial);
  [[nodiscard]] Length limit_for_domains(const Partial& partial) const;
  bool areas_fit(const Partial& partial, Survey& survey);

  SearchSpace& space_;
  std::string kind_;
  std::unordered_map<int, Probe> probes_;
};

}  // namespace snug
