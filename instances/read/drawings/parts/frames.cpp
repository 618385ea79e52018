#include "instances/read/drawings/parts/frames.hpp"

#include "instances/job/curves/path_data.hpp"
#include "instances/read/drawings/areas/clipping.hpp"

namespace snug {
namespace {

/// In millimetres. A smaller rectangle is stock only if its name or the user says so.
constexpr double kSmallestStock = 200;

/// In millimetres. Few parts are so wide.
constexpr double kFullSheet = 900;
/// In millimetres. A smaller circle is rather a hole than a part.
constexpr double kLargestDrill = 40;
/// Of a shape's area. What takes more is rather the inner wall of a groove than a hole.
constexpr double kLargestHole = 0.6;

/// What lies directly within a rectangle.
struct Content {
  int shapes = 0;
  int with_holes = 0, holes = 0;  // that are drawn in their own pen
  double cover = 0;               // the share of the rectangle that they take
  bool other_pens = true;         // none of them has the rectangle's
  bool named_cut = true;          // the pens of all cut by their names
  bool for_cutting = true;        // the pens of all do, or look so
  bool named_holes = true;        // the pens of all draw holes by their names
  int drillings = 0;              // small circles
  bool machined = true;           // all their holes are circles or rectangles, unlike those of letters
  bool other_depth = false;       // the name of a pen may tell one

  [[nodiscard]] bool is_drilled() const { return 3 * drillings >= 2 * shapes; }
};

bool is_round(const Subpath& contour) { return std::ranges::all_of(contour.curves, &Curve::is_circular); }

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
    std::vector<int> outermost;
    std::ranges::copy_if(rectangles, std::back_inserter(outermost), [&](int index) { return holder_of(index) < 0; });
    std::ranges::sort(outermost);
    for (const int index : rectangles) {
      // Within a frame, only a name makes another one, as where a sheet is drawn on the machine's bed.
      const bool may_be = std::ranges::binary_search(outermost, index) ||
                          (name_of_frame(index) != StockName::No && holder_of(index) < 0);
      if (!may_be || !is_stock(index)) continue;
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
    const std::string& frame_layer = sketch_.pen_of(tracing_.contours[frame].figure).layer;
    Content content;
    for (const int index : within[frame]) {
      const Circuit& contour = tracing_.contours[index];
      const Pen& pen = sketch_.pen_of(contour.figure);
      const PenUse use = sketch_.use_of(contour.figure);
      if (use == PenUse::Shallow) continue;
      const double area = area_of(index);
      int holes = 0;
      for (const int inner : within[index]) {
        if (tool(inner) != tool(index) || area_of(inner) > kLargestHole * area) continue;
        ++holes;
        const Subpath& hole = tracing_.contours[inner].path;
        content.machined = content.machined && (is_round(hole) || is_rectangle(hole));
      }
      ++content.shapes;
      content.with_holes += holes > 0 ? 1 : 0;
      content.holes += holes;
      content.cover += area / box_area(extents_[frame]);
      content.other_pens = content.other_pens && tool(index) != tool(frame);
      content.named_cut = content.named_cut && use >= PenUse::Cut;
      content.for_cutting = content.for_cutting && (use >= PenUse::Cut || sketch_.looks_like_cut(pen));
      content.named_holes = content.named_holes && names_holes(pen.layer);
      content.other_depth = content.other_depth || (use >= PenUse::Cut && may_tell_other_depth(pen.layer, frame_layer));
      if (is_round(contour.path) && extents_[index].longer_side() <= kLargestDrill * sketch_.millimetre)
        ++content.drillings;
    }
    return content;
  }

  [[nodiscard]] double area_of(int index) const {
    return std::abs(area_within(points_along(tracing_.contours[index].path, sketch_.tolerance)));
  }

  [[nodiscard]] StockName name_of_frame(int index) const {
    const int figure = tracing_.contours[index].figure;
    const std::string& layer = sketch_.pen_of(figure).layer;
    return names_stock(layer.empty() ? sketch_.figures()[figure].name : layer);
  }

  [[nodiscard]] bool is_wider_than(int index, double millimetres) const {
    return std::min(extents_[index].size().x, extents_[index].size().y) >= millimetres * sketch_.millimetre;
  }

  /// Things with holes of their own are parts. But so are letters, which are rather engraved than cut.
  static bool holds_holed_parts(const Content& content) {
    if (content.shapes < 2 || content.holes < 2 || content.is_drilled()) return false;
    if (content.cover > 0.15) return content.with_holes >= 2 || content.shapes >= 3 || content.other_pens;
    return content.with_holes >= 2 && content.machined;
  }

