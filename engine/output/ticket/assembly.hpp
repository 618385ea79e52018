#pragma once

#include "engine/output/ticket/flow.hpp"
#include "engine/output/ticket/thumbnails.hpp"

namespace snug {

/// For each item that was cut into panels, a map of where they go and how they overlap.
void add_assembly_maps(Flow& flow, const Job& job, Thumbnails& thumbnails);

}  // namespace snug
