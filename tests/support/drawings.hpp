#pragma once

#include "instances/job/curves/path_data.hpp"
#include "instances/job/linework.hpp"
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

/// As in `trace #0000ff *3; edge CUT`: the role, the pen and the number of lines of each run of marks.
inline std::string marks_in(const Item& item) {
  constexpr std::array kRoles{"print", "trace", "cut", "edge"};
  std::vector<std::pair<std::string, std::size_t>> runs;
  for (const Mark& mark : item.linework ? item.linework->marks : std::vector<Mark>()) {
    const Pen& pen = item.linework->pens[mark.pen];
    const std::string name = !pen.ink.empty()      ? pen.ink
                             : !pen.layer.empty()  ? pen.layer
                             : !pen.stroke.empty() ? pen.stroke
                             : pen.is_plain()      ? "plain"
                                                   : "fill " + pen.fill;
    const std::string text = fmt::format("{} {}{}", kRoles[static_cast<int>(mark.role)], name,
                                         mark.text.empty() ? "" : " '" + mark.text + "'");
    if (runs.empty() || runs.back().first != text) runs.emplace_back(text, 0);
    runs.back().second += mark.footprint().size();
  }
  std::vector<std::string> texts;
  texts.reserve(runs.size());
  for (const auto& [text, count] : runs) texts.push_back(count == 1 ? text : fmt::format("{} *{}", text, count));
  return joined(texts, "; ");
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
