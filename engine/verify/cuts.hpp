#pragma once

#include "instances/job/job.hpp"
#include "instances/job/plan.hpp"

namespace snug {

/// The cuts that free and trim every item of a nest in the fewest stages: all cuts of a piece, and then those of each
/// of its parts. Nothing if the nest does not come apart by edge-to-edge cuts.
std::optional<std::vector<Cut>> plan_cuts(const Job& job, const PlannedNest& nest);

/// Makes the nest's cuts one by one, or those of `plan_cuts` if it states none. Refuses a cut that does not run from
/// edge to edge, harms an item or is past the job's stages, and a piece that is left with two items.
void check_cuts(const Job& job, const PlannedNest& nest);

}  // namespace snug
