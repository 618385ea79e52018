#include "instances/read/drawings/parts/silhouettes.hpp"

#include <set>
#include <span>
#include <utility>

#include "instances/read/drawings/areas/clipping.hpp"
#include "instances/read/drawings/areas/pieces.hpp"
#include "instances/read/drawings/parts/part_map.hpp"

namespace snug {
namespace {

/// In millimetres. Shapes that are nearer belong together, and a piece that is smaller is a crumb.
constexpr double kSeam = 0.15;
constexpr double kCrumb = 0.3;
constexpr double kNearlyAll = 0.98;

/// A piece of what a figure paints.
struct Patch {
  AreaPiece piece;
  int figure;
  double area;
  bool outlined = false;  // it is a region already
  bool rimmed = false;    // its outline is a broad border, which belongs to the picture
};

/// Patches that touch each other.
struct Cluster {
  AreaPiece piece;
  std::vector<Patch> patches;
  bool has_bands = false;  // broad lines are part of it
};

class SilhouetteFinder {
 public:
  SilhouetteFinder(Tracing& tracing, const std::vector<Region>& regions)
      : tracing_(tracing),
        sketch_(tracing.sketch),
        regions_(regions),
        map_(tracing, regions),
        fine_(sketch_.fineness()) {}

  bool add() {
    const std::vector<bool> is_edge = tracing_.edge_strands(regions_);
    std::set<int> edges;
    for (int index = 0; index < size_of(is_edge); ++index) {
      const Strand& strand = tracing_.strands[index];
      if (is_edge[index]) edges.insert(strand.figure);
      if (!strand.spent && !sketch_.pen_of(strand.figure).fill.empty()) strands_of_[strand.figure].push_back(index);
    }
    std::erase_if(strands_of_, [&](const auto& entry) { return edges.contains(entry.first); });
    for (const auto& entry : strands_of_)
      painted_boxes_.push_back({extent_of(sketch_.figures()[entry.first].path), entry.first});
    for (const auto& entry : strands_of_) {
      if (may_be_part(entry.first) && !is_print(entry.first)) add_patches(entry.first);
    }
    for (int region = 0; region < size_of(regions_); ++region) {
      const int figure = figure_of(region);
      if (!sketch_.first_release && (!sketch_.pen_of(figure).fill.empty() || overrun_.contains(region)))
        add_patch({{regions_[region].path.front()}, figure, 0, true, is_rimmed(region)});
    }
    const int before = size_of(tracing_.contours);
    for (auto& [group, patches] : by_group_) {
      const std::vector<Path> bands = group == 0 ? bands_near(patches, is_edge) : std::vector<Path>();
      for (const Cluster& cluster : clusters_of(std::move(patches), bands)) settle(cluster);
    }
    return size_of(tracing_.contours) > before;
  }

 private:
  [[nodiscard]] int figure_of(int region) const { return tracing_.outline_figure(regions_[region]); }

  [[nodiscard]] bool is_rimmed(int region) const {
    const Pen& pen = sketch_.pen_of(figure_of(region));
    return regions_[region].colourful && regions_[region].path.size() == 1 && !pen.fill.empty() &&
           sketch_.is_broad(pen) && sketch_.use_of(figure_of(region)) == PenUse::Unknown;
  }

  [[nodiscard]] bool may_be_part(int figure) const {
    const Figure& drawn = sketch_.figures()[figure];
    const Pen& pen = sketch_.pen_of(figure);
    const bool chosen_mark = is_chosen(pen, sketch_.choices.mark);
    return drawn.form == Mark::Form::Curves && !pen.hatch && !chosen_mark &&
           (sketch_.use_of(figure) > PenUse::Mark || regions_.empty()) &&
           (!sketch_.first_release || (!drawn.image && pen.stroke.empty()));
  }

  double area_in(const Path& path, bool even_odd, const Path& window) {
    for (const Path* either : {&path, &window}) sketch_.charge_for_clipping(*either);
    return area_of_contours(all_contours(pieces_within(path, even_odd, window, fine_)), fine_);
  }

  /// Whether something else is painted within the region, so that it is no mere hole in `backing`.
  bool has_motif(int region, int backing) {
    sketch_.charge(size_of(painted_boxes_));
    const Extent& box = map_.box(region);
    return std::ranges::any_of(painted_boxes_,
                               [&](const auto& other) { return other.second != backing && box.holds(other.first); });
  }

