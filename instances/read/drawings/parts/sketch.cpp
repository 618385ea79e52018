#include "instances/read/drawings/parts/sketch.hpp"

#include "instances/error.hpp"
#include "instances/job/curves/path_data.hpp"
#include "instances/read/drawings/areas/enclosure.hpp"
#include "instances/read/drawings/colours.hpp"
#include "instances/read/drawings/outline.hpp"

namespace snug {
namespace {

constexpr Count kMostCurves = 1'000'000;
constexpr Count kMostSteps = 250'000'000;
constexpr Count kPenCost = 5000, kChordCost = 10, kCrossingCost = 100;

}  // namespace

// Reading straight into the job's unit keeps the polygons on its six places.
Sketch::Sketch(std::optional<Unit> stated, const ReadOptions& options)
    : unit(options.unit_given ? options.unit : stated.value_or(options.unit)),
      millimetre(10 * curve_tolerance(unit)),
      tolerance(curve_tolerance(unit)),
      choices(options.pens),
      frames(options.frames),
      first_release(options.first_release) {
  if (!options.tolerance) return;
  const bool comparable = options.unit != Unit::None && unit != Unit::None;
  tolerance = convert(*options.tolerance, comparable ? options.unit : unit, unit).to_double();
  if (tolerance <= 0) refuse("the tolerance must be above 0");
}

int Sketch::add_pen(const Pen& pen, PenUse use) {
  const auto [entry, fresh] = pen_indices_.try_emplace(pen, size_of(pens_));
  if (!fresh) return entry->second;
  charge(kPenCost);
  const PenUse named = first_release ? PenUse::Unknown : use_by_name(pen.layer, pen.fill.empty() && is_hairline(pen));
  // A centre line on the layer of the cuts is still none, but on that of the bends it is one.
  if (use == PenUse::Unknown || (use == PenUse::Omit && named == PenUse::Mark && !names_drafting_aid(pen.layer)))
    use = named;
  pens_.push_back(pen);
  uses_.push_back(chosen_use(pen, choices).value_or(use));
  return entry->second;
}

bool Sketch::looks_like_cut(const Pen& pen) const {
  const auto colour = find_colour(pen.stroke);
  return colour && pen.fill.empty() && is_hairline(pen) && colour->share(0) > 0.85 && colour->share(1) < 0.15;
}

bool Sketch::is_same_paint(const Pen& a, const Pen& b) const {
  return a.fill == b.fill && (first_release || a.fill_opacity == b.fill_opacity);
}

bool Sketch::cuts_by_name(int figure, int outline) const {
  const Pen& pen = pen_of(figure);
  const Pen& outer = pen_of(outline);
  // Within one layer, another colour is there to tell another tool.
  return use_of(figure) == PenUse::Cut && (pen.layer != outer.layer || pen.ink != outer.ink) &&
         !may_tell_other_depth(pen.layer, outer.layer);
}

bool Sketch::is_same_tool(const Pen& a, const Pen& b) const {
  const bool as_wide =
      (is_hairline(a) && is_hairline(b)) || std::max(a.width, b.width) <= 2 * std::min(a.width, b.width);
  return as_wide && a.layer == b.layer && a.ink == b.ink && a.stroke == b.stroke &&
         a.dashes.empty() == b.dashes.empty() && (!a.stroke.empty() || is_same_paint(a, b));
}

void Sketch::add(Figure figure) {
  if (figure.form != Mark::Form::Curves) figure.path = figure.footprint();
  if (figure.path.empty()) return;
  if (!is_within(figure.path, kLongestLength)) refuse("it reaches beyond 10^9");
  for (const Subpath& subpath : figure.path) curves_ += size_of(subpath.curves);
  if (curves_ > kMostCurves) refuse("the drawing has more than {} lines and curves", kMostCurves);
  charge(size_of(figure.name) + size_of(figure.text));
  for (const Subpath& subpath : figure.path) {
    for (const Curve& curve : subpath.curves) charge(kChordCost * curve.chords(fineness()));
  }
  figures_.push_back(std::move(figure));
}

std::string Sketch::place(Vec2 point, int figure) const {
  const std::string source = figure < 0 ? "" : figures_[figure].source;
  return fmt::format("x = {}, y = {}{}{}", rounded_text(point.x, 3), rounded_text(y_downwards ? -point.y : point.y, 3),
                     unit == Unit::None ? "" : fmt::format(" {}", name_of(unit)),
                     source.empty() ? "" : " (" + source + ")");
}

void Sketch::remark(const std::string& what, const std::string& place) {
  ++remarks_.try_emplace(what, place, 0).first->second.second;
}

std::vector<std::string> Sketch::notes() const {
  std::vector<std::string> all;
  for (const auto& [what, seen] : remarks_) {
    const auto& [first, count] = seen;
    all.push_back(fmt::format("{}: at {}{}", what, first, count > 1 ? fmt::format(", and {} more", count - 1) : ""));
  }
  return all;
}

void Sketch::charge(Count steps) {
  steps_ += steps;
  if (steps_ > kMostSteps) refuse("the drawing is too intricate to read; keep only its cut lines, or split it");
}

void Sketch::charge_for_clipping(const Path& path) {
  std::vector<Chord> chords;
  for (const Subpath& subpath : path)
    std::ranges::copy(chords_of(subpath.curves, fineness()), std::back_inserter(chords));
  charge(kChordCost * size_of(chords));
  const ExtentTree tree = tree_of(chords);
  for (int index = 0; index < size_of(chords); ++index) {
    tree.near(chords[index].extent(), [&](int other) {
      charge(other > index + 1 && chords[index].share_at(chords[other]) ? kCrossingCost : 1);
    });
  }
}

}  // namespace snug
