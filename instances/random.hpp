#pragma once

#include <cstdint>
#include <utility>

#include "instances/numbers.hpp"

namespace snug {

/// SplitMix64. The standard library's distributions differ between platforms; this does not.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  }

  int below(int limit) { return static_cast<int>(((next() >> 32) * static_cast<std::uint64_t>(limit)) >> 32); }
  int between(int least, int most) { return least + below(most - least + 1); }
  /// In [0, 1).
  double unit() { return static_cast<double>(next() >> 11) * 0x1p-53; }
  bool chance(double probability) { return unit() < probability; }

  template <class Container>
  void shuffle(Container& container) {
    for (int i = size_of(container); i > 1; --i) std::swap(container[i - 1], container[below(i)]);
  }

 private:
  std::uint64_t state_;
};

}  // namespace snug
