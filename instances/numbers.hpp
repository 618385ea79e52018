#pragma once

#include <cstdint>
#include <iterator>

namespace snug {

using Length = std::int64_t;
using Count = std::int64_t;

/// Areas, values and costs: a product of two lengths does not fit in 64 bits.
using Wide = __int128_t;

/// Both round as named for any sign of `a`; `b` must be positive.
template <class T>
constexpr T floor_div(T a, T b) {
  return a / b - (a % b < 0 ? 1 : 0);
}

template <class T>
constexpr T ceil_div(T a, T b) {
  return a / b + (a % b > 0 ? 1 : 0);
}

/// std::gcd does not take 128-bit numbers in standard mode.
constexpr Wide common_factor(Wide a, Wide b) {
  while (b != 0) {
    const Wide rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

template <class Container>
constexpr int size_of(const Container& container) {
  return static_cast<int>(std::size(container));
}

}  // namespace snug
