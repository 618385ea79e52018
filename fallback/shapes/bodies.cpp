#include "fallback/shapes/bodies.hpp"

#include <bit>

#include "instances/geometry/growing.hpp"

namespace snug {
namespace {

constexpr std::size_t kMostSlots = 1 << 21;

/// Whether some edge of `a` has all of `b` on its outer side, to within less than one.
bool separates(const Contour& a, const Contour& b, Point offset) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    const Point edge = a[(i + 1) % a.size()] - a[i];
    const auto slack = static_cast<Wide>(0.99 * std::sqrt(static_cast<double>(dot(edge, edge))));
    if (std::ranges::all_of(b, [&](Point point) { return cross(edge, point + offset - a[i]) <= slack; })) return true;
  }
  return false;
}

}  // namespace

Bodies::Bodies(const ShapeProblem& problem, std::size_t most_bytes) : most_bytes_(most_bytes) {
  const Wide least = problem.least_twice_area();
  for (const Pose& pose : problem.poses) bodies_.emplace_back(cover_for_no_fits(pose.footprint, least));
  for (const Polygon& obstacle : problem.obstacles) bodies_.emplace_back(obstacle);
  stride_ = bodies_.size() | 1;
  table_.resize(std::min(std::bit_ceil(stride_ * stride_), kMostSlots));
  mask_ = table_.size() - 1;
}

NoFitField& Bodies::build(int fixed, int moving, Work& work) {
  if (bytes_ > most_bytes_) {
    for (auto& entry : table_) entry.reset();
    bytes_ = 0;
  }
  auto& entry = table_[key(fixed, moving) & mask_];
  entry = std::make_unique<Entry>(Entry{key(fixed, moving), NoFitField(bodies_[fixed], bodies_[moving], work)});
  bytes_ += entry->field.bytes();
  return entry->field;
}

bool Bodies::apart(int fixed, int moving, Point offset, Work& work) {
  std::vector<Box> boxes;
  for (const Contour& b : bodies_[moving].pieces()) boxes.push_back(bounds_of(b));
  for (const Contour& a : bodies_[fixed].pieces()) {
    const Box box = bounds_of(a);
    const Point low = box.low - offset;
    const Point high = box.high - offset;
    for (std::size_t i = 0; i < boxes.size(); ++i) {
      work += 5;
      if (boxes[i].high.x <= low.x || high.x <= boxes[i].low.x || boxes[i].high.y <= low.y || high.y <= boxes[i].low.y)
        continue;
      work += 150;
      const Contour& b = bodies_[moving].pieces()[i];
      if (!separates(a, b, offset) && !separates(b, a, Point() - offset)) return false;
    }
  }
  return true;
}

}  // namespace snug
