#pragma once

#include "instances/geometry/polygon.hpp"
#include "support/jobs.hpp"

namespace snug {

Item outlined(std::string id, const Contour& outline, std::vector<int> angles = {0}, Count quantity = 1);

/// The seven pieces on their square sheet.
Job tangram(const std::vector<int>& angles);
/// A few polyominoes on a small sheet or roll, at times with several nests, a defect, a pin or a min_quantity.
Job polyomino_job(Random& random, Command command);
/// The best objective of such a job, by trying every cell: 0 if it fits, and nothing if there is no layout. Whole
/// positions are enough, as rounding all parts down keeps them apart.
std::optional<int> polyomino_optimum(const Job& job, Command command);

/// A sheet, and the pieces that slanted cuts made of it. Some are concave.
Job dissected_job(Random& random, int pieces, const std::vector<int>& angles);
/// A polygon with whole coordinates from 0 to 2 * radius, every point of which is seen from the centre.
Contour star(Random& random, int radius);

}  // namespace snug
