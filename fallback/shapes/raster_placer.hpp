#pragma once

#include "fallback/shapes/raster_grid.hpp"
#include "instances/fitting/no_fit.hpp"
#include "instances/model/rule_keeper.hpp"

namespace snug {

struct RasterScale {
  Size frame;
  double cell = 1;  // a whole number
  int rim = 0;      // the cells by which a footprint reaches beyond its box at most

  [[nodiscard]] int cells(Length length) const {
    return static_cast<int>(std::min(1e8, static_cast<double>(length) / cell));
  }
};

/// Whether a looser placement only costs material or value, and cannot leave the problem without a layout.
bool any_layout_will_do(const ShapeProblem& problem);

/// Puts one part after another as low as it goes, on one nest after another, and where the rules let it.
class RasterPlacer {
 public:
  /// It takes no pose that is `barred`; that list may be empty.
  RasterPlacer(const ShapeProblem& problem, RasterScale scale, std::vector<bool> barred, Budget& budget);

  /// Starts the next nest.
  void open(bool with_pins);
  [[nodiscard]] const Nest& nest() const { return nest_; }
  /// Once the budget has ended, it no longer looks for gaps far down.
  [[nodiscard]] bool hurried() const { return hurried_; }
  /// Whether the rules let the nest be made more than once, as it is or with one more copy of the part.
  [[nodiscard]] bool may_repeat() const { return keeper_.may_repeat(rank_, nest_.placements); }
  [[nodiscard]] bool may_repeat_with(int part) const;

  /// One copy, no lower than `floor`.
  bool place(int part, Length floor = 0);
  /// The parts that rows hold in place beside each other, as one. It needs a trial, as it may stop half way.
  bool place_cluster(std::span<const int> parts, Length floor);

  /// What is placed during a trial is taken back at its end, unless it is kept.
  void begin_trial();
  void end_trial(bool keep);

 private:
  /// The cells of something whose positions are this far past the corners of cells.
  struct Mask {
    Point phase;
    std::vector<CellRun> runs;
    int lowest = 0;  // the lowest row at which it may still fit
  };

  /// Where the pose's lower left corner may lie.
  [[nodiscard]] std::optional<Box> range_of(int pose, Length floor) const;
  [[nodiscard]] Point phase_of(Box range) const { return {range.low.x % step_, range.low.y % step_}; }
  std::vector<CellRun> runs_at(int pose, Point at);
  std::optional<Point> lowest_place(Mask& mask, Box range);
  std::optional<Placement> lowest_place(int pose, Length floor, const std::optional<Placement>& rival);
  /// The members' placements, from the corner of the box around them; nothing if they cannot lie so.
  std::optional<std::vector<Placement>> lay_out(std::span<const int> cluster);
  void take(const Mask& mask, Point at);
  void add(const Placement& placed);
  void charge() { hurried_ = !budget_.spend(std::exchange(work_, 0)); }

  const ShapeProblem& problem_;
  RasterScale scale_;
  Length step_;
  std::vector<bool> barred_;
  Budget& budget_;
  bool any_layout_will_do_;
  RuleKeeper keeper_;
  std::optional<NoFits> no_fits_;
  RasterGrid grid_;
  Nest nest_;
  int rank_ = -1;
  std::vector<Mask> masks_;  // of each pose
  int top_row_ = 0;
  bool hurried_ = false;
  Work work_ = 0;

  struct Trial {
    std::size_t placements = 0;
    int top_row = 0;
    std::vector<int> parts;
  };
  std::optional<Trial> trial_;
};

}  // namespace snug
