#include "engine/verify/cuts.hpp"

#include <array>
#include <list>
#include <map>

#include "engine/verify/cut_plan.hpp"
#include "instances/error.hpp"
#include "instances/job/cutting.hpp"

namespace snug {
namespace {

/// A part of a nest, and the stage and direction of the last cut that set items apart.
struct Piece {
  PlacedBox edges;
  std::span<PlacedBox> boxes;
  int stage = 0;
  bool vertical = false;
};

std::vector<PlacedBox> finished_boxes(const Job& job, const PlannedNest& nest) {
  std::vector<PlacedBox> boxes = boxes_of(job, nest);
  for (PlacedBox& box : boxes) box = finished(job, box);
  return boxes;
}

/// The pieces that hold items, while a nest is being cut.
class Table {
 public:
  Table(const Job& job, const Piece& whole) : job_(job) { lay({whole, std::nullopt}); }

  void make_all(const std::vector<Cut>& cuts) {
    int made = 0;
    try {
      for (; made < size_of(cuts); ++made) make(cuts[made], made);
    } catch (const InputError& fault) {
      refuse("cut {}: {}", made + 1, fault.what());
    }
  }

  void check_all_apart() const {
    for (const Lying& lying : pieces_) {
      const std::span<PlacedBox> boxes = lying.piece.boxes;
      if (boxes.size() > 1)
        refuse(R"(its cuts leave "{}" and "{}" on one piece)", boxes[0].item->id, boxes[1].item->id);
    }
  }

  /// Whether each piece is one item, and no larger.
  [[nodiscard]] bool all_finished() const {
    return std::ranges::all_of(pieces_, [](const Lying& lying) {
      const PlacedBox& edges = lying.piece.edges;
      const PlacedBox& box = lying.piece.boxes.front();
      const std::array rims{box.left - edges.left, box.bottom - edges.bottom, edges.right - box.right,
                            edges.top - box.top};
      return lying.piece.boxes.size() == 1 && std::ranges::none_of(rims, needs_trim);
    });
  }

  std::vector<CutPiece> history() && { return std::move(history_); }

 private:
  struct Lying {
    Piece piece;
    std::optional<bool> sorted_for;
    int entry = 0;  // in the history
  };
  /// Where a cut across a piece starts and ends, and the piece's far edge.
  using Key = std::array<Decimal, 3>;
  using Index = std::map<Key, std::list<Lying>::iterator>;

  void make(const Cut& cut, int number) {
    const bool vertical = cut.vertical;
    const Decimal gap = blade_of(job_, vertical);
    Lying lying = pick_up(cut, gap);
    const std::span<PlacedBox> boxes = lying.piece.boxes;
    if (lying.sorted_for != vertical) sort_across(boxes, vertical);
    lying.sorted_for = vertical;
    std::size_t below = 0;
    for (; below < boxes.size() && boxes[below].low(vertical) < cut.at + gap; ++below) {
      if (boxes[below].high(vertical) > cut.at) refuse("it runs through \"{}\"", boxes[below].item->id);
    }
    if (below > 0 && below < boxes.size()) count_stage(cut, lying.piece);
    Lying upper = lying;
    lying.piece.boxes = boxes.first(below);
    lying.piece.edges.high(vertical) = cut.at;
    upper.piece.boxes = boxes.subspan(below);
    upper.piece.edges.low(vertical) = cut.at + gap;
    CutPiece& divided = history_[lying.entry];
    std::tie(divided.cut, divided.low, divided.high) = std::tuple(number, size_of(history_), size_of(history_) + 1);
    lay(lying);
    lay(upper);
  }

  static Key key_of(const PlacedBox& edges, bool vertical) {
    return {edges.low(!vertical), edges.high(!vertical), edges.high(vertical)};
  }
  Index& index(bool vertical) { return vertical ? for_vertical_ : for_level_; }

  void lay(Lying lying) {
    lying.entry = size_of(history_);
    history_.push_back({lying.piece.edges, lying.piece.boxes.empty()});
    if (lying.piece.boxes.size() == 1) history_.back().edges.item = lying.piece.boxes.front().item;
    if (lying.piece.boxes.empty()) return;
    const auto laid = pieces_.insert(pieces_.end(), lying);
    for (const bool vertical : {false, true}) index(vertical).emplace(key_of(lying.piece.edges, vertical), laid);
  }

