#include "engine/output/print/imposition.hpp"

#include "engine/output/pages/pages.hpp"
#include "engine/output/pdf/fitted_text.hpp"
#include "engine/output/print/back_page.hpp"
#include "engine/output/print/marks.hpp"
#include "engine/output/print/pens.hpp"
#include "engine/output/print/sources.hpp"
#include "engine/output/summary.hpp"
#include "instances/job/artwork.hpp"
#include "instances/job/orders.hpp"
#include "instances/job/sides.hpp"

namespace snug {
namespace {

// In millimetres:
constexpr double kBoxLineWidth = 0.25;
constexpr double kLeastRoomForCutLine = 0.02;
constexpr double kSlack = 1e-6;

class Imposition {
 public:
  Imposition(const Result& result, const OutputOptions& options)
      : result_(result),
        job_(result.job),
        options_(options),
        parts_(job_),
        sources_(document_, job_),
        pens_(document_, job_, options),
        pages_(result, options),
        turning_edge_(turning_edge_of(job_)) {}

  Output finish() {
    if (result_.plan.nests.empty()) refuse("nothing was placed, so there is no page to print");
    for (int nest = 0; nest < size_of(result_.plan.nests); ++nest) {
      if (options_.nest.value_or(nest) == nest) add_nest(nest);
    }
    std::vector<std::string> warnings = sources_.finish();
    for (const std::vector<std::string>& more : {pens_.finish(), pages_.warnings(), shortfall_.warnings()})
      warnings.insert(warnings.end(), more.begin(), more.end());
    if (options_.crop_marks && job_.has_shapes()) warnings.emplace_back("items with outlines get no crop marks");
    if (job_.unit == Unit::None)
      warnings.emplace_back("the job has no unit, so its lengths are printed as millimetres");
    if (too_long_ && options_.long_pages == LongPages::UserUnit) {
      warnings.emplace_back(
          "a page is longer than 5,080 mm and has a UserUnit; if your RIP shows it too small, give --long-pages plain "
          "or split");
    }
    Output output = document_.finish(options_.nest ? nest_title(result_, *options_.nest) : "Nests");
    output.warnings.insert(output.warnings.begin(), warnings.begin(), warnings.end());
    return output;
  }

 private:
  /// The page's own cut line runs along the edge, so half of it lies outside. It may take half of the gap.
  double reach_of(int item) {
    const double bleed = parts_.mm(job_.bleed_of(job_.items[item]));
    const std::optional<double> line = own_cut_line(item);
    if (!line) return bleed;
    const double room = bleed + parts_.mm(std::min(job_.gap.x, job_.gap.y)) / 2;
    return std::max({bleed, std::min(*line / 2, room), kLeastRoomForCutLine});
  }

  std::optional<double> own_cut_line(int item) {
    return job_.items[item].artwork ? sources_.of(item).seat.cut_line : std::nullopt;
  }

  void add_nest(int index) {
    const PlannedNest& nest = result_.plan.nests[index];
    std::vector<Printed> items;
    items.reserve(nest.placements.size());
    for (const PlacedItem& placed : nest.placements) {
      items.push_back({&placed, &parts_.turned(placed), parts_.extent_of(placed), reach_of(placed.item)});
    }
    const Vec2 size = parts_.size_of(nest);
    too_long_ = too_long_ || std::max(size.x, size.y) > kLongestPage + kSlack;
    const std::vector<NestPage> pages = pages_.pages_of(index);
    for (const NestPage& page : pages) {
      std::vector<Printed> shown;
      std::ranges::copy_if(items, std::back_inserter(shown),
                           [&](const Printed& item) { return item.trim.grown(item.reach - kSlack).meets(page.box); });
      std::string title = nest_title(result_, index);
      if (pages.size() > 1) title += fmt::format(", piece {} of {}", &page - pages.data() + 1, pages.size());
      std::vector<Extent> defects;
      for (const Defect& defect : job_.media[nest.medium].defects) defects.push_back(parts_.extent_of(defect));
      add_front(page, shown, defects, turning_edge_ ? title + ", front" : title);
      if (turning_edge_) {
        add_back({page.box, turns_sideways(job_.media[nest.medium], *turning_edge_)}, page, std::move(shown),
                 std::move(defects), title);
      }
    }
  }

  Canvas canvas_for(const NestPage& page) {
    Canvas canvas(document_.type());
    if (page.box.low.y > 0) canvas.transform(Affine::translation(page.box.low * -1));
    return canvas;
  }

  void add_front(const NestPage& page, const std::vector<Printed>& items, const std::vector<Extent>& defects,
                 const std::string& title) {
    Canvas canvas = canvas_for(page);
    for (const Printed& item : items) {
      if (job_.items[item.placed->item].artwork) {
        draw_artwork(canvas, item, sources_.of(item.placed->item));
      } else if (job_.items[item.placed->item].linework) {
        draw_linework(canvas, item);
      } else {
        draw_box(canvas, item);
      }
    }
    draw_marks(canvas, page, items, defects, title);
    if (options_.cut_lines) draw_cut_lines(canvas, items);
    document_.add_page(std::move(canvas), page.box.size(), title, options_.long_pages != LongPages::Plain);
  }

