#include "engine/verify/cut_plan.hpp"

#include <array>

#include "engine/verify/verify_outlines.hpp"
#include "instances/job/cutting.hpp"

namespace snug {
namespace {

/// A strip of less than this share of its sheet is waste, and may be cut through.
constexpr double kLeastStripToSpare = 0.05;

/// The bleed and the gap decide which items come apart. The cuts then lie on the finished size.
class CutPlanner {
 public:
  CutPlanner(const Job& job, const PlannedNest& nest, bool rough)
      : job_(job), edges_(edges_of(job, nest)), boxes_(boxes_of(job, nest)), rough_(rough) {}

  /// With `spare`, the empty strip that such cuts would run through is taken off first.
  std::optional<std::vector<Cut>> cuts(bool vertical_first, bool spare = false) {
    cuts_.clear();
    Part whole{edges_, boxes_, 1, !vertical_first};
    if (spare) cut(whole, whole.edges.high(whole.vertical) = reach(whole.vertical), true);
    whole.vertical = vertical_first;
    for (std::vector<Part> open{whole}; !open.empty();) {
      const Part piece = open.back();
      open.pop_back();
      const std::vector<Part> parts = cut_up(piece);
      if (piece.stage > 1 && parts.size() == 1) {
        if (piece.boxes.size() == 1 || rough_) continue;
        return std::nullopt;
      }
      open.insert(open.end(), parts.rbegin(), parts.rend());
    }
    return std::move(cuts_);
  }

  /// The share of the nest that one such cut takes off beyond all items.
  [[nodiscard]] double empty_share(bool vertical) const {
    const Decimal length = edges_.high(vertical);
    return (length - reach(vertical) - blade_of(job_, vertical)).to_double() / length.to_double();
  }

 private:
  /// A part of the nest, and the stage and direction of its cuts.
  struct Part {
    PlacedBox edges;
    std::span<PlacedBox> boxes;
    int stage = 0;
    bool vertical = false;
  };

  [[nodiscard]] PlacedBox kept(const PlacedBox& box) const { return rough_ ? box : finished(job_, box); }

  [[nodiscard]] Decimal reach(bool vertical) const {
    Decimal reach;
    for (const PlacedBox& box : boxes_) reach = std::max(reach, kept(box).high(vertical));
    return reach;
  }

  void cut(const Part& piece, Decimal at, bool trim) {
    cuts_.push_back(
        {piece.stage, piece.vertical, at, piece.edges.low(!piece.vertical), piece.edges.high(!piece.vertical), trim});
  }

  /// The first of the sorted boxes that no cut sets apart, as a part with its edges on theirs.
  [[nodiscard]] Part first_part(const Part& piece, std::span<PlacedBox> boxes) const {
    const bool vertical = piece.vertical;
    const Decimal gap = vertical ? job_.gap.x : job_.gap.y;
    PlacedBox edges = piece.edges;
    edges.low(vertical) = edges.high(vertical) = kept(boxes.front()).low(vertical);
    Decimal inked = boxes.front().low(vertical);
    std::size_t count = 0;
    for (; count < boxes.size() && (count == 0 || boxes[count].low(vertical) < inked + gap); ++count) {
      const PlacedBox box = kept(boxes[count]);
      inked = std::max(inked, boxes[count].high(vertical));
      edges.low(vertical) = std::min(edges.low(vertical), box.low(vertical));
      edges.high(vertical) = std::max(edges.high(vertical), box.high(vertical));
    }
    return {edges, boxes.first(count), piece.stage + 1, !vertical};
  }

  /// Makes every cut that the piece allows in its direction, and returns its parts.
  std::vector<Part> cut_up(const Part& piece) {
    const bool vertical = piece.vertical;
    const Decimal blade = blade_of(job_, vertical);
    sort_across(piece.boxes, vertical);
    std::vector<Part> parts;
    Decimal edge = piece.edges.low(vertical);
    for (std::span<PlacedBox> rest = piece.boxes; !rest.empty();) {
      PlacedBox& edges = parts.emplace_back(first_part(piece, rest)).edges;
      rest = rest.subspan(parts.back().boxes.size());
      if (needs_trim(edges.low(vertical) - edge)) {
        cut(piece, edges.low(vertical) - blade, true);
      } else {
        edges.low(vertical) = edge;
      }
      if (!rest.empty() || needs_trim(piece.edges.high(vertical) - edges.high(vertical))) {
        cut(piece, edges.high(vertical), rest.empty());
      } else {
        edges.high(vertical) = piece.edges.high(vertical);
      }
      edge = edges.high(vertical) + blade;
    }
    return parts;
  }

  const Job& job_;
  PlacedBox edges_;
  std::vector<PlacedBox> boxes_;
  bool rough_;
  std::vector<Cut> cuts_;
};

}  // namespace

std::vector<PlacedBox> boxes_of(const Job& job, const PlannedNest& nest) {
  TurnedBoxes turned;
  std::vector<PlacedBox> boxes;
  boxes.reserve(nest.placements.size());
  for (const PlacedItem& placed : nest.placements) boxes.push_back(turned.around(job, placed));
  return boxes;
}

int stages_of(const std::vector<Cut>& cuts) {
  int stages = 0;
  for (const Cut& cut : cuts) stages = std::max(stages, cut.trim ? 0 : cut.stage);
  return stages;
}

std::optional<std::vector<Cut>> plan_cuts(const Job& job, const PlannedNest& nest) {
  CutPlanner planner(job, nest, false);
  if (job.first_cut || job.bars) return planner.cuts(job.first_cut == CutWay::Vertical);
  std::array plans{planner.cuts(false), planner.cuts(true)};
  if (!plans[0] || !plans[1]) return std::nullopt;
  // A print run's strips are cut off first, unless that takes a stage too many.
  const Count enough = nest.strips.empty() ? 0 : job.stages.value_or(kMostCopies);
  const bool vertical = stages_of(*plans[0]) > std::max<Count>(enough, stages_of(*plans[1]));
  const bool harms_offcut =
      nest.strips.empty() && !job.media[nest.medium].roll &&
      planner.empty_share(!vertical) > std::max(kLeastStripToSpare, planner.empty_share(vertical));
  if (!harms_offcut) return std::move(plans[vertical ? 1 : 0]);
  return stages_of(*plans[0]) == stages_of(*plans[1]) ? std::move(plans[vertical ? 0 : 1])
                                                      : planner.cuts(vertical, true);
}

std::vector<Cut> plan_rough_cuts(const Job& job, const PlannedNest& nest) {
  CutPlanner planner(job, nest, true);
  return planner.cuts(planner.empty_share(true) > planner.empty_share(false)).value_or(std::vector<Cut>());
}

}  // namespace snug
