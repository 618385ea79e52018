#include "engine/output/print/marks.hpp"

#include <fmt/format.h>

#include <array>
#include <map>
#include <set>

#include "engine/output/pages/pages.hpp"
#include "instances/job/orders.hpp"

namespace snug {
namespace {

// In millimetres:
constexpr double kClearance = 0.499;
constexpr double kCropOffset = 1;  // from the bleed
constexpr double kCropWidth = 0.1;
constexpr std::array kCropLengths{5.0, 4.0, 3.0, 2.0, 1.5};
constexpr std::array kLabelSizes{2.5, 1.8};
constexpr std::array kTitleSizes{3.5, 2.5, 1.8};

constexpr std::array<Vec2, 4> kSides{{{0, -1}, {0, 1}, {-1, 0}, {1, 0}}};
constexpr std::array<Vec2, 4> kCorners{{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}};

/// The middle of a side, or a corner.
Vec2 point_on(const Extent& box, Vec2 side) {
  return box.centre() + Vec2{side.x * box.size().x, side.y * box.size().y} * 0.5;
}

/// The order is shortened only once the name is down to its first letters. Empty if the width is of no use.
std::string shortened_label(Typesetter& type, const std::string& name, const std::string& order, double width) {
  constexpr double kFewestLetters = 4, kLeastOfName = 2;
  if (width < kFewestLetters) return "";
  if (order.empty()) return type.shortened(name, width);
  if (width < 2 * kFewestLetters && type.line(", " + order).width > width - kLeastOfName)
    return type.shortened(order, width);
  const std::string end = type.shortened(", " + order, width - kLeastOfName);
  return type.shortened(name, width - type.line(end).width) + end;
}

}  // namespace

PdfObject spot_colour(const std::string& name, const std::string& cmyk) {
  return PdfObject::parse(fmt::format(
      "[/Separation{}/DeviceCMYK<</FunctionType 2 /Domain[0 1] /Range[0 1 0 1 0 1 0 1] /C0[0 0 0 0] /C1[{}] /N 1>>]",
      PdfObject::newName("/" + name).unparse(), cmyk));
}

std::vector<std::string> Marks::Shortfall::warnings() const {
  std::vector<std::string> all;
  if (crop_marks_left_out > 0) {
    all.push_back(fmt::format("there is no room for {} of {} crop marks; they need a gap and a margin of 3 mm",
                              crop_marks_left_out, crop_marks));
  }
  if (labels_left_out > 0) {
    all.push_back(fmt::format("there is no room for {} of {} labels; a wider gap or margin would hold them",
                              labels_left_out, labels));
  }
  return all;
}

Marks::Marks(Canvas& canvas, const Extent& page, const std::vector<Printed>& items, Shortfall& shortfall)
    : canvas_(canvas), page_(page), items_(items), shortfall_(shortfall), room_(page, items) {}

void Marks::add_dot(Vec2 centre) {
  canvas_.path({ellipse_subpath(centre, {kDotRadius, kDotRadius})}, "f");
  room_.take(Extent{centre, centre}.grown(kDotRadius + 1));
}

void Marks::add_crop_marks() {
  std::vector<Extent> marks;
  // A mark anywhere on a line serves every corner on it. So for each line this counts those that are left without.
  std::map<std::pair<bool, long long>, Count> unmarked;
  std::set<std::pair<bool, long long>> marked;
  for (const Printed& item : items_) {
    if (!item.part->outline.empty()) continue;
    for (const Vec2 corner : kCorners) {
      const Vec2 point = point_on(item.trim, corner);
      if (!page_.grown(1e-6).holds({point, point})) continue;
      for (const Vec2 way : {Vec2{corner.x, 0}, Vec2{0, corner.y}}) {
        const Vec2 start = point + way * (item.reach + kCropOffset);
        const auto mark = [&](double length) { return extent_between(start, start + way * length); };
        const auto* length = std::ranges::find_if(
            kCropLengths, [&](double tried) { return room_.is_bare(mark(tried).grown(kClearance)); });
        ++shortfall_.crop_marks;
        const std::pair line{way.x == 0, std::llround((way.x == 0 ? point.x : point.y) / kCropWidth)};
        if (length == kCropLengths.end()) {
          ++unmarked[line];
        } else {
          marks.push_back(mark(*length));
          marked.insert(line);
        }
      }
    }
  }
  for (const auto& [line, count] : unmarked) shortfall_.crop_marks_left_out += marked.contains(line) ? 0 : count;
  if (marks.empty()) return;
  canvas_.use("/ColorSpace", "/All", spot_colour("All", "1 1 1 1"));
  canvas_.add(fmt::format("q /All CS 1 SCN {} w", kCropWidth));
  // Those of neighbours may run into each other, so they become obstacles only now.
  for (const Extent& mark : marks) {
    canvas_.line(mark.low, mark.high);
    room_.take(mark);
  }
  canvas_.add("Q");
}

bool Marks::write(const std::string& text, const TextStyle& style, Vec2 anchor, Vec2 side) {
  const Affine turn = Affine::rotation(style.sideways ? 90 : 0) * Affine::scaling(style.size, style.size);
  const Extent& ink = canvas_.type().line(text).ink;
  const Extent room = extent_between(turn(ink.low), turn(ink.high)).grown(kClearance);
  const Vec2 origin = anchor + side * 0.001 - point_on(room, side * -1);
  const Extent placed{room.low + origin, room.high + origin};
  if (!room_.is_bare(placed)) return false;
  canvas_.text(text, origin, style);
  room_.take(placed.grown(-kClearance));
  return true;
}

bool Marks::write_beside(const Printed& item, double size, const std::function<std::string(double)>& fitted) {
  const Extent inked = item.trim.grown(item.reach);
  return std::ranges::any_of(kSides, [&](Vec2 side) {
    const bool sideways = side.x != 0;
    const std::string text = fitted((sideways ? item.trim.size().y : item.trim.size().x) / size - 0.5);
    return !text.empty() && write(text, {.size = size, .sideways = sideways}, point_on(inked, side), side);
  });
}

/// Shapes are nested into each other's boxes, but may leave room along their outlines.
bool Marks::write_along_outline(const Printed& item, double size, const std::string& text) {
  constexpr int kMostTries = 32;
  const Polyline& ring = item.part->outline;
  if (ring.empty() || canvas_.type().line(text).width * size > item.trim.longer_side()) return false;
  for (int step = 0; step < kMostTries; ++step) {
    const double along = 1.0 * step * size_of(ring) / kMostTries;
    const int at = static_cast<int>(along);
    const Vec2 point = item.trim.low + ring[at] + (ring[(at + 1) % ring.size()] - ring[at]) * (along - at);
    for (const Vec2 side : kCorners) {
      if (write(text, {.size = size}, point + side * item.reach, side)) return true;
    }
  }
  return false;
}

void Marks::add_label(const Printed& printed, const Item& item) {
  ++shortfall_.labels;
  const auto write_whole = [&](const std::string& text) {
    const auto whole = [&](double width) { return canvas_.type().line(text).width > width ? "" : text; };
    return std::ranges::any_of(kLabelSizes, [&](double size) {
      return write_beside(printed, size, whole) || write_along_outline(printed, size, text);
    });
  };
  if (write_whole(label_of(item))) return;
  const std::string name = id_without_order(item);
  const std::string& order = order_of(item).name;
  if (!order_of(item).due.empty() && write_whole(order.empty() ? name : name + ", " + order)) return;
  const auto shortened = [&](double width) { return shortened_label(canvas_.type(), name, order, width); };
  if (!write_beside(printed, kLabelSizes.back(), shortened)) ++shortfall_.labels_left_out;
}

void Marks::add_title(const std::string& title) {
  constexpr int kTries = 10;
  ++shortfall_.labels;
  for (const double size : kTitleSizes) {
    for (const Vec2 side : kSides) {
      const Vec2 along{std::abs(side.y) * page_.size().x, std::abs(side.x) * page_.size().y};
      for (int step = 0; step < kTries; ++step) {
        const int outwards = step % 2 == 0 ? step / 2 : -(step + 1) / 2;
        const Vec2 anchor = point_on(page_, side) + along * (1.0 * outwards / kTries);
        if (write(title, {.size = size, .sideways = side.x != 0}, anchor, side * -1)) return;
      }
    }
  }
  ++shortfall_.labels_left_out;
}

}  // namespace snug
