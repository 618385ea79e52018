#include "instances/read/artwork/reflections.hpp"

namespace snug {
namespace {

/// A mirror image starts so far under its original, or a seam of bare paper could show between them.
constexpr double kMirrorLap = 0.1;

}  // namespace

std::vector<Reflection> reflections_of(const Extent& covered, const Extent& needed) {
  struct Band {
    double low, high, sign, offset;
  };
  const auto bands = [&](double Vec2::*axis) {
    const bool before = needed.low.*axis < covered.low.*axis;
    const bool after = needed.high.*axis > covered.high.*axis;
    const double low = before ? covered.low.*axis + kMirrorLap : needed.low.*axis;
    const double high = after ? covered.high.*axis - kMirrorLap : needed.high.*axis;
    std::vector<Band> all{{low - kMirrorLap, high + kMirrorLap, 1, 0}};
    if (before) all.push_back({needed.low.*axis, low, -1, 2 * low});
    if (after) all.push_back({high, needed.high.*axis, -1, 2 * high});
    return all;
  };
  std::vector<Reflection> reflections;
  for (const Band& x : bands(&Vec2::x)) {
    for (const Band& y : bands(&Vec2::y)) {
      if (x.sign < 0 || y.sign < 0)
        reflections.push_back({{{x.low, y.low}, {x.high, y.high}}, {x.sign, 0, 0, y.sign, x.offset, y.offset}});
    }
  }
  return reflections;
}

}  // namespace snug
