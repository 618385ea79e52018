#include "fallback/shapes/searches.hpp"

#include <cmath>
#include <map>
#include <numeric>

namespace snug {
namespace {

constexpr double kCellsAcrossPart = 48;
constexpr double kMostColumns = 4000;
constexpr double kMostCells = 24e6;
constexpr std::size_t kSkipsInAHurry = 8;
/// A roll without an end is cut into nests of about this many copies, which are repeated.
constexpr double kCopiesInNest = 3000;

/// Cells `first` up to `end` of a row.
struct Run {
  int row, first, end;
};

/// Every cell that the polygon reaches into, the longest runs first. Cell 0 starts at 0.
std::vector<Run> runs_of(const Polygon& polygon, double cell, int lowest, int highest) {
  struct Row {
    std::vector<std::pair<double, double>> spans;
    std::vector<double> crossings;
  };
  std::map<int, Row> rows;
  const auto add = [&](const Contour& contour) {
    for (std::size_t i = 0; i < contour.size(); ++i) {
      auto [a, b] =
          std::minmax(contour[i], contour[(i + 1) % contour.size()], [](Point p, Point q) { return p.y < q.y; });
      const double bottom = static_cast<double>(a.y) / cell;
      const double top = static_cast<double>(b.y) / cell;
      const auto x_at = [&, &from = a, &to = b](double y, double share) {
        if (top > bottom) share = (std::clamp(y, bottom, top) - bottom) / (top - bottom);
        return (static_cast<double>(from.x) + share * static_cast<double>(to.x - from.x)) / cell;
      };
      for (int row = static_cast<int>(std::floor(std::max<double>(bottom, lowest))); row < top && row <= highest;
           ++row) {
        rows[row].spans.emplace_back(std::minmax({x_at(row, 0), x_at(row + 1, 1)}));
        if (bottom <= row + 0.5 && row + 0.5 < top) rows[row].crossings.push_back(x_at(row + 0.5, 0));
      }
    }
  };
  add(polygon.outer);
  for (const Contour& hole : polygon.holes) add(hole);
  std::vector<Run> runs;
  for (auto& [index, row] : rows) {
    std::ranges::sort(row.crossings);
    for (std::size_t i = 1; i < row.crossings.size(); i += 2)
      row.spans.emplace_back(row.crossings[i - 1], row.crossings[i]);
    std::ranges::sort(row.spans);
    for (const auto& [from, to] : row.spans) {
      const int first = static_cast<int>(std::floor(std::clamp(from, -1e6, 1e6)));
      const int end = static_cast<int>(std::ceil(std::clamp(to, -1e6, 1e6)));
      if (!runs.empty() && runs.back().row == index && first <= runs.back().end) {
        runs.back().end = std::max(runs.back().end, end);
      } else if (first < end) {
        runs.push_back({index, first, end});
      }
    }
  }
  std::ranges::stable_sort(runs, std::greater(), [](const Run& run) { return run.end - run.first; });
  return runs;
}

/// One nest. A free cell holds how many are free from it rightwards, and a taken one minus how many are taken.
class Grid {
 public:
  /// `rim` cells lie beyond each edge.
  Grid(int columns, int rim) : rim_(rim), width_(columns + 2 * rim) {}

  /// The first column from which the runs are free, if there is one up to `last`. The run that last stood in the way is
  /// tried first.
  std::optional<int> first_free(std::vector<Run>& runs, int row, int last, Work& work) const {
    const int rows = static_cast<int>(cells_.size() / width_);
    int column = 0;
    for (std::size_t i = 0; i < runs.size() && column <= last; ++i) {
      const Run run = runs[i];
      work += 4;
      if (row + run.row + rim_ >= rows) continue;
      const std::int16_t* cell = &cells_[place(row + run.row, column + run.first)];
      if (*cell >= run.end - run.first) continue;
      column += *cell < 0 ? -*cell : *cell - cell[*cell];
      std::swap(runs[i], runs[i / 2]);
      i = -1;
    }
    return column <= last ? std::optional(column) : std::nullopt;
  }

