#pragma once

#include "engine/result.hpp"
#include "engine/verify/cuts.hpp"

namespace snug {

/// Whether a piece is waste, and at least of the job's `min_offcut`.
bool is_offcut(const Job& job, const CutPiece& piece);
/// The offcuts that cutting a nest leaves, the largest first. There are none unless the job has a `min_offcut`.
std::vector<PlacedBox> offcuts_of(const Job& job, const PlannedNest& nest);

/// `1220 × 977 mm`, or of a bar `977 mm`. It is rounded down.
std::string offcut_size(const Job& job, const PlacedBox& offcut);
/// The summary's lines about them.
std::string offcut_lines(const Result& result);

/// A job file without items. Its media are the counted sheets that the layout does not use, and the offcuts, which cost
/// nothing and keep their material, their defects and the way that they lay.
std::string stock_json(const Result& result);

}  // namespace snug