  /// Whether a figure lies on a region, or is its bleed.
  bool is_print(int figure) {
    if (sketch_.first_release) return false;
    const Path& path = sketch_.figures()[figure].path;
    const bool even_odd = sketch_.pen_of(figure).even_odd;
    const std::vector<int> near = map_.near(extent_of(path), figure);
    for (const int region : near) {
      const auto in_hole = [&](const Subpath& edge) { return !map_.holes_entered(region, edge).empty(); };
      if (map_.outline(region).holds(path) && std::ranges::none_of(path, in_hole)) return true;
    }
    if (near.empty()) return false;
    const double own = area_in(path, even_odd, {rectangle_subpath(extent_of(path))});
    double share = 0;
    bool backs_motif = false;
    std::vector<int> crossed;
    for (const int region : near) {
      const double common = area_in(path, even_odd, regions_[region].path);
      if (common <= own * 1e-4) continue;
      share += common / own;
      const Pen& pen = sketch_.pen_of(figure_of(region));
      const PenUse use = sketch_.use_of(figure_of(region));
      const bool cuts = use >= PenUse::Cut || !pen.ink.empty() || use == PenUse::Shallow ||
                        sketch_.looks_like_cut(pen) || pen.is_plain();
      if (common < kNearlyAll * area_of_contours(regions_[region].path, fine_)) {
        if (cuts || (pen.fill.empty() && sketch_.is_hairline(pen) && common > own / 2)) return true;
        crossed.push_back(region);
      } else if (cuts && common > own / 2) {
        return true;
      } else if (cuts && (use != PenUse::Shallow || is_cut_contour(pen.ink)) && has_motif(region, figure)) {
        if (use != PenUse::Unknown || !pen.ink.empty()) return true;
        backs_motif = true;
      }
    }
    // A small ring that is merely red is rather a detail of the picture than its cut line.
    if (share >= kNearlyAll || (backs_motif && share > 0.25)) return true;
    overrun_.insert(crossed.begin(), crossed.end());
    return false;
  }

  void add_patch(Patch patch) {
    patch.area = area_of_contours(patch.piece, fine_);
    by_group_[sketch_.figures()[patch.figure].group].push_back(std::move(patch));
  }

  void add_patches(int figure) {
    const Path& path = sketch_.figures()[figure].path;
    sketch_.charge_for_clipping(path);
    std::vector<AreaPiece> pieces = painted_pieces(path, sketch_.pen_of(figure).even_odd, fine_);
    const double crumb = std::min(kCrumb * sketch_.millimetre, extent_of(path).longer_side() / 20);
    std::erase_if(pieces, [&](const AreaPiece& piece) { return extent_of(piece).longer_side() < crumb; });
    // Clipping starts at the top, and a drawing at its first subpath.
    std::ranges::stable_sort(pieces, {}, [&](const AreaPiece& piece) {
      const Extent box = extent_of(piece.front()).grown(fine_);
      sketch_.charge(size_of(path));
      return std::ranges::find_if(path, [&](const Subpath& drawn) {
        return box.holds({drawn.start(), drawn.start()});
      });
    });
    for (const AreaPiece& piece : pieces) add_patch({piece, figure});
    pieces_of_[figure] = std::move(pieces);
  }

  /// What broad lines paint, but for those that cut and those of other parts.
  std::vector<Path> bands_near(const std::vector<Patch>& patches, const std::vector<bool>& is_edge) {
    std::vector<Path> bands;
    if (sketch_.first_release || (patches.size() == 1 && patches.front().outlined && !patches.front().rimmed))
      return bands;
    std::set<int> painted;
    for (const Patch& patch : patches) painted.insert(patch.figure);
    for (int index = 0; index < size_of(is_edge); ++index) {
      const Strand& strand = tracing_.strands[index];
      const Pen& pen = sketch_.pen_of(strand.figure);
      if (strand.spent || sketch_.is_hairline(pen) || sketch_.use_of(strand.figure) != PenUse::Unknown ||
          sketch_.figures()[strand.figure].form != Mark::Form::Curves)
        continue;
      const auto is_on = [&](int region) { return is_edge[index] || map_.outline(region).holds({strand.path}); };
      if (!painted.contains(strand.figure) &&
          std::ranges::any_of(map_.near(extent_of(strand.path), strand.figure), is_on))
        continue;
      sketch_.charge_for_clipping({strand.path});
      if (Path band = stroked_area({strand.path}, pen.width, fine_); !band.empty()) bands.push_back(std::move(band));
    }
    return bands;
  }