  void take(const std::vector<Run>& runs, int row, int column, Work& work) {
    for (const Run& run : runs) {
      const int first = std::max(column + run.first + rim_, 0);
      const int end = std::min(column + run.end + rim_, width_ - 1);
      if (first >= end) continue;
      while (cells_.size() <= place(row + run.row, 0)) {
        for (int i = 1; i <= width_; ++i) cells_.push_back(width_ - i);
      }
      std::int16_t* cells = &cells_[place(row + run.row, -rim_)];
      for (int i = end - 1; i >= 0; --i, ++work) {
        const bool taken = i >= first || cells[i] < 0;
        const int value = taken ? std::min<int>(cells[i + 1], 0) - 1 : std::max<int>(cells[i + 1], 0) + 1;
        if (i < first && value == cells[i]) break;
        cells[i] = value;
      }
    }
  }

 private:
  [[nodiscard]] std::size_t place(int row, int column) const {
    return static_cast<std::size_t>(row + rim_) * width_ + column + rim_;
  }

  int rim_, width_;
  std::vector<std::int16_t> cells_;
};

class RasterFill {
 public:
  RasterFill(const ShapeProblem& problem, std::vector<Count>& left, Budget& budget)
      : problem_(problem), left_(left), budget_(budget), frame_(problem.base.frame), runs_(problem.poses.size()) {
    std::vector<double> merit;
    double area = 0;
    double copies = 0;
    double log_size = 0;
    Length tallest = 0;
    Length rim = 0;
    for (const Part& part : problem.parts) {
      const Pose& pose = problem.poses[part.poses.front()];
      const auto hull = static_cast<double>(twice_area(convex_hull(pose.footprint.outer))) / 2;
      const auto count = static_cast<double>(left[merit.size()]) + 1e-9;
      // Where value goes by area, the densest would be the smallest; the large still have to go first.
      merit.push_back(problem.base.goal == Goal::Value ? static_cast<double>(part.value) / std::pow(hull, 0.8) : hull);
      area += hull * count;
      copies += count;
      log_size += std::log(hull) / 2 * count;
    }
    for (const Pose& pose : problem.poses) {
      const Box box = bounds_of(pose.footprint.outer);
      tallest = std::max(tallest, pose.box.height);
      rim = std::max({rim, -box.low.x, -box.low.y, box.high.x - pose.box.width, box.high.y - pose.box.height});
    }
    order_.resize(merit.size());
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, std::greater(), [&](int part) { return merit[part]; });
    const auto width = static_cast<double>(frame_.width + 2 * rim);
    const double needed = 3 * area / width + 2 * static_cast<double>(tallest + 2 * rim);
    if (problem.base.trims_nests() && copies > 2 * kCopiesInNest) {
      const double height = std::max(4.0 * static_cast<double>(tallest), area / copies * kCopiesInNest / width);
      frame_.height = static_cast<Length>(std::min(static_cast<double>(frame_.height), height));
    }
    const double height = std::min(static_cast<double>(frame_.height + 2 * rim), needed);
    cell_ = std::ceil(std::max({std::exp(log_size / copies) / kCellsAcrossPart, width / kMostColumns,
                                std::sqrt(width * height / kMostCells), 4 * height / kMostCells}));
    rim_ = cells(rim) + 2;
  }

  Layout run(Count nests) {
    Layout layout;
    Count placements = 0;
    const auto done = [&] { return std::ranges::all_of(left_, [](Count count) { return count == 0; }); };
    const bool pins = !problem_.pinned.empty();
    for (bool first = true; nests > 0 && placements < kMostPlacements && (!done() || (first && pins)); first = false) {
      const std::vector<Count> before = left_;
      Nest nest = fill_nest(first && pins);
      if (nest.placements.empty()) break;
      Count more = first && pins ? 0 : nests - 1;
      for (int part = 0; part < size_of(left_); ++part) {
        if (left_[part] < before[part]) more = std::min(more, left_[part] / (before[part] - left_[part]));
      }
      for (int part = 0; part < size_of(left_); ++part) left_[part] -= more * (before[part] - left_[part]);
      nest.repeat += more;
      nests -= nest.repeat;
      placements += size_of(nest.placements);
      layout.push_back(std::move(nest));
    }
    return layout;
  }

 private:
  [[nodiscard]] int cells(Length length) const {
    return static_cast<int>(std::min(1e8, static_cast<double>(length) / cell_));
  }

