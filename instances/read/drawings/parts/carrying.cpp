#include "instances/read/drawings/parts/carrying.hpp"

#include <set>

#include "instances/job/curves/path_data.hpp"
#include "instances/read/drawings/areas/pieces.hpp"
#include "instances/read/drawings/parts/joining.hpp"
#include "instances/read/drawings/parts/part_map.hpp"

namespace snug {
namespace {

/// In millimetres. A line that reaches further past an edge is trimmed there.
constexpr double kLongestTick = 5;
/// In millimetres. A pocket that is open at an edge reaches past it by more, so that its tool leaves no wall.
constexpr double kLongestOvershoot = 30;
/// In millimetres: the room around what is drawn within a hole.
constexpr double kRoomForMarks = 0.5;

/// What a region has gathered.
struct Cargo {
  std::map<std::pair<int, Mark::Role>, Path> paths;  // by figure
  std::map<int, Extent> in_holes;                    // by the hole: the box of the lines that enter it
  std::set<int> crossed_holes;
  double overhang = 0;
};

class Carrier {
 public:
  Carrier(Tracing& tracing, const std::vector<Region>& regions)
      : tracing_(tracing),
        sketch_(tracing.sketch),
        regions_(regions),
        map_(tracing, regions),
        cargoes_(regions.size()) {}

  std::vector<DrawnPart> parts() {
    if (!sketch_.first_release) close_pockets_over_edges();
    const std::vector<bool> is_edge = tracing_.edge_strands(regions_);
    for (int region = 0; region < size_of(regions_); ++region) add_edges(region);
    std::map<int, Path> fills;
    for (int index = 0; index < size_of(is_edge); ++index) {
      const Strand strand = tracing_.strands[index];
      const Figure& figure = sketch_.figures()[strand.figure];
      const Pen& pen = sketch_.pen_of(strand.figure);
      if (strand.spent || is_edge[index] || figure.path.empty()) continue;
      if (figure.form == Mark::Form::Curves && !pen.fill.empty()) {
        fills[strand.figure].push_back(strand.path);
      } else {
        carry_line(strand);
      }
    }
    for (const auto& [figure, path] : fills) carry_fill(figure, path);
    refuse_open_outline(tracing_, strays_, regions_);
    std::vector<DrawnPart> all;
    all.reserve(regions_.size());
    for (int region = 0; region < size_of(regions_); ++region) all.push_back(part_of(region));
    return all;
  }

 private:
  [[nodiscard]] int outline_figure(int region) const { return tracing_.outline_figure(regions_[region]); }

  void remark(const std::string& what, const Subpath& at, int figure) {
    sketch_.remark(what, sketch_.place(at.start(), figure));
  }

  /// Of a pocket that is drawn in loose lines and overshoots an edge, one side lies on no part, and would be lost.
  void close_pockets_over_edges() {
    const std::vector<bool> is_edge = tracing_.edge_strands(regions_);
    std::vector<int> loose;
    for (int index = 0; index < size_of(is_edge); ++index) {
      const Strand& strand = tracing_.strands[index];
      if (!strand.spent && !is_edge[index] && !strand.path.closed && sketch_.pen_of(strand.figure).fill.empty() &&
          sketch_.figures()[strand.figure].form == Mark::Form::Curves)
        loose.push_back(index);
    }
    for (const Circuit& circuit : circuits_among(tracing_, loose)) {
      const std::vector<int> near = map_.near(extent_of(circuit.path), circuit.figure);
      if (near.empty() ||
          std::ranges::any_of(near, [&](int region) { return map_.outline(region).holds({circuit.path}); }))
        continue;
      tracing_.spend(circuit);
      tracing_.strands.push_back({circuit.path, circuit.figure});
    }
  }

