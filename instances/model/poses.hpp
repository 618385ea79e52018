#pragma once

#include <functional>

#include "instances/job/job.hpp"
#include "instances/model/shape_problem.hpp"

namespace snug {

struct ItemPose {
  Pose pose;
  /// Whether vertices or curves were rounded. The true box is then up to `kPoseRounding` smaller, and the core is a
  /// guess.
  bool rounded = false;
};

constexpr Length kPoseRounding = 6;

/// How far curves may stay within their polygon. They reach its box at quarter turns, but maybe at no other angle.
constexpr Length curve_doubt(Size box) { return (box.width + box.height) / 1000; }

/// The item at each of these angles, in millionths of the job's unit. `part` is left at 0. Once `is_late` says so,
/// the first angle and its quarter turns keep their shape, and the others take up their whole boxes.
std::vector<ItemPose> poses_of(const Job& job, const Item& item, const std::vector<int>& angles,
                               const std::function<bool()>& is_late = {});

}  // namespace snug
