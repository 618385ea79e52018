#include "engine/output/cutting/svg_cuts.hpp"

#include "engine/output/cutting/badges.hpp"
#include "engine/output/cutting/offcuts.hpp"
#include "engine/output/escapes.hpp"
#include "engine/output/placed_parts.hpp"
#include "engine/output/summary.hpp"
#include "instances/job/orders.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

// In pixels:
constexpr double kStepRadius = 6.5;
constexpr double kLargestText = 15;
constexpr double kBarLength = 900, kBarHeight = 34, kBarPitch = 72, kBarPadding = 24;

constexpr double kLetter = 0.62;  // of the font's size, on the safe side
constexpr const char* kCutColour = "#d7263d";
/// It has no fill, which would hide its defects.
constexpr const char* kOffcutStyle = R"(fill="none" stroke="#2f9e44" stroke-width="1.2")";

Extent in_pixels(const Extent& box, double scale) {
  return extent_between({box.low.x * scale, -box.low.y * scale}, {box.high.x * scale, -box.high.y * scale});
}

Extent in_pixels(const PlacedBox& box, double scale) {
  return in_pixels(Extent{{box.left.to_double(), box.bottom.to_double()}, {box.right.to_double(), box.top.to_double()}},
                   scale);
}

std::string svg_box(const Extent& box, std::string_view style) {
  return fmt::format("<rect x=\"{:.2f}\" y=\"{:.2f}\" width=\"{:.2f}\" height=\"{:.2f}\" {}/>\n", box.low.x, box.low.y,
                     box.size().x, box.size().y, style);
}

/// The most that an item's label takes: its lines are centred, and may run sideways on an item that stands.
void add_label_room(const Item& item, const Extent& box, std::vector<Extent>& labels) {
  const std::string size = legible(item.width).text() + " × " + legible(item.height).text();
  const double lines = item.order ? 3 : 2;
  const double longest =
      std::max<double>(letters_in(item.id), 0.85 * std::max(letters_in(size), letters_in(order_note(item))));
  const auto half = [&](double along, double across) {
    const double largest = std::min({kLargestText, along / (letters_in(item.id) * kLetter + 0.5), across / 1.25});
    return Vec2{std::min(along, largest * longest * kLetter), std::min(across, largest * 1.1 * lines)} * 0.5;
  };
  const Vec2 lying = half(box.size().x, box.size().y);
  labels.push_back({box.centre() - lying, box.centre() + lying});
  if (box.size().y <= 1.4 * box.size().x) return;
  const Vec2 standing = half(box.size().y, box.size().x);
  labels.push_back({box.centre() - Vec2{standing.y, standing.x}, box.centre() + Vec2{standing.y, standing.x}});
}

/// The first of the texts that can be read in the box. `room` becomes what it takes.
std::string svg_caption(const std::vector<std::string>& texts, Extent& room) {
  const bool sideways = room.size().y > 2 * room.size().x;
  const Vec2 space = sideways ? Vec2{room.size().y, room.size().x} : room.size();
  const Vec2 centre = room.centre();
  room = {};
  for (const std::string& text : texts) {
    const double letters = letters_in(text) * kLetter + 0.5;
    const double size = std::min({12.0, space.x / letters, space.y / 1.25});
    if (size < (&text == &texts.back() ? 5 : 9)) continue;
    const Vec2 half = (sideways ? Vec2{1, letters} : Vec2{letters, 1}) * (size / 2);
    room = {centre - half, centre + half};
    return fmt::format("<text transform=\"translate({:.2f} {:.2f}){}\" y=\"{:.1f}\" font-size=\"{:.1f}\">{}</text>\n",
                       centre.x, centre.y, sideways ? " rotate(-90)" : "", size / 3, size, xml_escaped(text));
  }
  return "";
}

std::string svg_offcut(const Job& job, const PlacedBox& offcut, Extent& room) {
  const std::string box = svg_box(room, kOffcutStyle);
  return box + svg_caption({"offcut " + offcut_size(job, offcut), offcut_size(job, offcut)}, room);
}

