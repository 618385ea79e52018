#include "engine/output/svg.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "engine/output/cutting/svg_cuts.hpp"
#include "engine/output/drawing/svg_marks.hpp"
#include "engine/output/escapes.hpp"
#include "engine/output/pages/pages.hpp"
#include "engine/output/placed_parts.hpp"
#include "engine/output/summary.hpp"
#include "instances/job/curves/path_data.hpp"
#include "instances/job/orders.hpp"
#include "instances/job/words.hpp"
#include "instances/read/drawings/svg/svg_markup.hpp"

namespace snug {
namespace {

// In pixels:
constexpr double kPadding = 24;
constexpr double kTitleHeight = 26;
constexpr double kLineHeight = 21;
constexpr double kLargestLabel = 15;
constexpr double kSmallestLabel = 4.5;
constexpr double kLetterWidth = 0.62;  // of the font's size, on the safe side

constexpr std::array kColours{"#9ecae1", "#fdd0a2", "#a1d99b", "#dadaeb", "#fcbba1", "#ffeda0",
                              "#8dd3c7", "#f4cae4", "#d9d9b0", "#c6dbef", "#e5c494", "#ccebc5"};
constexpr const char* kRed = "#d7263d";

std::vector<std::string> wrapped(std::string_view text, double letters) {
  std::vector<std::string> lines(1);
  for (const std::string_view word : split(text, ' ')) {
    if (!lines.back().empty() && letters_in(lines.back()) + letters_in(word) >= letters) lines.emplace_back();
    lines.back().append(lines.back().empty() ? "" : " ").append(word);
  }
  return lines;
}

std::string exact(double length) { return rounded_text(length, 9); }

/// All of the root's start tag. `scale` is in pixels to the job's unit, for a job without one.
std::string page_start(const Job& job, Vec2 size, double scale) {
  const auto physical = [&](double length) {
    if (job.unit == Unit::None) return rounded_text(length * scale, 2);
    return job.unit == Unit::Metre ? exact(length * 1000) + "mm" : exact(length).append(name_of(job.unit));
  };
  return fmt::format(
      R"x(<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" width="{}" height="{}" viewBox="0 0 {} {}" data-unit="{}" font-family="Helvetica, Arial, sans-serif" fill="#1f2933">
<!-- Made by Snug -->
)x",
      physical(size.x), physical(size.y), exact(size.x), exact(size.y), name_of(job.unit));
}

std::string parts_group(const std::string& elements) {
  return fmt::format("<g id=\"parts\" stroke=\"{}\" stroke-linejoin=\"round\" fill-rule=\"evenodd\">\n{}</g>\n",
                     kPlainStroke, elements);
}

/// The registration marks of the nests of one picture, if any are asked for.
class Dots {
 public:
  Dots(const Result& result, const OutputOptions& options) : millimetre_(1 / millimetres_per(result.job.unit)) {
    if (options.registration_marks) pages_.emplace(result, options);
  }

  void add(int nest, Vec2 origin) {
    if (!pages_) return;
    for (const Vec2 dot : pages_->dots_of(nest)) centres_.push_back(origin + Vec2{dot.x, -dot.y} * millimetre_);
  }

  [[nodiscard]] std::string svg() const { return svg_dots(centres_, kDotRadius * millimetre_); }
  [[nodiscard]] std::vector<std::string> warnings() const {
    return pages_ ? pages_->warnings() : std::vector<std::string>();
  }

