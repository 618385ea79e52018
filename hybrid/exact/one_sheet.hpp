#pragma once

#include <map>

#include "hybrid/bounds/bounds.hpp"

namespace snug {

/// Do all items of a problem of `Goal::Fit` fit one frame? Bounds, then the search along one axis.
Answer decide_along(const Problem& problem, Axis axis, const Techniques& techniques, Budget& budget);
/// Bounds, a greedy layout, and then both axes in turn with a growing limit.
Answer decide_one_sheet(const Problem& problem, const Techniques& techniques, Budget& budget);

/// Remembers which sets of a problem's items fit one frame.
class SheetOracle {
 public:
  SheetOracle(const Problem& problem, const Techniques& techniques) : problem_(problem), techniques_(techniques) {}

  /// Spends at most `work` on a new question. `start` is a layout of all but one of the items, if there is one.
  /// The answer stands until the next question.
  const Answer& ask(const std::vector<Count>& counts, Work work, Budget& budget, const Nest* start = nullptr);

 private:
  struct Memory {
    Answer answer;
    Work spent = 0;
  };

  const Problem& problem_;
  Techniques techniques_;
  std::map<std::vector<Batch>, Memory> known_;
};

/// Do the items fit `sheets` frames? It deals them out, largest first, and asks the oracle about each sheet.
Answer assign_to_sheets(const Problem& problem, Count sheets, SheetOracle& oracle, Budget& budget);

/// Whether the items have exactly the area of the frame, however they turn, and the frame is small enough.
bool suits_tiling(const Problem& problem);

/// With no room to spare, some item must lie in the left corner of any valley of the skyline. This tries them all in
/// the narrowest valley, and restarts in other orders with a growing limit, so it both finds and refutes.
/// Dead ends are remembered across restarts.
Answer search_tilings(const Problem& problem, Budget& budget, std::uint64_t seed);

}  // namespace snug
