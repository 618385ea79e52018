#pragma once

#include <map>

#include "engine/result.hpp"
#include "engine/verify/cuts.hpp"

namespace snug {

/// By the index of each piece of waste that is worth keeping, its clean part. That is clear of all bleed, and reaches
/// as far as the job's `min_offcut` can lie clear of the defects.
std::map<int, PlacedBox> clean_parts(const Job& job, const PlannedNest& nest, const CutTrace& trace);
/// The offcuts that cutting a nest leaves, the largest first. There are none unless the job has a `min_offcut`.
std::vector<PlacedBox> offcuts_of(const Job& job, const PlannedNest& nest);

/// `1220 × 977 mm`, or of a bar `977 mm`. It is rounded down.
std::string offcut_size(const Job& job, const PlacedBox& offcut);
/// The same, and how many defects it has.
std::string offcut_text(const Job& job, const PlannedNest& nest, const PlacedBox& offcut);
/// The summary's lines about them.
std::string offcut_lines(const Result& result);

/// A job file without items. Its media are the counted sheets that the layout does not use, and the offcuts, which cost
/// nothing and keep their material, their defects and the way that they lay. Each says how its rips run.
std::string stock_json(const Result& result);

}  // namespace snug
