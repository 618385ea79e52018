#pragma once

#include "instances/generators/generators.hpp"

namespace snug {

Generator exact_fit_generator();
Generator random_generator();
Generator shop_generator();
Generator class_generator();
Generator squares_generator();

/// How many there are of each width and height.
using SizeCounts = std::map<std::pair<int, int>, Count>;

/// An item for each size, in the map's order, which tells nothing of how they were made.
std::vector<Item> items_of(const SizeCounts& sizes, bool rotate);
Medium whole_sheet(int width, int height);
Medium whole_roll(int width, std::optional<int> max_length = {});

}  // namespace snug