  std::vector<Cluster> clusters_of(std::vector<Patch> patches, const std::vector<Path>& bands) {
    if ((patches.size() == 1 && bands.empty()) || sketch_.first_release)
      return {{patches.front().piece, std::move(patches)}};
    Path contours = all_contours(bands);
    for (const Patch& patch : patches) contours.insert(contours.end(), patch.piece.begin(), patch.piece.end());
    sketch_.charge_for_clipping(contours);
    std::vector<Cluster> clusters;
    std::vector<Extent> extents;
    std::vector<Enclosure> enclosures;
    for (AreaPiece& piece : united_pieces(contours, kSeam * sketch_.millimetre, fine_)) {
      extents.push_back(extent_of(piece.front()).grown(2 * fine_));
      enclosures.emplace_back(Path{piece.front()}, 2 * fine_, fine_);
      clusters.push_back({std::move(piece)});
    }
    const ExtentTree tree(extents);
    // A piece comes before those in its holes.
    const auto holders = [&](Vec2 point) {
      std::set<int> found;
      tree.near({point, point}, [&](int index) {
        sketch_.charge(20);
        if (enclosures[index].holds(point)) found.insert(index);
      });
      return found;
    };
    for (Patch& patch : patches) {
      if (const std::set<int> found = holders(patch.piece.front().start()); !found.empty())
        clusters[*found.rbegin()].patches.push_back(std::move(patch));
    }
    for (const Path& band : bands) {
      if (const std::set<int> found = holders(band.front().start()); !found.empty())
        clusters[*found.rbegin()].has_bands = true;
    }
    // What lies in the gaps of a picture belongs to it.
    for (Cluster& cluster : clusters) {
      const std::set<int> found = holders(cluster.piece.front().start());
      Cluster& outer = found.empty() ? cluster : clusters[*found.begin()];
      if (&outer == &cluster || outer.patches.empty() || (!is_picture(outer) && !is_picture(cluster))) continue;
      std::ranges::move(std::exchange(cluster.patches, {}), std::back_inserter(outer.patches));
      outer.piece.resize(1);
    }
    std::erase_if(clusters, [](const Cluster& cluster) { return cluster.patches.empty(); });
    return clusters;
  }

  [[nodiscard]] bool is_picture(const Cluster& cluster) const {
    sketch_.charge(size_of(cluster.patches));
    return !sketch_.first_release && std::ranges::any_of(cluster.patches, [&](const Patch& patch) {
      const Patch& first = cluster.patches.front();
      const Pen& pen = sketch_.pen_of(patch.figure);
      return (!patch.outlined && (sketch_.figures()[patch.figure].rich || !pen.stroke.empty() || cluster.has_bands)) ||
             patch.rimmed || !sketch_.is_same_paint(pen, sketch_.pen_of(first.figure)) ||
             patch.outlined != first.outlined;
    });
  }

  /// Whether two of the patches cover each other in part.
  bool has_overlap(const Cluster& cluster) {
    std::vector<Extent> extents;
    std::vector<Polyline> polygons;
    for (const Patch& patch : cluster.patches) {
      extents.push_back(extent_of(patch.piece.front()));
      polygons.push_back(points_along(patch.piece.front(), fine_));
    }
    const ExtentTree tree(extents);
    bool found = false;
    for (int index = 0; index < size_of(extents); ++index) {
      tree.near(extents[index], [&](int other) {
        if (found || other >= index) return;
        sketch_.charge(3 * (size_of(polygons[index]) + size_of(polygons[other])));
        const double common = common_part(polygons[index], polygons[other]).area;
        const double smaller = std::min(area_within(polygons[index]), area_within(polygons[other]));
        const double slack = 4 * fine_ * std::min(extents[index].longer_side(), extents[other].longer_side());
        found = common > slack && common < smaller - slack;
      });
    }
    return found;
  }

  void settle(const Cluster& cluster) {
    const Patch& largest = *std::ranges::max_element(cluster.patches, {}, &Patch::area);
    if (!largest.rimmed && std::ranges::all_of(cluster.patches, &Patch::outlined) &&
        (!is_picture(cluster) || !has_overlap(cluster)))
      return;
    if (is_picture(cluster)) return add_silhouette(cluster, largest);
    const bool unstyled = std::ranges::all_of(
        cluster.patches, [&](const Patch& patch) { return sketch_.figures()[patch.figure].unstyled; });
    const bool unite = !sketch_.first_release && !unstyled && has_overlap(cluster);
    for (const Patch& patch : cluster.patches) take_apart(patch, !unite);
    if (!unite) return;
    sketch_.remark("shapes of one colour that overlap were united",
                   sketch_.place(cluster.piece.front().start(), largest.figure));
    for (const Subpath& contour : cluster.piece) tracing_.add_contour(contour, cluster.patches.front().figure);
  }