  /// Marks keep off the blank backs of one-sided items too. There are no cut lines, as the sheet is cut only once.
  void add_back(const BackPage& back, const NestPage& front, std::vector<Printed> items, std::vector<Extent> defects,
                std::string title) {
    title += back.is_sideways() ? ", back (turn left to right)" : ", back (turn top to bottom)";
    Canvas canvas = canvas_for(front);
    for (Printed& printed : items) {
      const Item& item = job_.items[printed.placed->item];
      const auto [part, is_new] = back_parts_.try_emplace({printed.part, back.is_sideways()});
      if (is_new) part->second = back.behind(*printed.part, extent_in_millimetres(job_, item));
      printed.part = &part->second;
      printed.trim = back.behind(printed.trim);
      if (has_back(item)) draw_artwork(canvas, printed, sources_.back_of(printed.placed->item));
    }
    for (Extent& defect : defects) defect = back.behind(defect);
    draw_marks(canvas, back.behind(front), items, defects, title);
    document_.add_page(std::move(canvas), front.box.size(), title, options_.long_pages != LongPages::Plain);
  }

  void draw_marks(Canvas& canvas, const NestPage& page, const std::vector<Printed>& items,
                  const std::vector<Extent>& defects, const std::string& title) {
    if (!options_.registration_marks && !options_.crop_marks && !options_.labels) return;
    canvas.add("0 0 0 1 k");
    Marks marks(canvas, page.box, items, shortfall_);
    for (const Extent& defect : defects) marks.avoid(defect);
    for (const Vec2 dot : page.dots) marks.add_dot(dot);
    if (options_.crop_marks) marks.add_crop_marks();
    if (!options_.labels) return;
    for (const Printed& item : items) marks.add_label(item, job_.items[item.placed->item]);
    marks.add_title(title);
  }

  void draw_artwork(Canvas& canvas, const Printed& item, const Sources::Placement& source) {
    const auto [clip, is_new] = clips_.try_emplace(item.part);
    if (is_new) {
      clip->second =
          pdf_path(item.part->outline.empty() ? Path{rectangle_subpath(Extent{{}, item.part->size}.grown(item.reach))}
                                              : with_bleed(item.part->contours, item.reach));
    }
    canvas.use("/XObject", source.name, source.object);
    canvas.add("q");
    canvas.transform(Affine::translation(item.trim.low));
    canvas.add(clip->second + "W* n");
    for (const Reflection& reflection : source.seat.reflections) {
      canvas.add("q");
      canvas.transform(item.part->from_item);
      canvas.box(reflection.window, "W n");
      canvas.transform(reflection.mirror * source.to_item);
      canvas.add(source.name + " Do Q");
    }
    canvas.transform(item.part->from_item * source.to_item);
    canvas.add(source.name + " Do Q");
  }

  static Affine from_item(const Printed& item) { return Affine::translation(item.trim.low) * item.part->from_item; }

  /// A part that bears nothing gets its name, as a box does.
  void draw_linework(Canvas& canvas, const Printed& printed) {
    const Linework& linework = *job_.items[printed.placed->item].linework;
    pens_.draw(canvas, printed.placed->item, from_item(printed));
    if (!linework.svg.empty() || linework.marks.size() > 1 || !linework.pens.front().fill.empty()) return;
    canvas.add("q 0 0 0 1 k");
    write_name(canvas, printed);
    canvas.add("Q");
  }

  /// In black ink only, and with its line inside its contour.
  void draw_box(Canvas& canvas, const Printed& printed) {
    const Path contours = transformed(printed.part->contours, Affine::translation(printed.trim.low));
    canvas.add(fmt::format("q 0 0 0 1 k 0 0 0 1 K {} w 1 j", 2 * kBoxLineWidth));
    canvas.path(contours, "W* n");
    canvas.path(contours, "S");
    write_name(canvas, printed);
    canvas.add("Q");
  }

  void write_name(Canvas& canvas, const Printed& printed) {
    constexpr double kSmallest = 1.2;
    const Item& item = job_.items[printed.placed->item];
    const Extent room = parts_.room_for_name(*printed.placed);
    const double largest = std::clamp(printed.trim.longer_side() / 15, 4.0, 40.0);
    std::vector<std::string> lines{item.id, order_note(item), size_text(item.width, item.height, job_.unit)};
    std::erase(lines, "");
    if (!write_within(canvas, lines, room, 2 * kSmallest, largest) &&
        !(item.order && write_within(canvas, {label_of(item)}, room, kSmallest, largest)) &&
        !write_within(canvas, {item.id}, room, kSmallest, largest)) {
      const std::string start = canvas.type().shortened(item.id, room.longer_side() / kSmallest - 1);
      write_within(canvas, {start}, room, kSmallest / 2, kSmallest);
    }
  }

  void draw_cut_lines(Canvas& canvas, const std::vector<Printed>& items) {
    for (const Printed& printed : items) {
      const int index = printed.placed->item;
      const Item& item = job_.items[index];
      const std::set<std::string> stroked =
          item.artwork ? sources_.of(index).seat.stroked_inks : std::set<std::string>();
      if (!item.linework && own_cut_line(index) && stroked.contains(options_.line_ink)) continue;
      pens_.draw_cut_lines(canvas, index, from_item(printed), stroked);
    }
  }

  const Result& result_;
  const Job& job_;
  const OutputOptions& options_;
  Parts parts_;
  PdfDocument document_;
  Sources sources_;
  PdfPens pens_;
  NestPages pages_;
  std::optional<TurningEdge> turning_edge_;
  std::map<std::pair<const TurnedPart*, bool>, TurnedPart> back_parts_;  // by front, and by whether it turns sideways
  std::map<const TurnedPart*, std::string> clips_;
  Marks::Shortfall shortfall_;
  bool too_long_ = false;
};

}  // namespace

Output imposed_pdf(const Result& result, const OutputOptions& options) { return Imposition(result, options).finish(); }

}  // namespace snug
