#include "engine/output/svg.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "engine/output/summary.hpp"
#include "instances/job/words.hpp"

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

std::string escaped(std::string_view text) {
  return replaced(replaced(replaced(printable(text), "&", "&amp;"), "<", "&lt;"), ">", "&gt;");
}

double letters_in(std::string_view text) {
  double letters = 0;
  // A character of three or more bytes may be as wide as two Latin ones.
  for (const unsigned char byte : text) letters += byte >= 0xE3 ? 1.7 : (byte & 0xC0) != 0x80 ? 1 : 0;
  return letters;
}

std::vector<std::string> wrapped(std::string_view text, double letters) {
  std::vector<std::string> lines(1);
  for (const std::string_view word : split(text, ' ')) {
    if (!lines.back().empty() && letters_in(lines.back()) + letters_in(word) >= letters) lines.emplace_back();
    lines.back().append(lines.back().empty() ? "" : " ").append(word);
  }
  return lines;
}

class Drawing {
 public:
  explicit Drawing(const Result& result) : result_(result), job_(result.job) {
    const double width = job_.media.front().width.to_double();
    double longest = 0;
    for (const PlannedNest& nest : result.plan.nests) longest = std::max(longest, nest.length.to_double());
    const int nests = size_of(result.plan.nests);
    nest_width_ = nests > 1 ? 440 : 720;
    // Show a whole nest at once, unless that would make it narrow.
    if (longest > 0) nest_width_ = std::clamp(900 * width / longest, 340.0, nest_width_);
    scale_ = nest_width_ / width;
    columns_ = std::clamp(nests, 1, 3);
    column_width_ = nest_width_ + kPadding + (result.command == Command::Strips ? 20 : 0);
  }

