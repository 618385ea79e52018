#pragma once

#include "engine/output/cutting/steps.hpp"
#include "engine/output/ticket/flow.hpp"

namespace snug {

/// A line for each setting of the fence.
void list_steps(Flow& flow, const Job& job, const std::vector<CutStep>& steps);
/// A bar lying on its side, `scale` millimetres of the page to the job's unit.
void draw_bar(Flow& flow, const Job& job, const PlannedNest& nest, double scale);

}  // namespace snug
