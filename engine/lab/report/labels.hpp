#pragma once

#include "engine/lab/rows/row.hpp"

namespace snug::lab {

/// Each variant is called by its name, and by what sets it apart from the others of that name.
std::vector<std::string> labels_of(const std::vector<const Variant*>& variants);

/// `name` is a label, or a number from 1. An empty one stands for the first.
int find_baseline(const std::vector<std::string>& labels, const std::string& name);

}  // namespace snug::lab
