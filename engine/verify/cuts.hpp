#pragma once

#include "engine/verify/boxes.hpp"

namespace snug {

/// Makes the nest's cuts one by one, or those of `plan_cuts` if it states none. Refuses a cut that does not run from
/// edge to edge, harms a finished item or is past the job's stages, and a piece that is left with two items. Cuts may
/// leave an item its bleed.
void check_cuts(const Job& job, const PlannedNest& nest);

/// What lies on the table at some time while a nest is cut.
struct CutPiece {
  PlacedBox edges;  // with an item, if it holds just one
  bool waste = false;
  int cut = -1;             // the one that divides it
  int low = -1, high = -1;  // the pieces on each side of that cut, which come later in the list
};

struct CutTrace {
  std::vector<Cut> cuts;
  std::vector<CutPiece> pieces;  // the whole nest first
};

/// Whether the nest is cut from edge to edge.
inline bool is_sawn(const Job& job, const PlannedNest& nest) {
  const auto has_outline = [&](const PlacedItem& placed) { return job.items[placed.item].shape != nullptr; };
  return job.guillotine || job.bars || (!nest.cuts.empty() && std::ranges::none_of(nest.placements, has_outline));
}

/// For a nest that is sawn: its own cuts if they give each item its finished size, and otherwise those of `plan_cuts`.
/// For any other: those of `plan_rough_cuts`.
CutTrace trace_cuts(const Job& job, const PlannedNest& nest);

}  // namespace snug
