#include "instances/read/drawings/parts/items.hpp"

#include <array>

#include "instances/job/curves/path_data.hpp"
#include "instances/job/words.hpp"
#include "instances/read/drawings/outline.hpp"

namespace snug {
namespace {

/// Of the default tolerance: 0.002 mm. Programs round their coordinates, so copies differ by about half of that.
constexpr double kSameShare = 0.02;

/// A circle and a rectangle are the same wherever they start, and in however many pieces they are drawn.
Subpath in_one_form(Subpath contour, bool hole) {
  const Curve first = contour.curves.front();
  if (std::ranges::all_of(contour.curves, [&](const Curve& curve) {
        return curve.is_circular() && norm(curve.centre - first.centre) < 1e-8 * norm(first.u);
      })) {
    return ellipse_subpath(first.centre, Vec2{1, hole ? -1.0 : 1.0} * norm(first.u));
  }
  if (!is_rectangle(contour)) return contour;
  contour = rectangle_subpath(extent_of(contour));
  if (hole) contour.reverse();
  return contour;
}

/// Whether Snug's own line says as much as the drawing's one pen, which then is black or was never chosen.
bool is_bare(Sketch& sketch, const std::vector<DrawnPart>& parts) {
  return sketch.first_release || std::ranges::all_of(parts, [&](const DrawnPart& part) {
           const Pen& pen = sketch.pen_of(part.figure);
           const bool by_default = pen.is_plain() || sketch.figures()[part.figure].unstyled ||
                                   (pen.layer == "0" && pen.stroke == "#000000" && pen.dashes.empty());
           return by_default && part.painted.empty() && part.linework.marks.size() == 1;
         });
}

class PartList {
 public:
  PartList(Sketch& sketch, bool bare)
      : sketch_(sketch), slack_(kSameShare * curve_tolerance(sketch.unit)), bare_(bare) {}

  void add(DrawnPart part) {
    const Figure& figure = sketch_.figures()[part.figure];
    const Extent box = extent_of(part.contours.front());
    const Affine to_corner = Affine::translation(box.low * -1);
    part.linework.frame = sketch_.markup_frame;
    part.linework = transformed(std::move(part.linework), to_corner);
    for (Path* path : {&part.contours, &part.for_nesting}) {
      *path = transformed(std::move(*path), to_corner);
      for (Subpath& contour : *path) contour = in_one_form(contour, &contour != path->data());
    }
    const double key = box.size().x + box.size().y * std::numbers::sqrt2;
    for (auto near = by_size_.lower_bound(key - 5 * slack_); near != by_size_.end() && near->first <= key + 5 * slack_;
         ++near) {
      if (!same(part, box.low, parts_[near->second], corners_[near->second])) continue;
      Item& item = items_[near->second];
      item.quantity = item.quantity.value_or(0) + 1;
      if (item.id.empty()) item.id = figure.name;
      return;
    }
    Item item{.id = figure.name};
    at_place("measured up from its part's corner at " + sketch_.place(box.low, part.figure),
             [&] { item.set_shape(shape_of(part, sketch_.tolerance)); });
    if (part.for_nesting.size() == 1 && is_rectangle(part.contours.front())) item.shape = nullptr;
    if (!bare_ && !part.painted.empty()) part.linework.svg = sketch_.markup(part.painted);
    sketch_.charge(size_of(part.linework.svg));
    if (!bare_) item.linework = std::make_shared<const Linework>(part.linework);
    by_size_.emplace(key, size_of(items_));
    items_.push_back(std::move(item));
    parts_.push_back(std::move(part));
    corners_.push_back(box.low);
  }

  std::vector<Item> finish() { return std::move(items_); }