 private:
  double millimetre_;
  std::optional<NestPages> pages_;
  std::vector<Vec2> centres_;
};

/// The page is the nest, and holds only what a machine is to follow.
Output machine_file(const Result& result, const OutputOptions& options) {
  const Job& job = result.job;
  const PlannedNest& nest = result.plan.nests[*options.nest];
  const Vec2 size{job.media[nest.medium].width.to_double(), nest.length.to_double()};
  const double millimetre = 1 / millimetres_per(job.unit);
  SvgMarks marks(job, 0.1 * millimetre);
  for (const PlacedItem& placed : nest.placements) marks.add(placed, {0, size.y}, label_of(job.items[placed.item]));
  Dots dots(result, options);
  dots.add(*options.nest, {0, size.y});
  return {page_start(job, size, 96 / kMillimetresPerInch) + parts_group(marks.finish()) + dots.svg() + "</svg>\n",
          dots.warnings()};
}

/// The parts are drawn in the job's unit. All else lies below or above them in layers of its own, in pixels, and is
/// marked as a guide, so that the file can be read again.
class Drawing {
 public:
  Drawing(const Result& result, const OutputOptions& options)
      : result_(result), job_(result.job), geometry_(result.job), dots_(result, options) {
    double width = result.plan.nests.empty() ? job_.media.front().width.to_double() : 0;
    double longest = 0;
    for (const PlannedNest& nest : result.plan.nests) {
      width = std::max(width, job_.media[nest.medium].width.to_double());
      longest = std::max(longest, nest.length.to_double());
    }
    const int nests = size_of(result.plan.nests);
    double nest_width = nests > 1 ? 440 : 720;
    // Show a whole nest at once, unless that would make it narrow.
    if (longest > 0) nest_width = std::clamp(900 * width / longest, 340.0, nest_width);
    scale_ = nest_width / width;
    marks_.emplace(job_, 0.7 / scale_);
    columns_ = std::clamp(nests, 1, 3);
    column_width_ = nest_width + kPadding + (result.command == Command::Strips ? 20 : 0);
  }

  Output svg() {
    const double width = std::max(kPadding + columns_ * column_width_, 520.0);
    double y = kPadding;
    for (const std::string& line : wrapped(headline(result_), (width - 2 * kPadding) / (15 * 0.56))) {
      above_ +=
          fmt::format("<text x=\"{}\" y=\"{}\" font-size=\"15\">{}</text>\n", kPadding, y + 12, xml_escaped(line));
      y += kLineHeight;
    }
    double row_height = 0;
    for (int index = 0; index < size_of(result_.plan.nests); ++index) {
      if (index % columns_ == 0) y += std::exchange(row_height, 0) + kPadding / 2;
      draw_nest(index, kPadding + (index % columns_) * column_width_, y);
      row_height = std::max(row_height, kTitleHeight + pixels(result_.plan.nests[index].length));
    }
    return {document(in_units({width, y + row_height + kPadding})), dots_.warnings()};
  }

 private:
  [[nodiscard]] double pixels(Decimal length) const { return length.to_double() * scale_; }

  /// To a round number within a pixel, which keeps the parts' coordinates short.
  [[nodiscard]] Vec2 in_units(Vec2 point) const {
    const double step = std::pow(10, std::floor(-std::log10(scale_)));
    return Vec2{std::round(point.x / scale_ / step), std::round(point.y / scale_ / step)} * step;
  }

  [[nodiscard]] std::string document(Vec2 size) const {
    return fmt::format(
        R"x({0}<style>@media screen {{ svg:root {{ width: {2:.0f}px; max-width: 100%; height: auto; }} .fine {{ stroke-width: {7:.3g}; }} }}</style>
<g id="sheets" data-snug="guide" transform="scale({1:.9g})">
<rect width="{2:.2f}" height="{3:.2f}" fill="#fff"/>
{4}</g>
{5}<g id="labels" data-snug="guide" transform="scale({1:.9g})" pointer-events="none">
{6}</g>
</svg>
)x",
        page_start(job_, size, scale_), 1 / scale_, size.x * scale_, size.y * scale_, below_,
        parts_group(parts_ + marks_->finish()) + dots_.svg(), above_, 0.7 / scale_);
  }

  /// Within a nest's group of guides, whose origin is the nest's lower left corner.
  [[nodiscard]] std::string box(Decimal x, Decimal y, Decimal width, Decimal height) const {
    return fmt::format(R"(x="{:.2f}" y="{:.2f}" width="{:.2f}" height="{:.2f}")", pixels(x), -pixels(y + height),
                       pixels(width), pixels(height));
  }

