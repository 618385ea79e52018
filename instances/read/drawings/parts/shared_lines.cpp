#include "instances/read/drawings/parts/shared_lines.hpp"

#include <set>
#include <utility>

#include "instances/read/drawings/areas/line_graph.hpp"
#include "instances/read/drawings/areas/pieces.hpp"
#include "instances/read/drawings/parts/joining.hpp"
#include "instances/read/drawings/parts/part_map.hpp"

namespace snug {
namespace {

/// In millimetres: twice the area over the length of the edge.
constexpr double kThinnestFace = 2;

/// The lines of one tool.
class Network {
 public:
  Network(Tracing& tracing, const std::vector<Region>& regions, PartMap& map)
      : tracing_(tracing), sketch_(tracing.sketch), regions_(regions), map_(map) {}

  bool divide(const std::vector<int>& loose) {
    add_outlines(loose);
    for (const int strand : loose)
      add({.strand = strand}, tracing_.strands[strand].path, tracing_.strands[strand].figure);
    add_bridges();
    for (const Subpath& line : lines_) sketch_.charge(50 * size_of(line.curves));
    auto graph = line_graph_of(lines_, sketch_.reach());
    if (!graph) return false;
    links_ = std::move(graph->links);
    twins_.resize(links_.size());
    for (const LineGraph::Link& link : links_) twins_[link.first].push_back(link.line);
    used_.resize(links_.size());
    for (const LineGraph::Mesh& mesh : graph->meshes) settle(mesh);
    keep_leftovers();
    return !replaced_.empty();
  }

 private:
  /// Of a line: the outline of a region, a loose strand, or else a bridge over a gap.
  struct Origin {
    int region = -1, strand = -1, figure = 0;

    [[nodiscard]] bool is_bridge() const { return region < 0 && strand < 0; }
  };

  void add(Origin origin, const Subpath& line, int figure) {
    origin.figure = figure;
    origins_.push_back(origin);
    lines_.push_back(line);
  }

  /// Those on which a loose line ends. They come first, so that their links stand for any that lie on them.
  void add_outlines(const std::vector<int>& loose) {
    const double gap = kWidestGap * sketch_.millimetre;
    std::set<int> touched;
    for (const int index : loose) {
      const Strand& strand = tracing_.strands[index];
      for (const Vec2 end : {strand.path.start(), strand.path.end()}) {
        for (const int region : map_.near(Extent{end, end}.grown(gap), strand.figure)) {
          const int figure = tracing_.outline_figure(regions_[region]);
          if (tracing_.tool_of(figure) == tracing_.tool_of(strand.figure) && !regions_[region].colourful &&
              map_.outline(region).distance(end, 2 * gap) <= gap + sketch_.reach())
            touched.insert(region);
        }
      }
    }
    for (const int region : touched)
      add({.region = region}, regions_[region].path.front(), tracing_.outline_figure(regions_[region]));
  }

  /// From each end that is off the parts and stops just short of another line.
  void add_bridges() {
    const double gap = kWidestGap * sketch_.millimetre;
    std::vector<Chord> chords;
    for (int line = 0; line < size_of(lines_); ++line) {
      for (Chord chord : chords_of(lines_[line].curves, sketch_.fineness())) {
        chord.curve = line;
        chords.push_back(chord);
      }
    }
    const ExtentTree tree = tree_of(chords);
    for (int line = 0, count = size_of(lines_); line < count; ++line) {
      const Origin origin = origins_[line];
      if (origin.region >= 0 || map_.is_on_material(lines_[line].curves.front().at(0.5), origin.figure)) continue;
      for (const Vec2 end : {lines_[line].start(), lines_[line].end()}) {
        Vec2 nearest = end + Vec2{2 * gap, 0};
        tree.near(Extent{end, end}.grown(gap), [&](int index) {
          sketch_.charge(5);
          const Chord& chord = chords[index];
          if (chord.curve != line && chord.distance(end) < norm(nearest - end))
            nearest = chord.at(chord.share_nearest(end));
        });
        if (norm(nearest - end) > sketch_.reach() && norm(nearest - end) <= gap)
          add({}, {{Curve::line(end, nearest)}}, origin.figure);
      }
    }
  }

  [[nodiscard]] const Origin& origin_of(int link) const { return origins_[links_[link].line]; }

  [[nodiscard]] bool is_sound(const LineGraph::Face& face) const {
    const double area = area_of_contours({face.contour}, sketch_.fineness());
    return face.simple &&
           2 * area >= kThinnestFace * sketch_.millimetre * length_of({face.contour}, sketch_.fineness());
  }