  /// Holes come first: a part that is cut free can move. Contours of one pen become one mark.
  void add_edges(int region) {
    const int outline = outline_figure(region);
    const Pen& outer = sketch_.pen_of(outline);
    for (int place = size_of(regions_[region].contours) - 1; place >= 0; --place) {
      const Circuit& contour = tracing_.contours[regions_[region].contours[place]];
      const Pen& pen = sketch_.pen_of(contour.figure);
      if (contour.gap > sketch_.reach()) {
        sketch_.remark(fmt::format("a gap of less than {} mm in a contour was closed", rounded_text(kWidestGap, 1)),
                       sketch_.place(contour.gap_at, contour.figure));
      }
      const auto in_one_pen = [&](int strand) {
        return tracing_.tool_of(tracing_.strands[strand].figure) == tracing_.tool_of(contour.figure);
      };
      if (std::ranges::all_of(contour.strands, in_one_pen)) {
        const int figure = pen == outer ? outline : contour.figure;
        cargoes_[region].paths[{figure, Mark::Role::Edge}].push_back(pen.fill.empty() ? contour.path
                                                                                      : regions_[region].path[place]);
        continue;
      }
      for (const int strand : contour.strands)
        cargoes_[region].paths[{tracing_.strands[strand].figure, Mark::Role::Edge}].push_back(
            tracing_.strands[strand].path);
    }
  }

  [[nodiscard]] Mark::Role role_on(int region, int figure) const {
    const Pen& pen = sketch_.pen_of(figure);
    const Figure& drawn = sketch_.figures()[figure];
    const PenUse use = sketch_.use_of(figure);
    if (drawn.form == Mark::Form::Text || (!tracing_.is_line(figure) && !pen.fill.empty())) return Mark::Role::Print;
    const int outline = outline_figure(region);
    const Pen& outer = sketch_.pen_of(outline);
    const bool in_picture = regions_[region].colourful && (!pen.fill.empty() || !sketch_.is_hairline(pen));
    const bool named = sketch_.cuts_by_name(figure, outline) && pen.layer != outer.layer;
    const bool like_outline = use >= PenUse::Unknown && (!in_picture || (pen.fill.empty() && outer.fill.empty())) &&
                              tracing_.tool_of(figure) == tracing_.tool_of(outline);
    if (drawn.form == Mark::Form::Curves && (use == PenUse::Through || named || like_outline)) return Mark::Role::Cut;
    const bool printed = outer.is_plain() && regions_[region].colourful;
    return use == PenUse::Unknown && (drawn.rich || in_picture || printed) ? Mark::Role::Print : Mark::Role::Trace;
  }

  /// How far the lines get from the region's outline, up to a little more than `limit` millimetres.
  double overhang_of(int region, const Path& outside, double limit) {
    constexpr int kSamples = 8;
    double farthest = 0;
    for (const Subpath& line : outside) {
      for (const Curve& curve : line.curves) {
        sketch_.charge(20 * kSamples);
        for (int step = 0; step <= kSamples; ++step) {
          const double distance =
              map_.outline(region).distance(curve.at(1.0 * step / kSamples), limit * sketch_.millimetre);
          farthest = std::max(farthest, distance + sketch_.reach());
        }
      }
    }
    return farthest;
  }

  void load(int region, int figure, const Subpath& line, double overhang) {
    Cargo& cargo = cargoes_[region];
    Mark::Role role = role_on(region, figure);
    cargo.overhang = std::max(cargo.overhang, overhang);
    for (const int hole : map_.holes_entered(region, line)) {
      const bool within = map_.is_within_hole(region, hole, line);
      // Print is shown only on the material.
      if (within && role == Mark::Role::Print) role = Mark::Role::Trace;
      cargo.in_holes[hole].add(extent_of(line));
      // How far a text reaches depends on the machine's font.
      if (!within || sketch_.figures()[figure].form == Mark::Form::Text) cargo.crossed_holes.insert(hole);
    }
    cargo.paths[{figure, role}].push_back(line);
    if (overhang > 0) remark("a line reaches past the edge of its part, and stays whole", line, figure);
  }