  /// Puts the figure's pieces in the place of its subpaths. This one's become contours, or else make way for a union.
  void take_apart(const Patch& patch, bool as_contours) {
    const int figure = patch.figure;
    const Path& drawn = sketch_.figures()[figure].path;
    std::vector<int>& strands = strands_of_[figure];
    if (const auto pieces = pieces_of_.extract(figure)) {
      const Path contours = all_contours(pieces.mapped());
      // One line that gives several pieces crosses itself. It is judged as it was drawn.
      if (as_contours && drawn.size() == 1 && pieces.mapped().size() > 1) {
        tracing_.contours.push_back({drawn.front(), figure, std::exchange(strands, {})});
        return;
      }
      if (contours.size() < drawn.size()) {
        sketch_.remark("a subpath that overlaps another, or is no hole by the fill rule, was united with it",
                       sketch_.place(drawn.front().start(), figure));
      }
      for (const int strand : std::exchange(strands, {})) tracing_.strands[strand].spent = true;
      for (const Subpath& contour : contours) {
        strands.push_back(size_of(tracing_.strands));
        tracing_.strands.push_back({contour, figure});
      }
    }
    sketch_.charge(size_of(strands));
    const auto first = std::ranges::find_if(strands, [&](int strand) {
      const Subpath& contour = tracing_.strands[strand].path;
      return contour.start() == patch.piece.front().start() &&
             contour.curves.front().to == patch.piece.front().curves.front().to;
    });
    for (auto strand = first; strand != strands.end() && strand - first < size_of(patch.piece); ++strand) {
      if (as_contours) tracing_.contours.push_back({tracing_.strands[*strand].path, figure, {*strand}});
      tracing_.strands[*strand].spent = !as_contours;
    }
  }

  /// A gap in a picture is a hole only if it is one of the shape that bears the picture.
  void add_silhouette(const Cluster& cluster, const Patch& largest) {
    const auto is_alike = [&](const Subpath& a, const Subpath& b) {
      const double area = area_of_contours({a}, fine_);
      return norm(extent_of(a).centre() - extent_of(b).centre()) < kSeam * sketch_.millimetre &&
             std::abs(area - area_of_contours({b}, fine_)) <= (1 - kNearlyAll) * std::abs(area);
    };
    const bool bears_all = is_alike(cluster.piece.front(), largest.piece.front());
    const Figure& like = sketch_.figures()[largest.figure];
    Figure edge{{.pen = sketch_.add_pen({})}, like.name, like.source, like.group};
    if (size_of(tracing_.tools) == edge.pen) tracing_.tools.push_back(edge.pen);
    sketch_.figures().push_back(std::move(edge));
    AreaPiece silhouette{cluster.piece.front()};
    for (const Subpath& gap : std::span(cluster.piece).subspan(1)) {
      sketch_.charge(size_of(largest.piece));
      const auto is_own = [&](const Subpath& own) { return is_alike(gap, own); };
      if (bears_all && std::ranges::any_of(largest.piece, is_own)) silhouette.push_back(gap);
    }
    const int figure = size_of(sketch_.figures()) - 1;
    for (const Subpath& contour : on_the_page(silhouette, figure)) tracing_.add_contour(contour, figure);
  }

  /// A picture that runs off the page ends at its edge, as it does in a viewer.
  Path on_the_page(const AreaPiece& silhouette, int figure) {
    const Extent box = extent_of(silhouette.front());
    if (!sketch_.page || sketch_.page->grown(kSeam * sketch_.millimetre).holds(box)) return silhouette;
    sketch_.charge_for_clipping(silhouette);
    Path seen = all_contours(pieces_within(silhouette, false, {rectangle_subpath(*sketch_.page)}, fine_));
    if (seen.empty()) return silhouette;
    sketch_.remark("a picture runs off the page, and ends at its edge", sketch_.place(seen.front().start(), figure));
    return seen;
  }

  Tracing& tracing_;
  Sketch& sketch_;
  const std::vector<Region>& regions_;
  PartMap map_;
  double fine_;
  std::map<int, std::vector<int>> strands_of_;  // of the figures that paint and are no edge
  std::vector<std::pair<Extent, int>> painted_boxes_;
  std::map<int, std::vector<AreaPiece>> pieces_of_;
  std::map<int, std::vector<Patch>> by_group_;
  std::set<int> overrun_;  // regions over whose edge a picture runs
};

}  // namespace

bool add_silhouettes(Tracing& tracing, const std::vector<Region>& regions) {
  return SilhouetteFinder(tracing, regions).add();
}

}  // namespace snug
