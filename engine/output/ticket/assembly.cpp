#include "engine/output/ticket/assembly.hpp"

#include <fmt/format.h>

#include "engine/output/pages/parts.hpp"
#include "instances/job/artwork.hpp"
#include "instances/job/curves/path_data.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

// In millimetres:
constexpr double kHighestMap = 110;
constexpr double kLargestPanelNumber = 6;

Vec2 as_point(Decimal x, Decimal y) { return {x.to_double(), y.to_double()}; }

Extent place_of_panel(const Item& item) {
  const Vec2 corner = as_point(item.panel->x, item.panel->y);
  return {corner, corner + as_point(item.width, item.height)};
}

void write_panel_number(Canvas& canvas, int number, const Extent& box) {
  const double size = std::min({kLargestPanelNumber, box.size().x / 3, box.size().y / 3});
  canvas.add("1 g");
  canvas.path({ellipse_subpath(box.centre(), {size, size})}, "B");
  canvas.add("0 g");
  canvas.text(std::to_string(number), box.centre() - Vec2{0, 0.36 * size},
              {.size = size, .weight = Weight::Bold, .align = Align::Centre});
}

/// Empty for panels that only butt.
std::string overlap_sentence(const Job& job, const std::vector<int>& panels) {
  Decimal overlap;
  for (const int index : panels) {
    // Only the second panel of a row or a column starts within the first.
    const Item& item = job.items[index];
    if (item.panel->x > Decimal()) overlap = std::max(overlap, item.width - item.panel->x);
    if (item.panel->y > Decimal()) overlap = std::max(overlap, item.height - item.panel->y);
  }
  const Decimal shown = Decimal::from_units(overlap.units(3, Round::Down), 3);
  return shown > Decimal() ? fmt::format(" Neighbours overlap by about {}.", with_unit(shown, job.unit)) : "";
}

void add_assembly_map(Flow& flow, const Job& job, const std::vector<int>& panels, Thumbnails& thumbnails) {
  const Item& first = job.items[panels.front()];
  const Vec2 whole = as_point(first.panel->whole_width, first.panel->whole_height);
  const double scale = std::min(flow.width() / whole.x, kHighestMap / whole.y);
  flow.heading("Assembly of " + first.panel->of, whole.y * scale + 30);
  flow.paragraph(fmt::format("{} in {}, seen from the front.{}",
                             size_text(first.panel->whole_width, first.panel->whole_height, job.unit),
                             counted(size_of(panels), "panel"), overlap_sentence(job, panels)),
                 {.size = 2.8});
  flow.skip(2);
  const Vec2 corner = flow.take(whole.y * scale).low;
  Canvas& canvas = flow.canvas();
  const auto box_of = [&](int item) {
    const Extent place = place_of_panel(job.items[item]);
    return Extent{corner + place.low * scale, corner + place.high * scale};
  };
  for (const int item : panels) {
    if (const auto draw = thumbnails.of(item)) draw(canvas, box_of(item));
  }
  canvas.add("q");
  // A white line under the black one shows on dark artwork too.
  for (const char* pen : {"1 G 0.6 w", "0 G 0.2 w"}) {
    canvas.add(pen);
    for (const int item : panels) canvas.box(box_of(item), "S");
  }
  std::vector<Flow::Line> lines;
  for (const int index : panels) {
    const Item& item = job.items[index];
    const Extent place = place_of_panel(item);
    write_panel_number(canvas, item.panel->number, box_of(index));
    const auto span = [](double from, double to) { return rounded_text(from, 3) + " to " + rounded_text(to, 3); };
    lines.push_back({{std::to_string(item.panel->number), item.id, size_text(item.width, item.height, job.unit),
                      span(place.low.x, place.high.x), span(place.low.y, place.high.y)}});
  }
  canvas.add("Q");
  flow.skip(3);
  flow.table({{"Panel", Align::Right}, {"Part", Align::Left, true}, {"Size"}, {"From the left"}, {"From the bottom"}},
             lines);
}

}  // namespace

void add_assembly_maps(Flow& flow, const Job& job, Thumbnails& thumbnails) {
  std::map<std::string, std::vector<int>> wholes;
  for (int index = 0; index < size_of(job.items); ++index) {
    if (job.items[index].panel) wholes[job.items[index].panel->of].push_back(index);
  }
  for (const auto& whole : wholes) add_assembly_map(flow, job, whole.second, thumbnails);
}

}  // namespace snug
