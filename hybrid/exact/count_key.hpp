#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "instances/numbers.hpp"

namespace snug {

/// How many copies of each kind are placed, as one number in mixed radix.
class CountKey {
 public:
  explicit CountKey(std::span<const Count> counts) {
    std::uint64_t radix = 1;
    for (const Count count : counts) {
      radices_.push_back(radix);
      if (__builtin_mul_overflow(radix, count + 1, &radix)) unique_ = false;
    }
  }

  void add(int kind) { value_ += radices_[kind]; }
  void remove(int kind) { value_ -= radices_[kind]; }
  [[nodiscard]] std::uint64_t value() const { return value_; }
  /// False if 64 bits cannot tell all sets of items apart.
  [[nodiscard]] bool unique() const { return unique_; }

 private:
  std::vector<std::uint64_t> radices_;
  std::uint64_t value_ = 0;
  bool unique_ = true;
};

}  // namespace snug
