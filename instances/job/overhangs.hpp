#pragma once

#include "instances/job/job.hpp"

namespace snug {

/// A line that reaches past the edge of its part must not end on a neighbour, so the part gets a bleed for the room
/// that the gap does not keep. A bleed that the user chose stays. Returns a note for each such part.
std::vector<std::string> keep_room_for_overhangs(Job& job, bool bleed_chosen = false);

}  // namespace snug
