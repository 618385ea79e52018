#include "instances/read/drawings/parts/frames.hpp"

#include <set>

#include "instances/job/curves/path_data.hpp"
#include "instances/read/drawings/areas/clipping.hpp"

namespace snug {
namespace {

/// In millimetres. A smaller rectangle is stock only if its name or the user says so.
constexpr double kSmallestStock = 200;

/// What lies directly within a rectangle.
struct Content {
  int shapes = 0;
  int with_holes = 0, holes = 0;  // that are drawn in their own pen
  double cover = 0;               // the share of the rectangle that they take
  bool other_pens = true;         // none of them has the rectangle's
  bool for_cutting = true;        // the pens of all look so
  bool round = true;              // all are circles
};

class FrameFinder {
 public:
  explicit FrameFinder(Tracing& tracing) : tracing_(tracing), sketch_(tracing.sketch) {
    for (const Circuit& contour : tracing.contours) extents_.push_back(extent_of(contour.path));
    tree_ = ExtentTree(extents_);
  }

  std::vector<Vec2> remove() {
    std::vector<int> rectangles;
    for (int index = 0; index < size_of(extents_); ++index) {
      const Circuit& contour = tracing_.contours[index];
      if (sketch_.figures()[contour.figure].group == 0 && is_rectangle(contour.path)) rectangles.push_back(index);
    }
    std::ranges::stable_sort(rectangles, std::greater(), [&](int index) { return extents_[index].longer_side(); });
    std::vector<Vec2> sizes;
    for (const int index : rectangles) {
      if (holder_of(index) >= 0 || !is_stock(index)) continue;
      tracing_.spend(tracing_.contours[index]);
      const Vec2 size = sizes.emplace_back(extents_[index].size());
      sketch_.remark(fmt::format("a frame of {} × {} was taken for the stock; --frame part makes it a part",
                                 rounded_text(size.x, 3), rounded_text(size.y, 3)),
                     sketch_.place(extents_[index].low, tracing_.contours[index].figure));
    }
    return sizes;
  }

 private:
  static double box_area(const Extent& box) { return box.size().x * box.size().y; }

  /// The smallest contour around this one. Parts may touch their frame.
  int holder_of(int index) {
    int best = -1;
    tree_.near(extents_[index], [&](int other) {
      sketch_.charge(1);
      const Circuit& contour = tracing_.contours[other];
      if (box_area(extents_[other]) <= 1.0001 * box_area(extents_[index]) || tracing_.is_spent(contour) ||
          !extents_[other].grown(sketch_.millimetre).holds(extents_[index]) ||
          (best >= 0 && box_area(extents_[best]) < box_area(extents_[other])))
        return;
      sketch_.charge(10 * size_of(contour.path.curves));
      if (is_rectangle(contour.path) ||
          encloses(points_along(contour.path, sketch_.tolerance), tracing_.contours[index].path.start()))
        best = other;
    });
    return best;
  }

  Content content_of(int frame) {
    std::map<int, std::vector<int>> within;
    tree_.near(extents_[frame], [&](int index) { within[holder_of(index)].push_back(index); });
    const auto tool = [&](int index) { return tracing_.tool_of(tracing_.contours[index].figure); };
    Content content;
    for (const int index : within[frame]) {
      const Circuit& contour = tracing_.contours[index];
      const PenUse use = sketch_.use_of(contour.figure);
      if (use == PenUse::Shallow) continue;
      const auto holes = std::ranges::count(within[index], tool(index), tool);
      ++content.shapes;
      content.with_holes += holes > 0 ? 1 : 0;
      content.holes += static_cast<int>(holes);
      content.cover += std::abs(area_within(points_along(contour.path, sketch_.tolerance))) / box_area(extents_[frame]);
      content.other_pens = content.other_pens && tool(index) != tool(frame);
      content.for_cutting =
          content.for_cutting && (use >= PenUse::Cut || sketch_.looks_like_cut(sketch_.pen_of(contour.figure)));
      content.round = content.round && std::ranges::all_of(contour.path.curves, &Curve::is_circular);
    }
    return content;
  }

