#include "fallback/placers/bit_index.hpp"

#include <algorithm>

namespace snug {

BitIndex::Classes::Classes(std::span<const Size> sizes, Axis axis) : words((sizes.size() + 63) / 64) {
  for (const Size size : sizes) lengths.push_back(extent(size, axis));
  std::ranges::sort(lengths);
  lengths.erase(std::unique(lengths.begin(), lengths.end()), lengths.end());
  if (lengths.back() < 1 << 15) {
    for (int i = 1; i < size_of(lengths); ++i) ranks.resize(lengths[i], static_cast<std::uint16_t>(i - 1));
  }
  for (const Size size : sizes) rank_of_slot.push_back(static_cast<std::uint16_t>(rank(extent(size, axis))));
  exact.resize(lengths.size() * words);
  within.resize(exact.size());
}

void BitIndex::Classes::reset(std::span<const int> order) {
  std::ranges::fill(exact, 0);
  for (std::size_t place = 0; place < order.size(); ++place) {
    exact[rank_of_slot[order[place]] * words + place / 64] |= std::uint64_t{1} << (place % 64);
  }
  const std::size_t stride = words;
  for (std::size_t word = 0; word < stride; ++word) {
    std::uint64_t seen = 0;
    for (std::size_t i = word; i < exact.size(); i += stride) within[i] = seen |= exact[i];
  }
}

BitIndex::BitIndex(std::span<const Size> sizes)
    : widths_(sizes, Axis::X), heights_(sizes, Axis::Y), present_(widths_.words) {}

Count BitIndex::reset(std::span<const int> order) {
  widths_.reset(order);
  heights_.reset(order);
  std::ranges::fill(present_, ~std::uint64_t{0});
  narrowest_ = 0;
  return 4 * size_of(order) + size_of(widths_.exact) + size_of(heights_.exact);
}

}  // namespace snug
