#include "instances/job/sides.hpp"

#include <algorithm>

#include "instances/job/artwork.hpp"

namespace snug {

std::string_view name_of(TurningEdge edge) { return edge == TurningEdge::Long ? "long-edge" : "short-edge"; }

TurningEdge parse_turning_edge(std::string_view name) {
  for (const TurningEdge edge : {TurningEdge::Long, TurningEdge::Short}) {
    if (name == name_of(edge)) return edge;
  }
  refuse("\"{}\" is neither long-edge nor short-edge", name);
}

std::optional<TurningEdge> turning_edge_of(const Job& job) {
  return job.duplex || std::ranges::none_of(job.items, has_back) ? job.duplex : TurningEdge::Long;
}

bool turns_sideways(const Medium& medium, TurningEdge edge) {
  const bool upright = medium.roll || medium.length >= medium.width;
  return upright == (edge == TurningEdge::Long);
}

Margins margins_on_both_sides(const Job& job) {
  Margins both = job.margin;
  const std::optional<TurningEdge> edge = turning_edge_of(job);
  if (!edge) return both;
  for (const Medium& medium : job.media) {
    if (turns_sideways(medium, *edge)) {
      both.left = both.right = std::max(both.left, both.right);
    } else {
      both.bottom = both.top = std::max(both.bottom, both.top);
    }
  }
  return both;
}

}  // namespace snug
