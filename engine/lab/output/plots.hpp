#pragma once

#include "engine/lab/output/chart.hpp"
#include "engine/lab/report/study.hpp"

namespace snug::lab {

Chart cactus_plot(const Study& study);
/// Each variant against the baseline: by time if a third of the runs are solved, and else by gap.
Chart scatter_plot(const Study& study);
Chart convergence_plot(const Study& study);
Chart coverage_plot(const Study& study);

}  // namespace snug::lab
