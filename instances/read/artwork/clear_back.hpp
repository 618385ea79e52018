#pragma once

#include "instances/read/artwork/seat.hpp"

namespace snug {

/// The seat of an image behind an outline, with what its transparency tells. It reads the files of both sides.
Seat with_clear_parts(Seat back, const Seat& front, const Job& job, const Item& item);

}  // namespace snug
