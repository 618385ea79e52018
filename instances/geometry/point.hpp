#pragma once

#include <compare>

#include "instances/numbers.hpp"

namespace snug {

enum class Axis { X, Y };

constexpr Axis other_axis(Axis axis) { return axis == Axis::X ? Axis::Y : Axis::X; }

struct Size {
  Length width = 0, height = 0;

  [[nodiscard]] Wide area() const { return Wide{width} * height; }
  [[nodiscard]] Size turned() const { return {height, width}; }
  [[nodiscard]] bool fits(Size frame) const { return width <= frame.width && height <= frame.height; }
  auto operator<=>(const Size&) const = default;
};

struct Point {
  Length x = 0, y = 0;

  auto operator<=>(const Point&) const = default;
};

}  // namespace snug