  void carry_line(const Strand& strand) {
    const Mark::Form form = sketch_.figures()[strand.figure].form;
    const double length = length_of({strand.path}, sketch_.fineness());
    const bool is_area = form == Mark::Form::Curves && strand.path.closed;
    std::vector<std::pair<int, Enclosure::Sides>> met;
    int best = -1;
    double most = -1;
    double on_parts = 0;
    for (const int region : map_.near(extent_of(strand.path), strand.figure)) {
      sketch_.charge(20 * size_of(strand.path.curves));
      Enclosure::Sides sides = map_.outline(region).split(strand.path);
      if (sides.outside.empty()) return load(region, strand.figure, strand.path, 0);
      if (sides.inside.empty()) continue;
      const double inside = length_of(sides.inside, sketch_.fineness());
      on_parts += inside;
      if (inside > most) std::tie(best, most) = std::pair(size_of(met), inside);
      met.emplace_back(region, std::move(sides));
    }
    if (best >= 0) {
      const bool is_caption = form == Mark::Form::Text && most > length / 3;
      const bool is_pocket = is_area && most > 0.75 * on_parts;
      const double limit = is_caption ? length / sketch_.millimetre : is_pocket ? kLongestOvershoot : kLongestTick;
      const double overhang = overhang_of(met[best].first, met[best].second.outside, limit);
      if (overhang <= limit * sketch_.millimetre) return load(met[best].first, strand.figure, strand.path, overhang);
    }
    if (form != Mark::Form::Curves || most < 10 * sketch_.reach()) return leave_out(strand);
    for (const auto& [region, sides] : met) {
      for (const Subpath& stretch : is_area ? area_on(region, strand.path) : sides.inside) {
        if (length_of({stretch}, sketch_.fineness()) > 4 * sketch_.reach()) load(region, strand.figure, stretch, 0);
      }
    }
    remark("a line runs far past the edge of a part, and was trimmed there", strand.path, strand.figure);
  }

  /// A pocket stays closed, as a machine clears only what a line encloses.
  Path area_on(int region, const Subpath& edge) {
    const Path window{regions_[region].path.front()};
    for (const Path& either : {Path{edge}, window}) sketch_.charge_for_clipping(either);
    return all_contours(pieces_within({edge}, false, window, sketch_.fineness()));
  }

  void leave_out(const Strand& strand) {
    const Mark::Form form = sketch_.figures()[strand.figure].form;
    remark(form == Mark::Form::Text ? "text that lies on no part was left out; to cut it, turn it into paths"
                                    : "a line that lies on no part was left out",
           strand.path, strand.figure);
    if (!tracing_.is_line(strand.figure) || strand.path.closed) return;
    strays_.push_back(size_of(tracing_.strands));
    tracing_.strands.push_back(strand);
  }

  /// A fill goes to every region that it touches, with those of its subpaths that matter there.
  void carry_fill(int figure, const Path& path) {
    const Pen& pen = sketch_.pen_of(figure);
    bool carried = false;
    for (const int region : map_.near(extent_of(path), figure)) {
      const Extent& box = map_.box(region);
      Path own;
      sketch_.charge(20 * size_of(path));
      std::ranges::copy_if(path, std::back_inserter(own),
                           [&](const Subpath& edge) { return extent_of(edge).meets(box); });
      if (own.empty()) continue;
      const bool within = map_.outline(region).holds(own);
      if (!within && !paints_on(own, pen.even_odd, regions_[region].path)) continue;
      if (within && carried && !paints_on(own, pen.even_odd, regions_[region].path)) continue;
      carried = true;
      Path outside;
      for (const Subpath& edge : within ? Path() : own)
        std::ranges::move(map_.outline(region).split(edge).outside, std::back_inserter(outside));
      const double overhang = overhang_of(region, outside, kLongestTick);
      const bool in_holes = within && std::ranges::all_of(own, [&](const Subpath& edge) {
                              const std::vector<int> holes = map_.holes_entered(region, edge);
                              return !holes.empty() && map_.is_within_hole(region, holes.front(), edge);
                            });
      if ((in_holes || role_on(region, figure) != Mark::Role::Print) && overhang <= kLongestTick * sketch_.millimetre) {
        for (const Subpath& edge : own) load(region, figure, edge, overhang);
        continue;
      }
      cargoes_[region].paths[{figure, Mark::Role::Print}] = std::move(own);
      if (!within)
        remark("print reaches past the edge of its part, and is kept as far as --bleed goes", path.front(), figure);
    }
    if (carried) return;
    if (pen.stroke.empty())
      return remark("a fill that has no area, or lies on no part, was left out", path.front(), figure);
    for (const Subpath& edge : path) carry_line({edge, figure});
  }

