#pragma once

#include "engine/verify/boxes.hpp"

namespace snug {

/// The cuts that free every item of a nest at its finished size, in the fewest stages that the job's first cut allows:
/// all cuts of a piece, and then those of each of its parts. A large offcut is taken off whole. Nothing if the items,
/// with their bleed and the gap, do not come apart by edge-to-edge cuts.
std::optional<std::vector<Cut>> plan_cuts(const Job& job, const PlannedNest& nest);

/// The same for any nest, as far as edge-to-edge cuts go. They keep clear of the bleed, and of the box around an
/// outline.
std::vector<Cut> plan_rough_cuts(const Job& job, const PlannedNest& nest);

/// The boxes around a nest's items, with their bleed.
std::vector<PlacedBox> boxes_of(const Job& job, const PlannedNest& nest);
int stages_of(const std::vector<Cut>& cuts);
/// Positions have six places and a converted size has more, which leaves a hair that nobody could cut off.
inline bool needs_trim(Decimal waste) { return waste > (waste.has_at_most(6) ? Decimal() : Decimal::from_units(1, 5)); }

}  // namespace snug
