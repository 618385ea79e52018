#pragma once

#include "instances/read/drawings/parts/sketch.hpp"
#include "instances/read/reading.hpp"

namespace snug {

/// An empty sketch in the unit that the job is to have. `stated` is the file's own, if it has one.
Sketch sketch_for(std::optional<Unit> stated, const ReadOptions& options);

/// The parts of a sketch as items, with notes on all that was left out. Parts that differ only in their place are one
/// item, and an upright rectangle without holes is a plain rectangle. Ids are the figures' names: they may be empty,
/// and may repeat.
Reading read_sketch(Sketch sketch, std::vector<std::string> notes);

}  // namespace snug