  void draw_nest(int index, double left, double top) {
    const PlannedNest& nest = result_.plan.nests[index];
    const Medium& medium = job_.media[nest.medium];
    const Margins& margin = job_.margin;
    const std::string title = nest_title(result_, index);
    above_ +=
        fmt::format("<text x=\"{:.2f}\" y=\"{:.2f}\" font-size=\"{:.1f}\" font-weight=\"bold\">{}</text>\n", left,
                    top + 17, std::min(13.0, column_width_ / (letters_in(title) * kLetterWidth)), xml_escaped(title));
    const Vec2 origin = in_units({left, top + kTitleHeight + pixels(nest.length)});
    const std::string group = fmt::format("<g transform=\"translate({:.2f} {:.2f})\" text-anchor=\"middle\">\n",
                                          origin.x * scale_, origin.y * scale_);
    below_ += group;
    above_ += group;
    parts_ += fmt::format("<g transform=\"translate({} {})\">\n", exact(origin.x), exact(origin.y));
    below_ += fmt::format("<rect {} fill=\"#f3f4f6\" stroke=\"#52606d\"/>\n", box({}, {}, medium.width, nest.length));
    if (margin.left + margin.right + margin.bottom + margin.top > Decimal()) {
      below_ += fmt::format("<rect {} fill=\"none\" stroke=\"#b8c0c9\" stroke-width=\"0.5\"/>\n",
                            box(margin.left, margin.bottom, medium.width - margin.left - margin.right,
                                nest.length - margin.bottom - margin.top));
    }
    for (const Defect& defect : medium.defects) draw_defect(defect);
    for (const PlacedItem& placed : nest.placements) draw_item(placed, origin);
    dots_.add(index, origin);
    for (const StripUse& use : nest.strips) draw_strip(use, pixels(medium.width), &use != nest.strips.data());
    above_ += svg_cuts(job_, nest, scale_);
    for (std::string* layer : {&below_, &parts_, &above_}) *layer += "</g>\n";
  }

  void draw_defect(const Defect& defect) {
    below_ += fmt::format(
        "<g stroke=\"{0}\" stroke-width=\"0.7\"><title>Defect</title><rect {1} fill=\"#fbd5d9\"/>"
        "<path d=\"M{2:.2f} {3:.2f}l{4:.2f} -{5:.2f}m0 {5:.2f}l-{4:.2f} -{5:.2f}\"/></g>\n",
        kRed, box(defect.x, defect.y, defect.width, defect.height), pixels(defect.x), -pixels(defect.y),
        pixels(defect.width), pixels(defect.height));
  }

  void draw_strip(const StripUse& use, double width, bool cut_below) {
    const double height = pixels(result_.plan.strips[use.strip].height);
    const double size = std::min(12.0, height);
    above_ += fmt::format("<text x=\"{:.2f}\" y=\"{:.2f}\" font-size=\"{:.1f}\">{}</text>\n", width + 16,
                          size / 3 - pixels(use.y) - height / 2, size, strip_name(use.strip));
    if (!cut_below) return;
    above_ += fmt::format("<path d=\"M-5 {:.2f}h{:.2f}\" stroke=\"{}\" stroke-dasharray=\"5 3\"/>\n",
                          pixels(job_.gap.y) / 2 - pixels(use.y), width + 10, kRed);
  }

