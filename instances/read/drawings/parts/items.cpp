#include "instances/read/drawings/parts/items.hpp"

#include <array>

#include "instances/job/words.hpp"
#include "instances/read/drawings/outline.hpp"
#include "instances/read/drawings/parts/joining.hpp"
#include "instances/read/drawings/regions.hpp"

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

class PartList {
 public:
  explicit PartList(Sketch& sketch) : sketch_(sketch), slack_(kSameShare * curve_tolerance(sketch.unit)) {}

  void add(Region region) {
    const Figure& figure = sketch_.figures()[region.figure];
    const Extent box = extent_of(region.contours.front());
    Path contours = transformed(std::move(region.contours), Affine::translation(box.low * -1));
    for (Subpath& contour : contours) contour = in_one_form(contour, &contour != contours.data());
    const double key = box.size().x + box.size().y * std::numbers::sqrt2;
    for (auto near = by_size_.lower_bound(key - 5 * slack_); near != by_size_.end() && near->first <= key + 5 * slack_;
         ++near) {
      if (!same(contours, contours_[near->second])) continue;
      Item& item = items_[near->second];
      item.quantity = item.quantity.value_or(0) + 1;
      if (item.id.empty()) item.id = figure.name;
      return;
    }
    Item item{.id = figure.name};
    at_place("measured up from its part's corner at " + sketch_.place(box.low, figure),
             [&] { item.set_shape(enclosing_shape(contours, sketch_.tolerance)); });
    if (contours.size() == 1 && is_rectangle(contours.front())) item.shape = nullptr;
    by_size_.emplace(key, size_of(items_));
    items_.push_back(std::move(item));
    contours_.push_back(std::move(contours));
  }

  std::vector<Item> finish() { return std::move(items_); }

 private:
  bool same(const Subpath& a, const Subpath& b) {
    const std::size_t count = a.curves.size();
    for (std::size_t shift = 0; shift < count && count == b.curves.size(); ++shift) {
      const auto agree = [&](std::size_t i) {
        sketch_.charge(2);
        return std::ranges::all_of(std::array{0.0, 0.3, 0.7}, [&](double t) {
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
  std::vector<Item> items_;
  std::vector<Path> contours_;
  std::multimap<double, int> by_size_;
};

}  // namespace

Sketch sketch_for(std::optional<Unit> stated, const ReadOptions& options) {
  Sketch sketch;
  // Reading straight into the job's unit keeps the polygons on its six places.
  sketch.unit = options.unit_given ? options.unit : stated.value_or(options.unit);
  sketch.tolerance = curve_tolerance(sketch.unit);
  if (options.tolerance) {
    const bool comparable = options.unit != Unit::None && sketch.unit != Unit::None;
    sketch.tolerance = convert(*options.tolerance, comparable ? options.unit : sketch.unit, sketch.unit).to_double();
    if (sketch.tolerance <= 0) refuse("the tolerance must be above 0");
  }
  return sketch;
}

Reading read_sketch(Sketch sketch, std::vector<std::string> notes) {
  join_lines(sketch);
  PartList parts(sketch);
  for (Region& region : find_regions(sketch)) parts.add(std::move(region));
  Reading reading{.job = {{sketch.unit}, {}, parts.finish()}, .notes = std::move(notes)};
  const std::vector<std::string> remarks = sketch.notes();
  if (reading.job.items.empty())
    refuse("the drawing has no closed outline{}{}", remarks.empty() ? "" : "; ", joined(remarks, "; "));
  reading.notes.insert(reading.notes.end(), remarks.begin(), remarks.end());
  return reading;
}

}  // namespace snug