  /// For a rectangle that has a pen of its own, and no name that settles it.
  [[nodiscard]] bool holds_parts_in_other_pens(int index, const Content& content) const {
    const int figure = tracing_.contours[index].figure;
    const Pen& pen = sketch_.pen_of(figure);
    if (sketch_.looks_like_cut(pen) || content.is_drilled() || content.named_holes) return false;
    const bool several = content.shapes >= 2 || content.with_holes > 0;
    if (name_of_frame(index) != StockName::No)
      return several && (content.for_cutting || content.with_holes > 0 || content.cover > 0.1);
    // A rectangle on a layer such as `DOOR` is a part, unless much speaks against it.
    if (!names_nothing(pen.layer)) return sketch_.use_of(figure) == PenUse::Unknown && holds_holed_parts(content);
    const bool whole_sheet = sketch_.figures()[figure].covers_page || is_wider_than(index, kFullSheet);
    if (content.for_cutting) return several && ((content.cover > 0.15 && !content.other_depth) || whole_sheet);
    return !pen.layer.empty() && holds_holed_parts(content);
  }

  bool is_stock(int index) {
    const int figure = tracing_.contours[index].figure;
    const StockName name = name_of_frame(index);
    const bool large = sketch_.figures()[figure].covers_page || is_wider_than(index, kSmallestStock);
    if (sketch_.frames == FrameUse::Stock) return content_of(index).shapes > 0;
    if (sketch_.use_of(figure) >= PenUse::Cut || (name == StockName::No && !large)) return false;
    const Content content = content_of(index);
    if (content.shapes == 0) return name == StockName::Yes && has_other_pens(figure);
    // A small sheet that bears nothing but holes is a part of sheet metal.
    const bool only_holes =
        content.named_holes || (content.is_drilled() && !content.named_cut && content.cover <= 0.15);
    if (content.other_pens && name == StockName::Yes && (!only_holes || is_wider_than(index, kFullSheet))) return true;
    if (content.other_pens ? holds_parts_in_other_pens(index, content) : holds_holed_parts(content)) return true;
    const bool like_parts = content.shapes >= 2 && !content.is_drilled() && !content.named_holes &&
                            (content.cover > 0.25 || (content.other_pens && content.named_cut));
    if (like_parts || name != StockName::No) {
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

/// Whether some text lies on nothing but the backdrop, and no bare line draws a part beside it.
bool is_lettered(Sketch& sketch, int backdrop) {
  std::vector<Extent> shapes;
  std::vector<Vec2> texts;
  for (int figure = 0; figure < size_of(sketch.figures()); ++figure) {
    const Figure& drawn = sketch.figures()[figure];
    if (figure == backdrop || drawn.path.empty()) continue;
    const bool closed = std::ranges::any_of(drawn.path, &Subpath::closed);
    if (drawn.form == Mark::Form::Curves && closed && sketch.pen_of(figure).fill.empty()) return false;
    const Extent box = extent_of(drawn.path);
    drawn.form == Mark::Form::Text ? texts.push_back(box.centre()) : shapes.push_back(box);
  }
  sketch.charge(Count{size_of(texts)} * size_of(shapes));
  return std::ranges::any_of(texts, [&](Vec2 at) {
    return std::ranges::none_of(shapes, [&](const Extent& box) { return box.holds({at, at}); });
  });
}

/// A painted rectangle as large as the page may be a background, or a plate or a label to which the page was fitted.
bool is_background(Sketch& sketch, int backdrop) {
  // In millimetres. Text on a larger white page is rather a caption of the parts beside it.
  constexpr double kLargestLabel = 160;
  if (sketch.figures().size() == 1 || sketch.frames == FrameUse::Part) return false;
  if (sketch.frames == FrameUse::Stock) return true;
  if (sketch.pen_of(backdrop).fill == "#ffffff") {
    const bool small = extent_of(sketch.figures()[backdrop].path).longer_side() <= kLargestLabel * sketch.millimetre;
    return sketch.first_release || !small || !is_lettered(sketch, backdrop);
  }
  bool coloured = false;
  bool printed = false;
  for (int figure = 0; figure < size_of(sketch.figures()); ++figure) {
    const Figure& drawn = sketch.figures()[figure];
    const Pen& pen = sketch.pen_of(figure);
    sketch.charge(10);
    if (figure == backdrop) continue;
    const bool text = drawn.form == Mark::Form::Text;
    coloured = coloured || (pen.fill != "#ffffff" && !text && !drawn.image);
    printed = printed || drawn.rich || text || !pen.ink.empty() || (!pen.fill.empty() && pen.fill != "#000000");
  }
  return coloured && (sketch.first_release || !printed);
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