  /// None if the mesh is better kept whole.
  std::vector<const LineGraph::Face*> faces_to_part(const LineGraph::Mesh& mesh, const std::set<int>& outlines) {
    std::vector<const LineGraph::Face*> sound;
    std::set<int> cut;
    for (const LineGraph::Face& face : mesh.faces) {
      if (!is_sound(face)) continue;
      sound.push_back(&face);
      cut.insert(face.links.begin(), face.links.end());
    }
    // A sliver is waste if the parts around it cut all of its edge.
    for (const LineGraph::Face& face : mesh.faces) {
      for (const int link : face.links) {
        const auto crosses_hole = [&](int region) {
          return !map_.holes_entered(region, {{links_[link].curve}}).empty();
        };
        if (!cut.contains(link) || (origin_of(link).region < 0 && std::ranges::any_of(outlines, crosses_hole)))
          return {};
      }
    }
    return sound;
  }

  void settle(const LineGraph::Mesh& mesh) {
    std::set<int> lines;
    std::set<int> outlines;
    bool is_new = false;
    for (const LineGraph::Face& face : mesh.faces) {
      for (const int link : face.links) {
        lines.insert(twins_[link].begin(), twins_[link].end());
        is_new = is_new || origin_of(link).region < 0;
        if (origin_of(link).region >= 0) outlines.insert(origin_of(link).region);
      }
    }
    if (!is_new) return;
    const int figure = origins_[*lines.begin()].figure;
    if (outlines.empty() && map_.is_on_material(mesh.rim.contour.curves.front().at(0.5), figure)) return;
    std::vector<const LineGraph::Face*> parts = faces_to_part(mesh, outlines);
    if (parts.empty()) {
      const bool as_before = std::ranges::all_of(mesh.rim.links, [&](int link) { return origin_of(link).region >= 0; });
      if (as_before || !mesh.rim.simple) return;
      parts = {&mesh.rim};
    }
    if (parts.size() > 1)
      sketch_.remark("parts that share a cut line were taken apart", sketch_.place(mesh.rim.contour.start(), figure));
    for (const LineGraph::Face* face : parts) add_part(*face, figure);
    replaced_.insert(lines.begin(), lines.end());
  }

  void add_part(const LineGraph::Face& face, int figure) {
    tracing_.add_contour(face.contour, figure);
    for (const int link : face.links) {
      used_[link] = true;
      const Curve& curve = links_[link].curve;
      if (!origin_of(link).is_bridge()) continue;
      tracing_.contours.back().gap = norm(curve.to - curve.from);
      tracing_.contours.back().gap_at = curve.from;
    }
  }

  /// What the faces did not take of the lines that they replace stays as it was drawn.
  void keep_leftovers() {
    int open_line = -1;
    for (const LineGraph::Link& link : links_) {
      const Origin& origin = origins_[link.line];
      const bool speck = extent_of(Subpath{{link.curve}}).longer_side() <= 2 * sketch_.reach();
      if (!replaced_.contains(link.line) || used_[link.first] || origin.is_bridge() ||
          (speck && open_line != link.line)) {
        open_line = -1;
        continue;
      }
      if (std::exchange(open_line, link.line) != link.line) tracing_.strands.push_back({{}, origin.figure});
      tracing_.strands.back().path.curves.push_back(link.curve);
    }
    for (const int line : replaced_) {
      const Origin& origin = origins_[line];
      if (origin.region >= 0) tracing_.spend(tracing_.contours[regions_[origin.region].contours.front()]);
      if (origin.strand >= 0) tracing_.strands[origin.strand].spent = true;
    }
  }

  Tracing& tracing_;
  Sketch& sketch_;
  const std::vector<Region>& regions_;
  PartMap& map_;
  Path lines_;
  std::vector<Origin> origins_;
  std::vector<LineGraph::Link> links_;
  std::vector<std::vector<int>> twins_;  // of each link, the lines that draw it
  std::vector<bool> used_;
  std::set<int> replaced_;
};

}  // namespace

bool divide_at_shared_lines(Tracing& tracing, const std::vector<Region>& regions) {
  const std::vector<bool> is_edge = tracing.edge_strands(regions);
  std::map<int, std::vector<int>> by_tool;
  for (int index = 0; index < size_of(is_edge); ++index) {
    const Strand& strand = tracing.strands[index];
    if (!strand.spent && !is_edge[index] && !strand.path.closed && tracing.is_line(strand.figure) &&
        tracing.sketch.figures()[strand.figure].group == 0)
      by_tool[tracing.tool_of(strand.figure)].push_back(index);
  }
  PartMap map(tracing, regions);
  bool changed = false;
  for (const auto& [tool, loose] : by_tool) {
    // A kiss cut from edge to edge leaves the part whole.
    if (tracing.sketch.uses()[tool] > PenUse::Shallow)
      changed = Network(tracing, regions, map).divide(loose) || changed;
  }
  return changed;
}

}  // namespace snug
