#pragma once

#include "engine/result.hpp"

namespace snug {

/// A row for each placement. Width and height are those of the item's bounding box as it lies.
std::string result_csv(const Result& result);

/// That of its items, or else of its medium. Empty if none is named.
std::string material_of(const Job& job, const PlannedNest& nest);

}  // namespace snug