  Lying pick_up(const Cut& cut, Decimal gap) {
    const auto found = index(cut.vertical).upper_bound({cut.from, cut.to, cut.at});
    if (found == index(cut.vertical).end() || found->first[0] != cut.from || found->first[1] != cut.to ||
        cut.at + gap <= found->second->piece.edges.low(cut.vertical)) {
      refuse("it does not run from edge to edge of a piece that holds an item");
    }
    const Lying lying = *found->second;
    pieces_.erase(found->second);
    for (const bool vertical : {false, true}) index(vertical).erase(key_of(lying.piece.edges, vertical));
    return lying;
  }

  void count_stage(const Cut& cut, Piece& piece) const {
    if (cut.trim) refuse("it is called a trim, but has items on both sides");
    if (cut.stage < 1 || cut.stage < piece.stage + (cut.vertical == piece.vertical ? 0 : 1))
      refuse("it is too late for stage {}", cut.stage);
    if (cut.stage == 1 && job_.first_cut && cut.vertical != (job_.first_cut == CutWay::Vertical))
      refuse("it is of stage 1, whose cuts are to be {}", name_of(*job_.first_cut));
    if (job_.stages && cut.stage > *job_.stages)
      refuse("it is of stage {}, and {} are allowed", cut.stage, *job_.stages);
    piece.stage = cut.stage;
    piece.vertical = cut.vertical;
  }

  const Job& job_;
  std::list<Lying> pieces_;
  Index for_vertical_, for_level_;
  std::vector<CutPiece> history_;
};

/// The cuts that `plan_cuts` finds show whether the layout itself keeps to the job.
std::vector<Cut> checked_plan(const Job& job, const PlannedNest& nest) {
  auto cuts = plan_cuts(job, nest);
  if (!cuts) refuse("it does not come apart by edge-to-edge cuts");
  if (job.stages && stages_of(*cuts) > *job.stages)
    refuse("it takes {} stages of cuts, and {} are allowed", stages_of(*cuts), *job.stages);
  return std::move(*cuts);
}

/// Nothing if a cut cannot be made, or if the items are to be `finished` and are not.
std::optional<CutTrace> traced(const Job& job, const PlannedNest& nest, std::vector<Cut> cuts, bool finished) {
  std::vector<PlacedBox> boxes = finished ? finished_boxes(job, nest) : boxes_of(job, nest);
  Table table(job, {edges_of(job, nest), boxes});
  try {
    table.make_all(cuts);
  } catch (const InputError&) {
    return std::nullopt;
  }
  if (finished && !table.all_finished()) return std::nullopt;
  return CutTrace{std::move(cuts), std::move(table).history()};
}

}  // namespace

void check_cuts(const Job& job, const PlannedNest& nest) {
  // Cuts through the bleed, or with a thinner blade, do not show that there is room for the bleed and the gap.
  const auto bleeds = [&](const PlacedItem& placed) { return job.bleed_of(job.items[placed.item]) > Decimal(); };
  const bool narrow = job.guillotine && (job.kerf || std::ranges::any_of(nest.placements, bleeds));
  const std::vector<Cut> planned = nest.cuts.empty() || narrow ? checked_plan(job, nest) : std::vector<Cut>();
  std::vector<PlacedBox> boxes = finished_boxes(job, nest);
  Table table(job, {edges_of(job, nest), boxes});
  table.make_all(nest.cuts.empty() ? planned : nest.cuts);
  table.check_all_apart();
}

CutTrace trace_cuts(const Job& job, const PlannedNest& nest) {
  if (!is_sawn(job, nest)) return traced(job, nest, plan_rough_cuts(job, nest), false).value_or(CutTrace());
  if (auto stated = traced(job, nest, nest.cuts, true)) return std::move(*stated);
  return traced(job, nest, plan_cuts(job, nest).value_or(nest.cuts), true).value_or(CutTrace());
}

}  // namespace snug
