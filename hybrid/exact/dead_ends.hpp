#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "instances/random.hpp"

namespace snug {

/// A cache of states from which a search found nothing. It compares whole keys, so it may forget a state but never
/// mistakes one. It grows with use, to 32 MB.
class DeadEnds {
 public:
  /// Not all zero.
  using Key = std::array<std::uint64_t, 4>;

  [[nodiscard]] bool contains(const Key& key) const { return keys_[slot(key)] == key; }

  void add(const Key& key) {
    if (++added_ > keys_.size() / 2 && keys_.size() < kMostKeys) {
      std::vector<Key> old(keys_.size() * 4);
      old.swap(keys_);
      for (const Key& kept : old) {
        if (kept != Key{}) keys_[slot(kept)] = kept;
      }
    }
    keys_[slot(key)] = key;
  }

 private:
  static constexpr std::size_t kMostKeys = 1 << 20;

  [[nodiscard]] std::size_t slot(const Key& key) const {
    return Random(Random(key[0] + 31 * key[2]).next() ^ (key[1] + 127 * key[3])).next() & (keys_.size() - 1);
  }

  std::vector<Key> keys_ = std::vector<Key>(1 << 8);
  std::size_t added_ = 0;
};

}  // namespace snug
