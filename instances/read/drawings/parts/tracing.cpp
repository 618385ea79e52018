#include "instances/read/drawings/parts/tracing.hpp"

#include "instances/read/drawings/areas/pieces.hpp"

namespace snug {

Tracing::Tracing(Sketch& drawing) : sketch(drawing) {
  std::multimap<std::string, int> by_look;
  for (const Pen& pen : sketch.pens()) {
    const std::string look = pen.layer + pen.ink + (pen.stroke.empty() ? pen.fill : pen.stroke);
    int tool = size_of(tools);
    for (auto [other, end] = by_look.equal_range(look); other != end; ++other) {
      if (sketch.is_same_tool(pen, sketch.pens()[other->second])) tool = other->second;
    }
    if (tool == size_of(tools)) by_look.emplace(look, tool);
    tools.push_back(tool);
  }
  for (int figure = 0; figure < size_of(sketch.figures()); ++figure) {
    if (sketch.use_of(figure) == PenUse::Omit) continue;
    const Path& path = sketch.figures()[figure].path;
    if (is_line(figure) && !sketch.pen_of(figure).fill.empty() && path.size() > 1) {
      add_filled_line(figure);
      continue;
    }
    for (const Subpath& subpath : path)
      subpath.closed&& is_line(figure) ? add_contour(subpath, figure) : strands.push_back({subpath, figure});
  }
}

/// The edges are those of what is painted. They are the subpaths as drawn, unless these overlap.
void Tracing::add_filled_line(int figure) {
  Path closed;
  for (const Subpath& subpath : sketch.figures()[figure].path)
    subpath.closed ? closed.push_back(subpath) : strands.push_back({subpath, figure});
  sketch.charge_for_clipping(closed);
  const Path edges = all_contours(painted_pieces(closed, sketch.pen_of(figure).even_odd, sketch.fineness()));
  std::vector<Extent> extents;
  for (const Subpath& subpath : closed) extents.push_back(extent_of(subpath));
  const ExtentTree tree(extents);
  const double curl = sketch.millimetre / 2;
  std::vector<bool> is_edge(closed.size());
  const bool as_drawn = std::ranges::all_of(edges, [&](const Subpath& edge) {
    const Extent box = extent_of(edge);
    const double area = std::abs(area_of_contours({edge}, sketch.fineness()));
    bool found = false;
    tree.near(box, [&](int index) {
      sketch.charge(1);
      if (!box.grown(curl).holds(extents[index]) || !extents[index].grown(curl).holds(box)) return;
      if (std::abs(std::abs(area_of_contours({closed[index]}, sketch.fineness())) - area) <= 0.03 * area)
        is_edge[index] = found = true;
    });
    return found || box.longer_side() < curl;
  });
  if (!as_drawn) {
    sketch.remark("outlines of one fill that overlap were united", sketch.place(edges.front().start(), figure));
    for (const Subpath& edge : edges) add_contour(edge, figure);
    return;
  }
  for (int index = 0; index < size_of(closed); ++index) {
    is_edge[index] ? add_contour(closed[index], figure) : strands.push_back({closed[index], figure});
    if (!is_edge[index])
      sketch.remark("an inner contour is no hole by the fill rule", sketch.place(closed[index].start(), figure));
  }
}

bool Tracing::is_line(int figure) const {
  const Figure& drawn = sketch.figures()[figure];
  const Pen& pen = sketch.pen_of(figure);
  const PenUse use = sketch.use_of(figure);
  return drawn.form == Mark::Form::Curves && !drawn.image && !pen.hatch && use >= PenUse::Shallow &&
         (!pen.stroke.empty() || pen.is_plain() || use >= PenUse::Cut || !pen.ink.empty());
}

std::vector<bool> Tracing::edge_strands(const std::vector<Region>& regions) const {
  std::vector<bool> is_edge(strands.size());
  for (const Region& region : regions) {
    for (const int contour : region.contours) {
      for (const int strand : contours[contour].strands) is_edge[strand] = true;
    }
  }
  return is_edge;
}

}  // namespace snug