  void draw_item(const PlacedItem& placed, Vec2 origin) {
    const Item& item = job_.items[placed.item];
    const Extent room = geometry_.label_room(placed);
    const Path contours = item.shape ? transformed(geometry_.contours(placed), Affine::scaling(1, -1)) : Path();
    const char* colour = kColours[placed.item % kColours.size()];
    const auto side = [&](Decimal length) {
      return item.shape ? rounded_text(length.to_double(), 3) : legible(length).text();
    };
    const std::string size = side(item.width) + " × " + side(item.height);
    const bool printed = item.linework && marks_->shown(placed.item).has_print();
    if (!printed) draw_bleed(placed, contours, colour);
    const std::string form = item.shape ? fmt::format("path d=\"{}\"", path_data(contours))
                                        : fmt::format(R"(rect x="{}" y="{}" width="{}" height="{}")", exact(room.low.x),
                                                      exact(-room.high.y), exact(room.size().x), exact(room.size().y));
    const double line = std::min(item.at ? 2 : 0.7, pixels(std::min(item.width, item.height)) / 10);
    const std::string turn = item.shape && placed.rotation != 0 ? fmt::format(", turned by {}°", placed.rotation)
                             : placed.turned()                  ? ", turned"
                                                                : "";
    const std::string title = fmt::format("{}, {}{}{}", label_of(item), size, turn, item.at ? ", pinned" : "");
    if (item.linework) {
      marks_->add(placed, origin, title);
      below_ += fmt::format("<{} transform=\"scale({:.9g})\" fill=\"{}\" fill-rule=\"evenodd\"/>\n", form, scale_,
                            printed ? "#fff" : colour);
    } else {
      parts_ +=
          fmt::format("<{} fill=\"{}\" stroke-width=\"{:.3g}\" data-item=\"{}\"><title>{}</title></{}>\n", form, colour,
                      line / scale_, xml_escaped(item.id), xml_escaped(title), item.shape ? "path" : "rect");
    }
    const Vec2 space = room.size() * scale_;
    std::vector<std::string> lines{item.id, order_note(item), size};
    std::erase(lines, "");
    if (!printed) draw_label(std::move(lines), room.centre().x * scale_, -room.centre().y * scale_, space.x, space.y);
    if (!item.at) return;
    above_ += fmt::format(
        "<path transform=\"translate({:.2f} {:.2f}) scale({:.2f})\" "
        "d=\"M-9 17L-12.5 9a4 4 0 1 1 7 0ZM-9 5.5a1.5 1.5 0 0 0 0 3a1.5 1.5 0 0 0 0 -3Z\"/>\n",
        room.high.x * scale_, -room.high.y * scale_, std::min({1.0, space.x / 40, space.y / 40}));
  }

  void draw_bleed(const PlacedItem& placed, const Path& contours, const char* colour) {
    const Item& item = job_.items[placed.item];
    const Decimal bleed = job_.bleed_of(item);
    if (bleed == Decimal()) return;
    if (item.shape) {
      below_ += fmt::format(
          "<path d=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"{:.2f}\" stroke-linejoin=\"round\" "
          "opacity=\"0.45\"/>\n",
          path_data(transformed(contours, Affine::scaling(scale_, scale_)), 2), colour, 2 * pixels(bleed));
      return;
    }
    below_ +=
        fmt::format("<rect {} fill=\"{}\" opacity=\"0.45\"/>\n",
                    box(placed.x - bleed, placed.y - bleed, (placed.turned() ? item.height : item.width) + bleed * 2,
                        (placed.turned() ? item.width : item.height) + bleed * 2),
                    colour);
  }

  /// The id, and as many of the other lines as can be read. Upright, unless sideways is clearly larger.
  void draw_label(std::vector<std::string> lines, double x, double y, double width, double height) {
    if (replaced(lines[0], "x", " × ") == lines.back()) lines.erase(lines.begin());
    for (; !lines.empty(); lines.pop_back()) {
      double longest = letters_in(lines.front());
      for (const std::string& line : lines) longest = std::max(longest, 0.85 * letters_in(line));
      const double letters = longest * kLetterWidth + 0.5;
      const auto size_within = [&](double along, double across) {
        return std::min({kLargestLabel, along / letters, across / (1.25 * size_of(lines))});
      };
      const bool sideways = size_within(height, width) > 1.4 * size_within(width, height);
      const double size = sideways ? size_within(height, width) : size_within(width, height);
      if (size < (lines.size() > 1 ? 1.4 : 1) * kSmallestLabel) continue;
      above_ += fmt::format("<g transform=\"translate({:.2f} {:.2f}){}\">", x, y, sideways ? " rotate(-90)" : "");
      for (int line = 0; line < size_of(lines); ++line) {
        above_ += fmt::format(R"(<text y="{:.1f}" font-size="{:.1f}">{}</text>)",
                              size * (0.9 + 1.1 * line - 0.55 * size_of(lines)), size * (line == 0 ? 1 : 0.85),
                              xml_escaped(lines[line]));
      }
      above_ += "</g>\n";
      return;
    }
  }

  const Result& result_;
  const Job& job_;
  PlacedParts geometry_;
  Dots dots_;
  std::optional<SvgMarks> marks_;
  double column_width_, scale_;
  int columns_;
  std::string below_, parts_, above_;
};

}  // namespace

Output svg_output(const Result& result, const OutputOptions& options) {
  return options.nest ? machine_file(result, options) : Drawing(result, options).svg();
}

}  // namespace snug
