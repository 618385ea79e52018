#pragma once

#include "engine/output/cutting/steps.hpp"
#include "instances/job/curves/extent.hpp"

namespace snug {

/// The middle of the blade along a cut, in the job's unit.
Extent blade_line(const Job& job, const Cut& cut);

/// The number of a step, in a circle on one of its cuts.
struct StepBadge {
  Vec2 centre;
  int number = 0;
};

/// One for each piece that is cut, where there is room: within the frame, and on no other badge and no label. `lines`
/// are the cuts as they are drawn.
std::vector<StepBadge> place_badges(const CuttingSteps& steps, const std::vector<Extent>& lines, double radius,
                                    const Extent& frame, std::vector<Extent> labels);

}  // namespace snug
