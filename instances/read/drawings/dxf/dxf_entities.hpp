#pragma once

#include <optional>

#include "instances/job/curves/path.hpp"
#include "instances/read/drawings/dxf/dxf_records.hpp"

namespace snug {

/// From an entity's own plane to the drawing's: a mirror image if it is seen from below. Refuses a tilted one.
Affine plane_of(const DxfRecord& entity);

/// What an entity draws; nothing if it is no line or curve. `following` are the records after it, with its vertices.
std::optional<Path> path_of(const DxfRecord& entity, std::span<const DxfRecord> following);
/// The edges of a hatch or a solid; nothing for any other entity.
std::optional<Path> filled_area_of(const DxfRecord& entity);

}  // namespace snug
