#pragma once

#include <array>

#include "instances/generators/generators.hpp"

namespace snug {

Generator exact_fit_generator();
Generator random_generator();
Generator shop_generator();
Generator class_generator();
Generator squares_generator();
Generator tight_generator();
Generator runs_generator();
Generator rules_generator();
Generator orders_generator();
Generator gangs_generator();
Generator labels_generator();

template <class Value, std::size_t size>
Value one_of(const std::array<Value, size>& values, Random& random) {
  return values[random.below(size)];
}

Job job_in_mm(Medium medium, int gap, int margin);
/// The item's id is its number.
Item& add_item(Job& job, int width, int height, Count quantity);

/// How many there are of each width and height.
using SizeCounts = std::map<std::pair<int, int>, Count>;

/// An item for each size, in the map's order, which tells nothing of how they were made.
std::vector<Item> items_of(const SizeCounts& sizes, bool rotate);
Medium whole_sheet(int width, int height);
Medium whole_roll(int width, std::optional<int> max_length = {});

}  // namespace snug
