#pragma once

#include "instances/job/curves/path_data.hpp"
#include "instances/job/words.hpp"
#include "instances/read/drawings/outline.hpp"
#include "support/readings.hpp"

namespace snug {

/// As in `ring 100x100 o1 *2; 30x20`: each item's id, its size to three places, its holes and its quantity.
inline std::string parts_in(const Reading& reading) {
  std::vector<std::string> parts;
  for (const Item& item : reading.job.items) {
    std::string text =
        item.id + " " + rounded_text(item.width.to_double(), 3) + "x" + rounded_text(item.height.to_double(), 3);
    if (item.shape && !item.shape->holes.empty()) text += fmt::format(" o{}", item.shape->holes.size());
    if (item.quantity != 1) text += fmt::format(" *{}", item.quantity.value_or(0));
    parts.emplace_back(trimmed(text));
  }
  return joined(parts, "; ");
}

/// Within the curves, rather than the polygons.
inline double true_area(const Item& item) {
  double area = 0;
  for (const Subpath& contour : contours_of(item)) {
    const double within = std::abs(area_within(points_along(contour, 1e-5)));
    area += area == 0 ? within : -within;
  }
  return area;
}

}  // namespace snug
