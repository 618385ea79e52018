#include "engine/output/dxf.hpp"

#include "engine/output/drawing/dxf_marks.hpp"
#include "engine/output/drawing/shown_marks.hpp"
#include "engine/output/pages/pages.hpp"
#include "engine/output/placed_parts.hpp"
#include "engine/output/summary.hpp"
#include "instances/job/orders.hpp"
#include "instances/read/drawings/dxf/dxf_names.hpp"
#include "instances/read/drawings/outline.hpp"

namespace snug {
namespace {

constexpr int kGrey = 8, kBlue = 5;

class DxfWriter {
 public:
  DxfWriter(const Result& result, const OutputOptions& options)
      : result_(result),
        job_(result.job),
        options_(options),
        geometry_(job_),
        pages_(result, options),
        out_(job_.unit, options.dxf_r12),
        factor_(job_.unit == Unit::Point ? millimetres_per(job_.unit) : 1),
        tolerance_(curve_tolerance(job_.unit) * factor_ / 10) {}

  Output dxf() {
    double widest = 0;
    for (const PlannedNest& nest : result_.plan.nests) widest = std::max(widest, width_of(nest));
    text_height_ = widest / 50 * factor_;
    double left = 0;
    for (int index = 0; index < size_of(result_.plan.nests); ++index) {
      if (options_.nest.value_or(index) != index) continue;
      to_page_ = Affine::scaling(factor_, factor_) * Affine::translation({left, 0});
      draw_nest(index);
      left += width_of(result_.plan.nests[index]) + widest / 10;
    }
    std::vector<std::string> warnings = pages_.warnings();
    if (has_images_) warnings.emplace_back("a DXF file holds no images, gradients or effects; the SVG file has them");
    return {out_.finish(top_right_), std::move(warnings)};
  }

 private:
  /// A mark with its place in the file.
  struct Entry {
    Mark mark;
    DxfStyle style;
    bool hatch;
  };

  [[nodiscard]] double width_of(const PlannedNest& nest) const { return job_.media[nest.medium].width.to_double(); }

  void draw_guide(const Subpath& line) {
    write_dxf_mark(out_, {.path = transformed(Path{line}, to_page_)}, false, tolerance_, [] {});
  }

  void draw_nest(int index) {
    const PlannedNest& nest = result_.plan.nests[index];
    const Vec2 size{width_of(nest), nest.length.to_double()};
    const Vec2 corner = to_page_(size) + Vec2{0, options_.nest ? 0 : 3 * text_height_};
    top_right_ = {corner.x, std::max(top_right_.y, corner.y)};
    // A machine follows all that is in its file.
    if (!options_.nest) {
      out_.use({std::string(kSheetLayer), kGrey});
      draw_guide(rectangle_subpath({{}, size}));
      for (const Defect& defect : job_.media[nest.medium].defects) {
        const Vec2 low{defect.x.to_double(), defect.y.to_double()};
        draw_guide(rectangle_subpath({low, low + Vec2{defect.width.to_double(), defect.height.to_double()}}));
      }
      draw_label(nest_title(result_, index), {to_page_({0, size.y}), corner});
    }
    const double millimetre = 1 / millimetres_per(job_.unit);
    for (const Vec2 dot : pages_.dots_of(index)) {
      out_.use({std::string(kRegistrationLayer)});
      draw_guide(ellipse_subpath(dot * millimetre, Vec2{kDotRadius, kDotRadius} * millimetre));
    }
    for (const PlacedItem& placed : nest.placements) draw_item(placed);
  }

  /// Cuts come after marks, and the outline last: a part that is cut free can move.
  const std::vector<Entry>& entries_of(int item) {
    const auto [known, fresh] = entries_.try_emplace(item);
    if (!fresh) return known->second;
    const ShownMarks shown = chooser_.marks_of(job_.items[item], false);
    has_images_ = has_images_ || !shown.svg.empty();
    for (const Mark& mark : shown.marks) {
      const Pen& pen = shown.pens[mark.pen];
      DxfStyle style = dxf_style_of(pen, mark.role);
      for (double& dash : style.dashes) dash *= factor_;
      // R12 has no hatch, and its edge must not be taken for a line of its layer.
      if (pen.hatch && out_.is_r12()) style.layer += "_FILL";
      if (mark.role < Mark::Role::Cut) {
        known->second.push_back({mark, style, pen.hatch});
        continue;
      }
      for (const Subpath& line : mark.path)
        known->second.push_back({{.role = mark.role, .path = {line}}, style, false});
    }
    std::ranges::stable_sort(known->second, {}, [](const Entry& entry) {
      const Vec2 size = entry.mark.role == Mark::Role::Edge ? extent_of(entry.mark.path).size() : Vec2();
      return std::pair(std::max(entry.mark.role, Mark::Role::Trace), size.x * size.y);
    });
    return known->second;
  }

  void draw_item(const PlacedItem& placed) {
    const Item& item = job_.items[placed.item];
    const Affine to_place = to_page_ * placing(item, placed);
    ++part_number_;
    for (const Entry& entry : entries_of(placed.item)) {
      out_.use(entry.style);
      write_dxf_mark(out_, transformed(entry.mark, to_place), entry.hatch, tolerance_, [&] {
        out_.put(1001, kApplication);
        out_.put(1000, dxf_escaped(item.id));
        out_.put(1071, part_number_);
      });
    }
    if (options_.nest) return;
    const Extent room = geometry_.label_room(placed);
    draw_label(label_of(item), {to_page_(room.low), to_page_(room.high)});
  }

  void draw_label(const std::string& text, const Extent& room) {
    const auto height_within = [&](double along, double across) {
      return std::min({text_height_, along / (letters_in(text) + 1), across / 2});
    };
    const double upright = height_within(room.size().x, room.size().y);
    const double turned = height_within(room.size().y, room.size().x);
    const bool sideways = turned > 1.4 * upright;
    const double size = (sideways ? turned : upright) / kCapitalHeight;
    const Affine frame = Affine::translation(room.centre()) * Affine::rotation(sideways ? 90 : 0) *
                         Affine::scaling(size, size) * Affine::translation({0, -kCapitalHeight / 2});
    out_.use({std::string(kLabelsLayer), kBlue});
    write_dxf_mark(out_, {.form = Mark::Form::Text, .frame = frame, .text = text, .anchor = Mark::Anchor::Middle},
                   false, tolerance_, [] {});
  }

  const Result& result_;
  const Job& job_;
  MarkChooser chooser_{job_};
  const OutputOptions& options_;
  PlacedParts geometry_;
  NestPages pages_;
  DxfStream out_;
  double factor_, tolerance_;
  std::map<int, std::vector<Entry>> entries_;
  Affine to_page_;
  Vec2 top_right_;
  double text_height_ = 0;
  int part_number_ = 0;
  bool has_images_ = false;
};

}  // namespace

Output dxf_output(const Result& result, const OutputOptions& options) { return DxfWriter(result, options).dxf(); }

}  // namespace snug
