#pragma once

#include "engine/result.hpp"

namespace snug {

/// What one cut takes off the left or the bottom of the piece in hand, without the blade's width.
struct CutOff {
  /// A shave is waste that is thinner than the blade. Its width is all that goes. A print is any of several designs of
  /// one size, which are told apart by sight and so can be cut as one stack. A rough offcut still has bleed or a defect
  /// at an edge.
  enum class Use : std::uint8_t { Waste, Shave, Offcut, RoughOffcut, Item, Print, Step };

  Decimal width;
  Use use = Use::Waste;
  int index = 0;  // of the item, or of the step that cuts it further

  auto operator<=>(const CutOff&) const = default;
};

/// Parallel cuts through a piece, and through all that are cut alike.
struct CutStep {
  Decimal width, height;
  bool vertical = false;
  std::vector<CutOff> cuts;
  CutOff rest;
  std::vector<Decimal> marks;  // where each cut starts, from the piece's edge
  Count pieces = 0;
};

/// A nest's cuts as an operator makes them. A step comes after all that give it pieces.
struct CuttingSteps {
  /// The cuts of one piece.
  struct Pass {
    int step = 0;
    std::vector<int> cuts;
  };

  std::vector<Cut> cuts;
  std::vector<CutStep> steps;
  std::vector<Pass> passes;
};

/// Empty unless the nest is sawn.
CuttingSteps cutting_steps(const Job& job, const PlannedNest& nest);

/// Equal cuts in a row, perhaps with equal waste between them.
struct CutRun {
  CutOff each;
  std::optional<CutOff> between;
  int count = 1;
  int first = 0, last = 0;  // into the step's cuts
};

std::vector<CutRun> runs_of(const CutStep& step);

/// `offcut`, `offcut once trimmed`, or nothing if it is none.
std::string_view offcut_words(const CutOff& part);
/// `rip` or `crosscut`.
std::string_view verb_of(const Job& job, const CutStep& step);
/// `the sheet`, `1220 × 716` or `2 pieces of 1220 × 716`.
std::string piece_text(const Job& job, const CutStep& step, int index);
/// `trim 8`, `2 × 320`, or `3 × 85 with trims of 6 between`. A `label` follows the width.
std::string run_text(const CutRun& run, const std::string& label = "");
/// `trim 6.8, 2 × 716 (step 2), 140 "rail"; leaves 977 (offcut)`.
std::string step_text(const Job& job, const CutStep& step);
/// The sentences that say how to read the steps.
std::string cutting_legend(const Job& job);

}  // namespace snug