  Nest fill_nest(bool with_pins) {
    Grid grid(cells(frame_.width) + 1, rim_);
    Nest nest;
    Work work = 0;
    const auto block = [&](const Polygon& polygon) {
      grid.take(runs_of(polygon, cell_, -rim_, cells(frame_.height) + rim_), 0, 0, work);
    };
    for (const Polygon& obstacle : problem_.obstacles) block(obstacle);
    if (with_pins) nest.placements = problem_.pinned;
    for (const Placement& pinned : nest.placements)
      block(moved(problem_.poses[pinned.kind].footprint, {pinned.x, pinned.y}));
    lowest_.assign(problem_.poses.size(), 0);
    top_row_ = 0;
    const auto place_up_to = [&](int part, Count copies) {
      for (; copies > 0 && size_of(nest.placements) < kMostPlacements && place(part, grid, nest); --copies)
        --left_[part];
    };
    for (const int part : order_)
      place_up_to(part, left_[part] - (problem_.parts[part].count - problem_.parts[part].least));
    std::vector<int> waiting = order_;
    std::erase_if(waiting, [&](int part) { return left_[part] == 0; });
    for (std::size_t i = 0; i < waiting.size(); ++i) {
      const int part = waiting[i];
      place_up_to(part, left_[part]);
      // The parts that follow one without a place are hardly smaller.
      if (hurried_ && left_[part] > 0 && !nest.placements.empty()) i += (waiting.size() - i) / kSkipsInAHurry;
    }
    return nest;
  }

  bool place(int part, Grid& grid, Nest& nest) {
    Work work = 0;
    std::optional<Placement> best;
    const auto level = [](const Placement& placed) {
      return std::pair(4 * Wide{placed.y} + 3 * placed.height, placed.x);
    };
    const auto step = static_cast<Length>(cell_);
    for (const int index : problem_.parts[part].poses) {
      const Pose& pose = problem_.poses[index];
      if (runs_[index].empty()) {
        runs_[index] = runs_of(pose.footprint, cell_, -rim_, cells(pose.box.height) + rim_);
        work += 500 * size_of(runs_[index]);
      }
      int& row = lowest_[index];
      if (hurried_) row = std::max(row, top_row_ - 2 * cells(pose.box.height));
      for (; row * step + pose.box.height <= frame_.height; ++row) {
        if (best && level(problem_.placement(index, {0, row * step})) >= level(*best)) break;
        const auto column =
            grid.first_free(runs_[index], row, static_cast<int>((frame_.width - pose.box.width) / step), work);
        if (!column) continue;
        const Placement placed = problem_.placement(index, {*column * step, row * step});
        if (!best || level(placed) < level(*best)) best = placed;
        break;
      }
    }
    if (best) {
      grid.take(runs_[best->kind], static_cast<int>(best->y / step), static_cast<int>(best->x / step), work);
      top_row_ = std::max(top_row_, static_cast<int>(best->y / step));
      nest.placements.push_back(*best);
    }
    hurried_ = !budget_.spend(work);
    return best.has_value();
  }

  const ShapeProblem& problem_;
  std::vector<Count>& left_;
  Budget& budget_;
  Size frame_;
  double cell_;
  int rim_;
  std::vector<int> order_;
  std::vector<std::vector<Run>> runs_;  // of each pose
  std::vector<int> lowest_;             // the lowest row at which each pose may still fit
  int top_row_ = 0;
  bool hurried_ = false;
};

}  // namespace

Layout fill_raster(const ShapeProblem& problem, std::vector<Count>& left, Count nests, Budget& budget) {
  return RasterFill(problem, left, budget).run(nests);
}

void place_on_raster(Incumbent& best, Budget& budget) {
  const ShapeProblem& problem = *best.shapes();
  const Goal goal = problem.base.goal;
  std::vector<Count> left;
  left.reserve(problem.parts.size());
  for (const Part& part : problem.parts) left.push_back(part.count);
  Layout layout = fill_raster(problem, left, goal == Goal::Material ? kUnboundedCount : problem.base.nests, budget);
  for (int index = 0; index < size_of(left); ++index) {
    const Part& part = problem.parts[index];
    if (left[index] > (goal == Goal::Value ? part.count - part.least : 0)) return;
  }
  best.offer(std::move(layout), "raster");
}

}  // namespace snug
