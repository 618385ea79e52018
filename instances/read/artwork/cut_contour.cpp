#include "instances/read/artwork/cut_contour.hpp"

#include "instances/read/drawings/areas/pieces.hpp"
#include "instances/read/drawings/parts/items.hpp"

namespace snug {
namespace {

/// Of a part's area. Lines that cut out more are rather stickers on a sheet than holes.
constexpr double kMostInHoles = 1.0 / 3;

/// How much the inks are trusted.
enum class Attempt : std::uint8_t { WithHoles, WithoutHoles, OnThePage };

/// Only for the screen, and for cutters that go by colour.
std::string colour_of(const std::string& ink, PenUse use) {
  return is_cut_contour(ink)                ? "#ff00ff"
         : use == PenUse::Mark              ? "#00a000"
         : lowered(ink).starts_with("kiss") ? "#ff0000"
                                            : "#0000ff";
}

/// An inner line may be a kiss cut, unless its ink says that it goes through.
PenUse use_of_ink(const std::string& ink) {
  const std::string name = lowered(ink);
  if (name.starts_with("thru") || name.starts_with("through")) return PenUse::Cut;
  return use_by_name(ink, false) == PenUse::Mark ? PenUse::Mark : PenUse::Shallow;
}

class ContourFinder {
 public:
  ContourFinder(const ArtworkPage& page, const ReadOptions& options, std::vector<std::string>& notes)
      : page_{{}, {page.size->width.to_double(), page.size->height.to_double()}}, notes_(notes) {
    options_.pens = options.pens;
    options_.first_release = options.first_release;
    options_.frames = FrameUse::Part;
    for (const InkLines& lines : *page.inks) {
      const bool known = !options.first_release ||
                         (is_cut_contour(lines.ink) && lines.ink.find_first_of("0123456789") == std::string::npos);
      if (known && !is_chosen({.ink = lines.ink}, options.pens.omit)) inks_.push_back(&lines);
    }
  }

  std::shared_ptr<const CutContour> find() {
    if (inks_.empty()) return nullptr;
    for (const InkLines* lines : inks_) {
      if (!lines->printed)
        notes_.push_back(
            fmt::format("its {} line is on a layer that does not print; --cut-lines draws it", lines->ink));
    }
    std::string fault;
    for (const Attempt attempt : {Attempt::WithHoles, Attempt::WithoutHoles, Attempt::OnThePage}) {
      if (attempt == Attempt::OnThePage)
        notes_.push_back(fmt::format("its cut lines make no one outline ({}), so the whole page is placed", fault));
      if (attempt == Attempt::OnThePage && options_.first_release) break;
      try {
        return std::make_shared<const CutContour>(contour(attempt));
      } catch (const InputError& error) {
        fault = error.what();
      }
    }
    return nullptr;
  }

 private:
  Sketch sketch_for(Attempt attempt) {
    if (attempt == Attempt::OnThePage) options_.pens.cut.clear();
    Sketch sketch(Unit::Millimetre, options_);
    if (attempt == Attempt::OnThePage) sketch.add({{.pen = sketch.add_pen({}), .path = {rectangle_subpath(page_)}}});
    for (const InkLines* lines : inks_) {
      const PenUse named = use_of_ink(lines->ink);
      const PenUse use = attempt == Attempt::OnThePage   ? PenUse::Mark
                         : attempt == Attempt::WithHoles ? named
                                                         : std::min(named, PenUse::Shallow);
      const Pen pen{.ink = lines->ink, .stroke = colour_of(lines->ink, named), .width = std::min(lines->width, 0.25)};
      sketch.add({{.pen = sketch.add_pen(pen, use), .path = lines->path}});
    }
    if (std::ranges::max(sketch.uses()) == PenUse::Mark) refuse("they only mark it");
    return sketch;
  }

  CutContour contour(Attempt attempt) {
    Sketch sketch = sketch_for(attempt);
    std::vector<DrawnPart> parts = find_parts(sketch).parts;
    if (parts.empty()) refuse("they enclose nothing");
    DrawnPart& part = *std::ranges::max_element(
        parts, {}, [](const DrawnPart& one) { return extent_of(one.contours).longer_side(); });
    CutContour cut{.extent = extent_of(part.contours), .whole_page = attempt == Attempt::OnThePage};
    const bool fills_page = cut.extent.grown(kSizeSlack).holds(page_);
    if (options_.first_release && is_rectangle(part.contours.front()) && (parts.size() > 1 || fills_page)) {
      part.contours.resize(1);
      part.for_nesting.resize(1);
      if (std::ranges::all_of(parts, [&](const DrawnPart& one) { return cut.extent.holds(extent_of(one.contours)); }))
        parts = {DrawnPart(part)};
    }
    if (parts.size() > 1) refuse("they draw {} separate parts", parts.size());
    return of_part(std::move(parts.front()), std::move(cut), sketch);
  }

  CutContour of_part(DrawnPart part, CutContour cut, Sketch& sketch) {
    const double whole = area_of_contours({part.contours.front()}, sketch.fineness());
    if (!options_.first_release && options_.pens.cut.empty() &&
        area_of_contours(part.contours, sketch.fineness()) < (1 - kMostInHoles) * whole)
      refuse("its holes are too large");
    if (part.for_nesting.size() > 1 || !is_rectangle(part.contours.front()))
      cut.shape = shape_of(part, sketch.tolerance);
    const std::string& ink = sketch.pen_of(part.figure).ink;
    if (cut.shape) {
      const int holes = size_of(cut.shape->holes);
      notes_.push_back(
          fmt::format("its {} line is its outline{}", ink,
                      holes == 0 ? "" : fmt::format(", with {} in which nothing is printed", counted(holes, "hole"))));
    } else if (!cut.extent.grown(kSizeSlack).holds(page_)) {
      notes_.push_back(fmt::format("its {} rectangle gives its size", ink));
    }
    if (!options_.first_release) {
      for (const std::vector<std::string>& more : {pen_notes(sketch, {part}), sketch.notes()})
        notes_.insert(notes_.end(), more.begin(), more.end());
      cut.linework = std::move(part.linework);
    }
    return cut;
  }

  Extent page_;
  ReadOptions options_;
  std::vector<const InkLines*> inks_;
  std::vector<std::string>& notes_;
};

}  // namespace

std::shared_ptr<const CutContour> find_cut_contour(const ArtworkPage& page, const ReadOptions& options,
                                                   std::vector<std::string>& notes) {
  return page.inks ? ContourFinder(page, options, notes).find() : nullptr;
}

}  // namespace snug