 private:
  bool same(const DrawnPart& a, Vec2 a_corner, const DrawnPart& b, Vec2 b_corner) {
    if (!same(a.contours, b.contours)) return false;
    const auto same_mark = [&](const Mark& one, const Mark& other) {
      if (a.linework.pens[one.pen] != b.linework.pens[other.pen] || one.role != other.role || one.text != other.text)
        return false;
      return one.role == Mark::Role::Edge ? same(in_one_order(one.path), in_one_order(other.path))
                                          : same(one.footprint(), other.footprint());
    };
    // What pens do not tell is the same only if one element draws both.
    const auto same_element = [&](int one, int other) {
      const Figure& first = sketch_.figures()[one];
      const Figure& second = sketch_.figures()[other];
      return first.element == second.element &&
             same(transformed(first.path, Affine::translation(b_corner - a_corner)), second.path);
    };
    return bare_ || (std::ranges::equal(a.linework.marks, b.linework.marks, same_mark) &&
                     std::ranges::equal(a.painted, b.painted, same_element));
  }

  /// An edge is the same whichever way it runs.
  [[nodiscard]] Path in_one_order(Path path) const {
    for (Subpath& contour : path) {
      if (area_within(points_along(contour, sketch_.tolerance)) < 0) contour.reverse();
      if (contour.closed) contour = in_one_form(contour, false);
    }
    return path;
  }

  bool same(const Subpath& a, const Subpath& b) {
    const std::size_t count = a.curves.size();
    for (std::size_t shift = 0; shift < (a.closed ? count : 1) && count == b.curves.size(); ++shift) {
      const auto agree = [&](std::size_t i) {
        sketch_.charge(2);
        return std::ranges::all_of(std::array{0.0, 0.3, 0.7, 1.0}, [&](double t) {
          return norm(a.curves[i].at(t) - b.curves[(i + shift) % count].at(t)) <= slack_;
        });
      };
      std::size_t agreed = 0;
      while (agreed < count && agree(agreed)) ++agreed;
      if (agreed == count) return true;
    }
    return false;
  }

  bool same(const Path& a, const Path& b) {
    sketch_.charge(1);
    if (a.size() != b.size()) return false;
    // The holes are mostly in the same order.
    for (std::size_t i = 0; i < a.size(); ++i) {
      if (!same(a[i], b[i]) && std::ranges::none_of(b, [&](const Subpath& other) { return same(a[i], other); }))
        return false;
    }
    return true;
  }

  Sketch& sketch_;
  double slack_;
  bool bare_;
  std::vector<Item> items_;
  std::vector<DrawnPart> parts_;
  std::vector<Vec2> corners_;
  std::multimap<double, int> by_size_;
};

}  // namespace

Shape shape_of(const DrawnPart& part, double tolerance) {
  const auto with_true_edges = [&](Shape shape) {
    shape.path = path_data(part.contours);
    return shape;
  };
  try {
    Shape shape = enclosing_shape(part.for_nesting, tolerance);
    return part.has_lines_in_holes ? with_true_edges(std::move(shape)) : shape;
  } catch (const InputError&) {
    if (part.for_nesting.size() == 1) throw;
    return with_true_edges(enclosing_shape({part.contours.front()}, tolerance));
  }
}

Reading read_sketch(Sketch& sketch, std::vector<std::string> notes) {
  DrawnParts found = find_parts(sketch);
  std::vector<std::string> remarks = sketch.first_release ? std::vector<std::string>() : pen_notes(sketch, found.parts);
  if (sketch.first_release && std::ranges::any_of(found.parts, [](const DrawnPart& part) {
        return std::ranges::any_of(part.linework.marks, [](const Mark& mark) { return mark.role != Mark::Role::Edge; });
      })) {
    remarks.emplace_back("lines, fills and text on its parts were left out, as version 0.1 did");
  }
  std::ranges::copy(sketch.notes(), std::back_inserter(remarks));
  if (found.parts.empty())
    refuse("the drawing has no closed outline{}{}", remarks.empty() ? "" : "; ", joined(remarks, "; "));
  PartList parts(sketch, is_bare(sketch, found.parts));
  for (DrawnPart& part : found.parts) parts.add(std::move(part));
  Reading reading{.job = {{sketch.unit}, {}, parts.finish()}, .notes = std::move(notes)};
  reading.notes.insert(reading.notes.end(), remarks.begin(), remarks.end());
  const auto rounded = [](double length) { return Decimal::from_units(std::llround(length * 1e6), 6); };
  for (const Vec2 size : found.stock)
    reading.stock.push_back({.id = "frame", .width = rounded(size.x), .length = rounded(size.y)});
  return reading;
}

}  // namespace snug