  bool is_stock(int index) {
    const int figure = tracing_.contours[index].figure;
    const Pen& pen = sketch_.pen_of(figure);
    const Figure& drawn = sketch_.figures()[figure];
    const StockName name = names_stock(pen.layer.empty() ? drawn.name : pen.layer);
    const Vec2 size = extents_[index].size();
    const bool large = drawn.covers_page || std::min(size.x, size.y) >= kSmallestStock * sketch_.millimetre;
    if (sketch_.frames == FrameUse::Stock) return content_of(index).shapes > 0;
    if (sketch_.use_of(figure) >= PenUse::Cut || (name == StockName::No && !large)) return false;
    const Content content = content_of(index);
    if (name == StockName::Yes && content.other_pens && (content.shapes > 0 || has_other_pens(figure)))
      return content.shapes == 0 || !content.round || content.cover > 0.15;
    // Things with holes of their own are parts. But so are letters, which are rather engraved than cut.
    const bool holed = content.shapes >= 2 && content.holes >= 2;
    if (!content.other_pens) {
      if (content.cover > 0.15 && holed && (content.with_holes >= 2 || content.shapes >= 3)) return true;
    } else if (!sketch_.looks_like_cut(pen)) {
      const bool many = content.shapes >= 2 && !content.round && content.cover > 0.1;
      if (name == StockName::Maybe && (many || content.with_holes > 0)) return true;
      if (content.for_cutting && (many || content.with_holes > 0) && content.cover > 0.15) return true;
      if (holed && content.cover > 0.15 && !pen.layer.empty() && sketch_.use_of(figure) == PenUse::Unknown) return true;
    }
    if (content.shapes >= 2 && content.cover > 0.25 && !content.round) {
      sketch_.remark("a large rectangle around other shapes was read as a part; --frame stock makes them the parts",
                     sketch_.place(extents_[index].low, figure));
    }
    return false;
  }

  [[nodiscard]] bool has_other_pens(int figure) const {
    return std::ranges::any_of(tracing_.contours, [&](const Circuit& contour) {
      sketch_.charge(1);
      return tracing_.tool_of(contour.figure) != tracing_.tool_of(figure);
    });
  }

  Tracing& tracing_;
  Sketch& sketch_;
  std::vector<Extent> extents_;
  ExtentTree tree_;
};

/// A painted rectangle as large as the page may be a background, or a plate or a sticker to which the page was fitted.
bool is_background(Sketch& sketch, int backdrop) {
  if (sketch.figures().size() == 1 || sketch.frames == FrameUse::Part) return false;
  if (sketch.frames == FrameUse::Stock || sketch.pen_of(backdrop).fill == "#ffffff") return true;
  std::set<std::string> paints;
  bool coloured = false;
  bool printed = false;
  for (int figure = 0; figure < size_of(sketch.figures()); ++figure) {
    const Figure& drawn = sketch.figures()[figure];
    const Pen& pen = sketch.pen_of(figure);
    sketch.charge(10);
    if (figure == backdrop) continue;
    if (!pen.fill.empty()) paints.insert(pen.fill);
    const bool text = drawn.form == Mark::Form::Text;
    coloured = coloured || (pen.fill != "#ffffff" && !text && !drawn.image);
    printed = printed || drawn.rich || text || !pen.ink.empty();
  }
  return coloured && (sketch.first_release || (!printed && paints.size() < 2));
}

}  // namespace

std::vector<Vec2> remove_frames(Tracing& tracing) {
  Sketch& sketch = tracing.sketch;
  for (Strand& strand : tracing.strands) {
    const Figure& figure = sketch.figures()[strand.figure];
    if (!figure.covers_page || figure.image || tracing.is_line(strand.figure)) continue;
    strand.spent = is_background(sketch, strand.figure);
    if (strand.spent) {
      sketch.remark("a rectangle as large as the page was taken for a background; --frame part makes it a part",
                    figure.source);
    }
  }
  if (sketch.frames == FrameUse::Part || (sketch.first_release && sketch.frames == FrameUse::Guess)) return {};
  return FrameFinder(tracing).remove();
}

}  // namespace snug