  bool paints_on(const Path& path, bool even_odd, const Path& material) {
    for (const Path* either : {&path, &material}) sketch_.charge_for_clipping(*either);
    const Path common = all_contours(pieces_within(path, even_odd, material, sketch_.fineness()));
    return area_of_contours(common, sketch_.fineness()) > sketch_.fineness() * length_of(common, sketch_.fineness());
  }

  /// What stays free of a hole when something is drawn within it. A strip joins that to the material.
  Path free_of(Subpath hole, Extent taken) {
    const Extent box = extent_of(hole).grown(sketch_.millimetre);
    taken = taken.grown(kRoomForMarks * sketch_.millimetre);
    taken.high.x = box.high.x;
    hole.reverse();
    sketch_.charge_for_clipping({hole});
    const Path around{rectangle_subpath(box.grown(sketch_.millimetre)), rectangle_subpath(taken)};
    std::vector<AreaPiece> pieces = pieces_within(around, true, {hole}, sketch_.fineness());
    if (pieces.size() != 1 || pieces.front().size() != 1) return {};
    pieces.front().front().reverse();
    return pieces.front();
  }

  DrawnPart part_of(int region) {
    Cargo& cargo = cargoes_[region];
    DrawnPart part{.contours = regions_[region].path,
                   .figure = outline_figure(region),
                   .has_lines_in_holes = !cargo.in_holes.empty()};
    for (int place = 0; place < size_of(part.contours); ++place) {
      const Subpath& contour = part.contours[place];
      const auto taken = cargo.in_holes.find(place);
      const Path room = taken == cargo.in_holes.end() || sketch_.first_release ? Path{contour}
                        : cargo.crossed_holes.contains(place)                  ? Path()
                                                                               : free_of(contour, taken->second);
      if (room.empty()) remark("nothing is nested in a hole that a line enters", contour, part.figure);
      part.for_nesting.insert(part.for_nesting.end(), room.begin(), room.end());
    }
    // Half of a broad rim lies outside.
    const Pen& rim = sketch_.pen_of(part.figure);
    const bool has_rim =
        regions_[region].colourful && !sketch_.is_hairline(rim) && (!rim.fill.empty() || sketch_.is_broad(rim));
    part.linework.overhang = std::max(cargo.overhang, has_rim ? rim.width / 2 : 0);
    bool rich = false;
    std::map<int, int> pens;
    for (auto& [key, path] : cargo.paths) {
      const Figure& figure = sketch_.figures()[key.first];
      const Pen& pen = sketch_.pen_of(key.first);
      if (key.second == Mark::Role::Print || !pen.fill.empty()) part.painted.push_back(key.first);
      rich = rich || (figure.rich && !part.painted.empty() && part.painted.back() == key.first);
      if (figure.image) continue;
      Mark& mark = part.linework.marks.emplace_back(static_cast<const Mark&>(figure));
      mark.role = key.second;
      mark.path = mark.form == Mark::Form::Curves ? std::move(path) : Path();
      mark.pen = pens.try_emplace(figure.pen, size_of(pens)).first->second;
      if (mark.pen == size_of(part.linework.pens)) part.linework.pens.push_back(pen);
    }
    if (!rich) part.painted.clear();
    // Lines that cut come last, and the outline after all others. But a broad line in a picture may be painted over.
    const bool has_fills = std::ranges::any_of(part.linework.pens, [](const Pen& pen) { return !pen.fill.empty(); });
    std::ranges::stable_sort(part.linework.marks, {}, [&](const Mark& mark) {
      const Pen& pen = part.linework.pens[mark.pen];
      const bool cuts = mark.role >= Mark::Role::Cut && pen.fill.empty() && (!has_fills || !sketch_.is_broad(pen));
      return !cuts ? 0 : mark.role == Mark::Role::Cut ? 1 : 2 + extent_of(mark.path).longer_side();
    });
    return part;
  }

  Tracing& tracing_;
  Sketch& sketch_;
  const std::vector<Region>& regions_;
  PartMap map_;
  std::vector<Cargo> cargoes_;
  std::vector<int> strays_;
};

}  // namespace

std::vector<DrawnPart> carry_marks(Tracing& tracing, const std::vector<Region>& regions) {
  return Carrier(tracing, regions).parts();
}

}  // namespace snug
