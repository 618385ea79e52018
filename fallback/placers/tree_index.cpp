#include "fallback/placers/tree_index.hpp"

#include <algorithm>
#include <utility>

namespace snug {

TreeIndex::Sorted::Sorted(std::span<const Size> sizes, bool turned)
    : leaf_of_slot(sizes.size()), earliest(2 * sizes.size()) {
  std::vector<std::pair<Size, int>> sorted;
  sorted.reserve(sizes.size());
  for (int slot = 0; slot < size_of(sizes); ++slot)
    sorted.emplace_back(turned ? sizes[slot].turned() : sizes[slot], slot);
  std::sort(sorted.begin(), sorted.end());
  for (const auto& [size, slot] : sorted) {
    leaf_of_slot[slot] = size_of(sizes) + size_of(keys);
    keys.push_back(size);
  }
}

void TreeIndex::Sorted::reset(std::span<const int> order) {
  for (int place = 0; place < size_of(order); ++place) earliest[leaf_of_slot[order[place]]] = place;
  for (std::size_t node = keys.size() - 1; node > 0; --node) {
    earliest[node] = std::min(earliest[2 * node], earliest[2 * node + 1]);
  }
}

void TreeIndex::Sorted::remove(int slot) {
  int node = leaf_of_slot[slot];
  const int place = std::exchange(earliest[node], kNoSlot);
  for (; node > 1 && earliest[node / 2] == place; node /= 2) {
    earliest[node / 2] = std::min(earliest[node], earliest[node ^ 1]);
  }
}

int TreeIndex::Sorted::first(Size from, Size to) const {
  const auto begin = std::ranges::lower_bound(keys, from);
  if (begin == keys.end() || to < *begin) return kNoSlot;
  auto low = begin - keys.begin() + size_of(keys);
  auto high = std::upper_bound(begin, keys.end(), to) - keys.begin() + size_of(keys);
  int found = kNoSlot;
  for (; low < high; low /= 2, high /= 2) {
    if (low % 2 == 1) found = std::min(found, earliest[low++]);
    if (high % 2 == 1) found = std::min(found, earliest[--high]);
  }
  return found;
}

TreeIndex::TreeIndex(std::span<const Size> sizes)
    : sizes_(sizes.begin(), sizes.end()),
      by_width_(sizes, false),
      by_height_(sizes, true),
      leaves_(static_cast<int>(std::bit_ceil(sizes.size()))),
      least_(2 * std::bit_ceil(sizes.size())) {}

void TreeIndex::refresh(int node) {
  const int child = 2 * node;
  const Least& a = least_[child];
  const Least& b = least_[child + 1];
  least_[node] = {std::min(a.width, b.width), std::min(a.height, b.height), std::min(a.area, b.area)};
}

Count TreeIndex::reset(std::span<const int> order) {
  by_width_.reset(order);
  by_height_.reset(order);
  for (int place = 0; place < size_of(order); ++place) least_[leaves_ + place] = least_of(sizes_[order[place]]);
  for (int node = leaves_ - 1; node > 0; --node) refresh(node);
  return Count{20} * size_of(order);
}

void TreeIndex::remove(int slot, int place) {
  by_width_.remove(slot);
  by_height_.remove(slot);
  least_[leaves_ + place] = {};
  for (int node = (leaves_ + place) / 2; node > 0; node /= 2) refresh(node);
}

int TreeIndex::within(const Least& most, int node) const {
  const Least& least = least_[node];
  if (least.width > most.width || least.height > most.height || least.area > most.area) return kNoSlot;
  if (node >= leaves_) return node - leaves_;
  const int found = within(most, 2 * node);
  return found != kNoSlot ? found : within(most, 2 * node + 1);
}

}  // namespace snug