std::string svg_bar(const Job& job, const PlannedNest& nest, double scale) {
  const auto span = [&](Decimal from, Decimal to) {
    return Extent{{from.to_double() * scale, 0}, {to.to_double() * scale, kBarHeight}};
  };
  std::string text = svg_box(span({}, nest.length), R"(fill="#f3f4f6" stroke="#52606d")");
  for (const PlacedItem& placed : nest.placements) {
    const Item& item = job.items[placed.item];
    const std::string length = legible(item.height).text();
    Extent room = span(placed.y, placed.y + item.height);
    // Steps of the golden angle keep the hues of any few items apart.
    text +=
        svg_box(room, fmt::format(R"x(fill="hsl({}, 55%, 82%)" stroke="#3e4c59" stroke-width="0.7" data-item="{}")x",
                                  (200 + Count{137} * placed.item) % 360, xml_escaped(item.id)));
    text += svg_caption({item.id == length ? length : item.id + " " + length, length}, room);
  }
  for (const PlacedBox& offcut : offcuts_of(job, nest)) {
    Extent room = span(offcut.bottom, offcut.top);
    text += svg_offcut(job, offcut, room);
  }
  return text;
}

}  // namespace

std::string svg_cuts(const Job& job, const PlannedNest& nest, double scale) {
  std::string text;
  std::vector<Extent> labels;
  for (const PlacedBox& offcut : offcuts_of(job, nest))
    text += svg_offcut(job, offcut, labels.emplace_back(in_pixels(offcut, scale)));
  const CuttingSteps steps = cutting_steps(job, nest);
  if (steps.cuts.empty()) return text;
  for (const PlacedItem& placed : nest.placements)
    add_label_room(job.items[placed.item], in_pixels(finished(job, box_of(job, placed)), scale), labels);
  std::vector<Extent> lines;
  for (const Cut& cut : steps.cuts) {
    const Extent& line = lines.emplace_back(in_pixels(blade_line(job, cut), scale));
    text += fmt::format("<path d=\"M{:.2f} {:.2f}L{:.2f} {:.2f}\" stroke=\"{}\" stroke-width=\"{}\"{}/>\n", line.low.x,
                        line.low.y, line.high.x, line.high.y, kCutColour, cut.stage == 1 && !cut.trim ? 1.4 : 0.8,
                        cut.trim ? " stroke-dasharray=\"4 2\"" : "");
  }
  const Extent frame = in_pixels(edges_of(job, nest), scale).grown(kStepRadius);
  for (const StepBadge& badge : place_badges(steps, lines, kStepRadius, frame, std::move(labels))) {
    text += fmt::format(
        "<g transform=\"translate({:.2f} {:.2f})\"><circle r=\"{}\" fill=\"{}\"/>"
        "<text y=\"2.8\" font-size=\"8\" fill=\"#fff\">{}</text></g>\n",
        badge.centre.x, badge.centre.y, kStepRadius, kCutColour, badge.number);
  }
  return text;
}

std::string svg_of_bars(const Result& result) {
  Decimal longest;
  for (const PlannedNest& nest : result.plan.nests) longest = std::max(longest, nest.length);
  const std::string title = headline(result);
  std::string text = fmt::format("<text y=\"12\" font-size=\"{:.1f}\">{}</text>\n",
                                 std::min(kLargestText, kBarLength / (letters_in(title) * 0.56)), xml_escaped(title));
  double y = 2 * kBarPadding;
  for (int index = 0; index < size_of(result.plan.nests); ++index, y += kBarPitch) {
    text += fmt::format(
        "<text y=\"{:.0f}\" font-size=\"13\" font-weight=\"bold\">{}</text>\n"
        "<g transform=\"translate(0 {:.0f})\" text-anchor=\"middle\">\n{}</g>\n",
        y, xml_escaped(nest_title(result, index)), y + 8,
        svg_bar(result.job, result.plan.nests[index], kBarLength / longest.to_double()));
  }
  return fmt::format(
      R"x(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" font-family="Helvetica, Arial, sans-serif" fill="#1f2933">
<!-- Made by Snug -->
<rect width="{0}" height="{1}" fill="#fff"/>
<g transform="translate({2} {2})" data-snug="guide">
{3}</g>
</svg>
)x",
      kBarLength + 2 * kBarPadding, y + kBarPadding, kBarPadding, text);
}

}  // namespace snug
