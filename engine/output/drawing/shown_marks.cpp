#include "engine/output/drawing/shown_marks.hpp"

#include <utility>

#include "instances/read/drawings/areas/clipping.hpp"
#include "instances/read/drawings/areas/enclosure.hpp"
#include "instances/read/drawings/areas/pieces.hpp"
#include "instances/read/drawings/outline.hpp"

namespace snug {
namespace {

/// Many programs end a ring on its start and do not close it, and a cutter goes by the flag.
void close_rings(Path& path, Unit unit) {
  // The lines of a PDF are rounded to 0.01 mm along each axis, which may take two ends that far apart.
  const double slip = 0.015 / millimetres_per(unit);
  for (Subpath& line : path) {
    const double gap = norm(line.end() - line.start());
    if (line.closed || gap > slip || 100 * gap >= extent_of(line).longer_side()) continue;
    line.curves.back().to = line.start();
    line.closed = true;
  }
}

}  // namespace

bool ShownMarks::has_print() const {
  return !svg.empty() || std::ranges::any_of(marks, [&](const Mark& mark) {
    return mark.role == Mark::Role::Print || !pens[mark.pen].fill.empty();
  });
}

Path MarkChooser::window_of(const Item& item, double fineness) {
  Path contours = contours_of(item);
  if (contours.size() > 1) {
    if (!least_area_) least_area_ = std::ranges::min(job_.items, {}, &Item::area).area().to_double();
    const auto too_small = [&](const Subpath& hole) {
      return 1.01 * std::abs(area_of_contours({hole}, fineness)) < least_area_;
    };
    contours.erase(std::remove_if(contours.begin() + 1, contours.end(), too_small), contours.end());
  }
  const double scale = millimetres_per(job_.unit);
  const Path grown =
      with_bleed(transformed(contours, Affine::scaling(scale, scale)), job_.bleed_of(item).to_double() * scale);
  return all_contours(painted_pieces(transformed(grown, Affine::scaling(1 / scale, 1 / scale)), true, fineness));
}

ShownMarks MarkChooser::marks_of(const Item& item, bool paints) {
  if (!item.linework) {
    Path contours = contours_of(item);
    std::ranges::reverse(contours);
    return {{{Pen()}, {{.role = Mark::Role::Edge, .path = std::move(contours)}}}};
  }
  ShownMarks shown{*item.linework};
  for (Mark& mark : shown.marks) {
    if (mark.role != Mark::Role::Print) close_rings(mark.path, job_.unit);
  }
  if (!shown.has_print()) return shown;
  const double fineness = std::max(curve_tolerance(job_.unit) / 10, 2e-6);
  shown.window = window_of(item, fineness);
  const Enclosure window(shown.window, 5 * fineness, fineness);
  for (Mark& mark : std::exchange(shown.marks, {})) {
    Pen pen = shown.pens[mark.pen];
    const bool is_line = !pen.stroke.empty() || mark.role >= Mark::Role::Cut;
    const bool fills =
        mark.form == Mark::Form::Curves && !pen.fill.empty() && (mark.role == Mark::Role::Print || paints);
    if (!fills || (shown.window.size() == 1 && window.holds(mark.path))) {
      shown.marks.push_back(std::move(mark));
      continue;
    }
    const Path whole = all_contours(painted_pieces(mark.path, pen.even_odd, fineness));
    Path seen = all_contours(pieces_within(mark.path, pen.even_odd, shown.window, fineness));
    if (area_of_contours(whole, fineness) - area_of_contours(seen, fineness) < fineness * length_of(seen, fineness)) {
      shown.marks.push_back(std::move(mark));
      continue;
    }
    // The fill is cut back. Its line stays whole, unless that is print too.
    Pen fill = pen;
    fill.stroke.clear();
    shown.pens.push_back(fill);
    if (!seen.empty()) shown.marks.push_back({size_of(shown.pens) - 1, Mark::Role::Print, mark.form, std::move(seen)});
    if (mark.role == Mark::Role::Print) {
      for (const Subpath& line : std::exchange(mark.path, {}))
        std::ranges::move(window.split(line).inside, std::back_inserter(mark.path));
    }
    if (!is_line || mark.path.empty()) continue;
    pen.fill.clear();
    shown.pens.push_back(pen);
    mark.pen = size_of(shown.pens) - 1;
    shown.marks.push_back(std::move(mark));
  }
  return shown;
}

}  // namespace snug
