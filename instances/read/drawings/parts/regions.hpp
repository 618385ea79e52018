#pragma once

#include "instances/read/drawings/parts/tracing.hpp"

namespace snug {

struct Regions {
  std::vector<Region> regions;  // in the order of the drawing
  std::vector<int> doubles;     // contours that repeat an edge in its own pen
  std::vector<std::pair<std::string, std::string>> remarks;
  std::string fault;  // of an outline that crosses itself
};

/// Sorts the contours into outlines, holes and others. What lies in a hole is a part of its own.
Regions find_regions(const Tracing& tracing);

}  // namespace snug