  std::string svg() {
    const double width = std::max(kPadding + columns_ * column_width_, 520.0);
    double y = kPadding;
    for (const std::string& line : wrapped(headline(result_), (width - 2 * kPadding) / (15 * 0.56))) {
      body_ += fmt::format("<text x=\"{}\" y=\"{}\" font-size=\"15\">{}</text>\n", kPadding, y + 12, escaped(line));
      y += kLineHeight;
    }
    double row_height = 0;
    for (int index = 0; index < size_of(result_.plan.nests); ++index) {
      if (index % columns_ == 0) y += std::exchange(row_height, 0) + kPadding / 2;
      draw_nest(index, kPadding + (index % columns_) * column_width_, y);
      row_height = std::max(row_height, kTitleHeight + pixels(result_.plan.nests[index].length));
    }
    return fmt::format(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0:.0f}\" height=\"{1:.0f}\" viewBox=\"0 0 {0:.0f} "
        "{1:.0f}\" "
        "font-family=\"Helvetica, Arial, sans-serif\" fill=\"#1f2933\">\n<rect width=\"100%\" height=\"100%\" "
        "fill=\"#fff\"/>\n{2}</svg>\n",
        width, y + row_height + kPadding, body_);
  }

 private:
  [[nodiscard]] double pixels(Decimal length) const { return length.to_double() * scale_; }

  /// Within a nest's group, whose origin is the nest's lower left corner.
  [[nodiscard]] std::string box(Decimal x, Decimal y, Decimal width, Decimal height) const {
    return fmt::format(R"(x="{:.2f}" y="{:.2f}" width="{:.2f}" height="{:.2f}")", pixels(x), -pixels(y + height),
                       pixels(width), pixels(height));
  }

  void draw_nest(int index, double left, double top) {
    const PlannedNest& nest = result_.plan.nests[index];
    const Decimal width = job_.media[nest.medium].width;
    const Margins& margin = job_.margin;
    body_ += fmt::format("<text x=\"{:.2f}\" y=\"{:.2f}\" font-size=\"13\" font-weight=\"bold\">{}</text>\n", left,
                         top + 17, nest_title(result_, index));
    body_ += fmt::format("<g transform=\"translate({:.2f} {:.2f})\" text-anchor=\"middle\">\n", left,
                         top + kTitleHeight + pixels(nest.length));
    body_ += fmt::format("<rect {} fill=\"#f3f4f6\" stroke=\"#52606d\"/>\n", box({}, {}, width, nest.length));
    if (margin.left + margin.right + margin.bottom + margin.top > Decimal()) {
      body_ += fmt::format("<rect {} fill=\"none\" stroke=\"#b8c0c9\" stroke-width=\"0.5\"/>\n",
                           box(margin.left, margin.bottom, width - margin.left - margin.right,
                               nest.length - margin.bottom - margin.top));
    }
    for (const PlacedItem& placed : nest.placements) draw_item(placed);
    for (const StripUse& use : nest.strips) draw_strip(use, &use != nest.strips.data());
    body_ += "</g>\n";
  }

  void draw_strip(const StripUse& use, bool cut_below) {
    const double height = pixels(result_.plan.strips[use.strip].height);
    const double size = std::min(12.0, height);
    body_ += fmt::format("<text x=\"{:.2f}\" y=\"{:.2f}\" font-size=\"{:.1f}\">{}</text>\n", nest_width_ + 16,
                         size / 3 - pixels(use.y) - height / 2, size, strip_name(use.strip));
    if (!cut_below) return;
    body_ += fmt::format("<path d=\"M-5 {:.2f}h{:.2f}\" stroke=\"#d7263d\" stroke-dasharray=\"5 3\"/>\n",
                         pixels(job_.gap.y) / 2 - pixels(use.y), nest_width_ + 10);
  }

  void draw_item(const PlacedItem& placed) {
    const Item& item = job_.items[placed.item];
    const Decimal width = placed.turned() ? item.height : item.width;
    const Decimal height = placed.turned() ? item.width : item.height;
    const Decimal bleed = job_.bleed_of(item);
    const char* colour = kColours[placed.item % kColours.size()];
    const std::string size = item.width.text() + " × " + item.height.text();
    if (bleed > Decimal()) {
      body_ += fmt::format("<rect {} fill=\"{}\" opacity=\"0.45\"/>\n",
                           box(placed.x - bleed, placed.y - bleed, width + bleed * 2, height + bleed * 2), colour);
    }
    body_ +=
        fmt::format("<rect {} fill=\"{}\" stroke=\"#3e4c59\" stroke-width=\"{:.2f}\"><title>{}, {}{}</title></rect>\n",
                    box(placed.x, placed.y, width, height), colour, std::min(0.7, pixels(std::min(width, height)) / 10),
                    escaped(item.id), size, placed.turned() ? ", turned" : "");
    draw_label({item.id, size}, pixels(placed.x) + pixels(width) / 2, -pixels(placed.y) - pixels(height) / 2,
               pixels(width), pixels(height));
  }

  /// The id and the size if both can be read, else the id alone. Upright, unless sideways is clearly larger.
  void draw_label(std::vector<std::string> lines, double x, double y, double width, double height) {
    if (replaced(lines[0], "x", " × ") == lines[1]) lines.erase(lines.begin());
    for (; !lines.empty(); lines.pop_back()) {
      const double letters = std::max(letters_in(lines.front()), 0.85 * letters_in(lines.back())) * kLetterWidth + 0.5;
      const auto size_within = [&](double along, double across) {
        return std::min({kLargestLabel, along / letters, across / (1.25 * size_of(lines))});
      };
      const bool sideways = size_within(height, width) > 1.4 * size_within(width, height);
      const double size = sideways ? size_within(height, width) : size_within(width, height);
      if (size < (lines.size() > 1 ? 1.4 : 1) * kSmallestLabel) continue;
      body_ += fmt::format("<g transform=\"translate({:.2f} {:.2f}){}\">", x, y, sideways ? " rotate(-90)" : "");
      for (int line = 0; line < size_of(lines); ++line) {
        body_ += fmt::format(R"(<text y="{:.1f}" font-size="{:.1f}">{}</text>)",
                             size * (0.9 + 1.1 * line - 0.55 * size_of(lines)), size * (line == 0 ? 1 : 0.85),
                             escaped(lines[line]));
      }
      body_ += "</g>\n";
      return;
    }
  }

  const Result& result_;
  const Job& job_;
  double nest_width_, column_width_, scale_;
  int columns_;
  std::string body_;
};

}  // namespace

std::string result_svg(const Result& result) { return Drawing(result).svg(); }

}  // namespace snug
