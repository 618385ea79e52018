#pragma once

#include <utility>
#include <vector>

#include "instances/random.hpp"

namespace snug {

/// Finds entries that are kept elsewhere, by a key. It is one block of memory: freeing a standard map of some hundred
/// thousand entries would take half a second beyond the deadline.
class HashIndex {
 public:
  /// The entry under the key that `matches` accepts, or -1.
  template <class Matches>
  [[nodiscard]] int find(std::uint64_t key, const Matches& matches) const {
    for (std::size_t slot = first_slot(key); slots_[slot].entry >= 0; slot = next_slot(slot)) {
      if (slots_[slot].key == key && matches(slots_[slot].entry)) return slots_[slot].entry;
    }
    return -1;
  }

  void add(std::uint64_t key, int entry) {
    if (2 * ++used_ > slots_.size()) {
      for (const Slot& old : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
        if (old.entry >= 0) put(old);
      }
    }
    put({key, entry});
  }

 private:
  struct Slot {
    std::uint64_t key = 0;
    int entry = -1;
  };

  [[nodiscard]] std::size_t first_slot(std::uint64_t key) const { return Random(key).next() & (slots_.size() - 1); }
  [[nodiscard]] std::size_t next_slot(std::size_t slot) const { return (slot + 1) & (slots_.size() - 1); }

  void put(const Slot& fresh) {
    std::size_t slot = first_slot(fresh.key);
    while (slots_[slot].entry >= 0) slot = next_slot(slot);
    slots_[slot] = fresh;
  }

  std::vector<Slot> slots_ = std::vector<Slot>(16);
  std::size_t used_ = 0;
};

}  // namespace snug
