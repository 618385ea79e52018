#include "fallback/shapes/raster_placer.hpp"

#include "instances/model/shape_rules.hpp"

namespace snug {
namespace {

/// So many of a part's poses are compared once the job is overdue.
constexpr int kPosesWhenLate = 12;

/// Low places come first, and then flat poses.
std::pair<Wide, Length> level_of(const Placement& placed) { return {4 * Wide{placed.y} + 3 * placed.height, placed.x}; }

}  // namespace

bool any_layout_will_do(const ShapeProblem& problem) {
  const Problem& base = problem.base;
  if (base.rules || !problem.obstacles.empty() || !problem.pinned.empty()) return false;
  if (base.goal == Goal::Value) return std::ranges::none_of(problem.parts, &Part::least);
  return base.goal == Goal::Material && base.in_stock >= problem.copies();
}

RasterPlacer::RasterPlacer(const ShapeProblem& problem, RasterScale scale, std::vector<bool> barred, Budget& budget)
    : problem_(problem),
      scale_(scale),
      step_(static_cast<Length>(scale.cell)),
      barred_(std::move(barred)),
      budget_(budget),
      any_layout_will_do_(any_layout_will_do(problem)),
      keeper_(problem.base),
      grid_(scale.cells(scale.frame.width) + 1, scale.rim),
      masks_(problem.poses.size()) {
  barred_.resize(problem.poses.size());
}

void RasterPlacer::open(bool with_pins) {
  grid_ = RasterGrid(scale_.cells(scale_.frame.width) + 1, scale_.rim);
  nest_ = {};
  ++rank_;
  Work work = 0;
  const auto block = [&](const Polygon& polygon) {
    grid_.take(runs_of(polygon, scale_.cell, -scale_.rim, scale_.cells(scale_.frame.height) + scale_.rim), 0, 0, work);
  };
  for (const Polygon& obstacle : problem_.obstacles) block(obstacle);
  for (const Placement& pinned : with_pins ? problem_.pinned : std::vector<Placement>()) {
    block(moved(problem_.poses[pinned.kind].footprint, {pinned.x, pinned.y}));
    add(pinned);
  }
  for (Mask& mask : masks_) mask.lowest = 0;
  top_row_ = 0;
}

bool RasterPlacer::may_repeat_with(int part) const {
  const Placement copy = problem_.placement(problem_.parts[part].poses.front(), {});
  return keeper_.may_repeat(rank_, {&copy, 1});
}

std::optional<Box> RasterPlacer::range_of(int pose, Length floor) const {
  std::optional<Window> window = barred_[pose] ? std::nullopt : keeper_.window(rank_, pose);
  if (!window) return std::nullopt;
  window->narrow({0, floor, scale_.frame.width, scale_.frame.height});
  const Size box = problem_.poses[pose].box;
  if (!window->has_room_for(box)) return std::nullopt;
  return Box{{window->left, window->bottom}, {window->right - box.width, window->top - box.height}};
}

std::vector<CellRun> RasterPlacer::runs_at(int pose, Point at) {
  const Pose& own = problem_.poses[pose];
  std::vector<CellRun> runs =
      runs_of(moved(own.footprint, at), scale_.cell, -scale_.rim, scale_.cells(at.y + own.box.height) + scale_.rim);
  work_ += 500 * size_of(runs);
  return runs;
}

// A range only narrows as a nest fills, so a row that had no place never has one.
std::optional<Point> RasterPlacer::lowest_place(Mask& mask, Box range) {
  const auto first = static_cast<int>(range.low.x / step_);
  const auto last = static_cast<int>((range.high.x - mask.phase.x) / step_);
  int& row = mask.lowest;
  for (row = std::max(row, static_cast<int>(range.low.y / step_)); row * step_ + mask.phase.y <= range.high.y; ++row) {
    if (const auto column = grid_.first_free(mask.runs, row, first, last, work_))
      return Point{*column * step_, row * step_} + mask.phase;
  }
  return std::nullopt;
}

// The positions start at the range's own corner, so that a part finds a zone that it just fills.
std::optional<Placement> RasterPlacer::lowest_place(int pose, Length floor, const std::optional<Placement>& rival) {
  std::optional<Box> range = range_of(pose, floor);
  if (!range) return std::nullopt;
  Mask& mask = masks_[pose];
  if (mask.runs.empty() || mask.phase != phase_of(*range)) {
    mask.phase = phase_of(*range);
    mask.runs = runs_at(pose, mask.phase);
  }
  const Length height = problem_.poses[pose].box.height;
  if (hurried_ && range->high.y + height == scale_.frame.height)
    mask.lowest = std::max(mask.lowest, top_row_ - 2 * scale_.cells(height));
  if (rival) {
    const Wide highest = floor_div<Wide>(level_of(*rival).first - 3 * height - (rival->x == 0 ? 1 : 0), 4);
    range->high.y = static_cast<Length>(std::min<Wide>(range->high.y, highest));
  }
  const std::optional<Point> at = lowest_place(mask, *range);
  return at ? std::optional(problem_.placement(pose, *at)) : std::nullopt;
}

bool RasterPlacer::place(int part, Length floor) {
  if (trial_) trial_->parts.push_back(part);
  std::optional<Placement> best;
  const std::vector<int>& poses = problem_.parts[part].poses;
  const auto try_every = [&](int stride) {
    for (int index = 0; index < size_of(poses); index += stride) {
      const std::optional<Placement> placed = lowest_place(poses[index], floor, best);
      if (placed && (!best || level_of(*placed) < level_of(*best))) best = placed;
    }
  };
  const int stride = hurried_ && budget_.overdue() ? ceil_div(size_of(poses), kPosesWhenLate) : 1;
  try_every(stride);
  // The other poses are only spared where the part can wait for the next nest.
  if (!best && stride > 1 && (nest_.placements.empty() || !any_layout_will_do_)) try_every(1);
  if (best) {
    take(masks_[best->kind], {best->x, best->y});
    add(*best);
  }
  if (const Design* design = design_of(problem_, problem_.parts[part].poses.front()))
    work_ += 100 * size_of(design->memberships) * size_of(problem_.parts[part].poses);
  charge();
  return best.has_value();
}

std::optional<std::vector<Placement>> RasterPlacer::lay_out(std::span<const int> cluster) {
  std::vector<Placement> members;
  Point corner{Window::kFar, Window::kFar};
  for (const int part : cluster) {
    if (problem_.parts[part].at) continue;
    // Only the unturned pose can be left.
    const auto pose = std::ranges::find_if(problem_.parts[part].poses, [&](int own) { return !barred_[own]; });
    if (pose == problem_.parts[part].poses.end()) return std::nullopt;
    const Point at = design_of(problem_, *pose)->offset;
    for (const Placement& other : members) {
      if (rows_hold_apart(problem_, other.kind, *pose)) continue;
      if (!no_fits_) no_fits_.emplace(problem_);
      if (no_fits_->of(other.kind, *pose, budget_).forbids(at - Point{other.x, other.y})) return std::nullopt;
    }
    members.push_back(problem_.placement(*pose, at));
    corner = {std::min(corner.x, at.x), std::min(corner.y, at.y)};
  }
  for (Placement& member : members) member = problem_.placement(member.kind, Point{member.x, member.y} - corner);
  return members;
}

bool RasterPlacer::place_cluster(std::span<const int> parts, Length floor) {
  const std::optional<std::vector<Placement>> members = lay_out(parts);
  if (!members) return false;
  Box range{{0, 0}, {Window::kFar, Window::kFar}};
  for (const Placement& member : *members) {
    const std::optional<Box> own = range_of(member.kind, floor);
    if (!own) return false;
    range.low = {std::max(range.low.x, own->low.x - member.x), std::max(range.low.y, own->low.y - member.y)};
    range.high = {std::min(range.high.x, own->high.x - member.x), std::min(range.high.y, own->high.y - member.y)};
  }
  if (range.low.x > range.high.x || range.low.y > range.high.y) return false;
  Mask mask{phase_of(range)};
  for (const Placement& member : *members)
    std::ranges::copy(runs_at(member.kind, Point{member.x, member.y} + mask.phase), std::back_inserter(mask.runs));
  const std::optional<Point> at = lowest_place(mask, range);
  if (at) take(mask, *at);
  charge();
  return at && std::ranges::all_of(*members, [&](const Placement& member) {
           const Placement placed = problem_.placement(member.kind, *at + Point{member.x, member.y});
           // The rules may also be about the members among each other.
           const std::optional<Window> window = keeper_.window(rank_, placed.kind);
           add(placed);
           return window && window->holds(placed);
         });
}

void RasterPlacer::take(const Mask& mask, Point at) {
  grid_.take(mask.runs, static_cast<int>(at.y / step_), static_cast<int>(at.x / step_), work_);
  top_row_ = std::max(top_row_, static_cast<int>(at.y / step_));
}

void RasterPlacer::add(const Placement& placed) {
  nest_.placements.push_back(placed);
  keeper_.add(rank_, placed);
}

void RasterPlacer::begin_trial() {
  trial_ = {nest_.placements.size(), top_row_};
  grid_.begin_trial();
}

void RasterPlacer::end_trial(bool keep) {
  grid_.end_trial(keep);
  for (const int part : trial_->parts) {
    for (const int pose : problem_.parts[part].poses) masks_[pose].lowest = 0;
  }
  if (!keep && nest_.placements.size() > trial_->placements) {
    nest_.placements.resize(trial_->placements);
    keeper_.clear(rank_);
    for (const Placement& placed : nest_.placements) keeper_.add(rank_, placed);
    work_ += 100 * size_of(nest_.placements);
  }
  if (!keep) top_row_ = trial_->top_row;
  trial_.reset();
}

}  // namespace snug
