#include "engine/verify/cuts.hpp"

#include <algorithm>
#include <array>
#include <list>
#include <map>
#include <span>

#include "engine/verify/boxes.hpp"
#include "instances/error.hpp"

namespace snug {
namespace {

/// A part of a nest, and the stage and direction of its cuts.
struct Piece {
  PlacedBox edges;
  std::span<PlacedBox> boxes;
  int stage = 0;
  bool vertical = false;
};

std::vector<PlacedBox> boxes_of(const Job& job, const PlannedNest& nest) {
  std::vector<PlacedBox> boxes;
  boxes.reserve(nest.placements.size());
  for (const PlacedItem& placed : nest.placements) boxes.push_back(box_of(job, placed));
  return boxes;
}

PlacedBox edges_of(const Job& job, const PlannedNest& nest) {
  return {{}, {}, job.media[nest.medium].width, nest.length};
}

Decimal blade(const Job& job, bool vertical) { return vertical ? job.gap.x : job.gap.y; }

void sort_across(std::span<PlacedBox> boxes, bool vertical) {
  std::ranges::sort(boxes, {}, [vertical](const PlacedBox& box) { return box.low(vertical); });
}

/// Positions have six places and a converted size has more, which leaves a hair that nobody could cut off.
bool needs_trim(Decimal waste) { return waste > (waste.has_at_most(6) ? Decimal() : Decimal::from_units(1, 5)); }

/// Makes every cut that the piece allows in its direction, and returns its parts.
std::vector<Piece> cut_up(const Piece& piece, Decimal gap, std::vector<Cut>& cuts) {
  const bool vertical = piece.vertical;
  const auto cut = [&](Decimal at, bool trim) {
    cuts.push_back({piece.stage, vertical, at, piece.edges.low(!vertical), piece.edges.high(!vertical), trim});
  };
  sort_across(piece.boxes, vertical);
  std::vector<Piece> parts;
  Decimal edge = piece.edges.low(vertical);
  for (std::span<PlacedBox> rest = piece.boxes; !rest.empty();) {
    PlacedBox edges = piece.edges;
    edges.low(vertical) = edges.high(vertical) = rest.front().low(vertical);
    std::size_t count = 0;
    for (; count < rest.size() && (count == 0 || rest[count].low(vertical) < edges.high(vertical) + gap); ++count)
      edges.high(vertical) = std::max(edges.high(vertical), rest[count].high(vertical));
    if (needs_trim(edges.low(vertical) - edge)) {
      cut(edges.low(vertical) - gap, true);
    } else {
      edges.low(vertical) = edge;
    }
    if (count < rest.size() || needs_trim(piece.edges.high(vertical) - edges.high(vertical))) {
      cut(edges.high(vertical), count == rest.size());
    } else {
      edges.high(vertical) = piece.edges.high(vertical);
    }
    parts.push_back({edges, rest.first(count), piece.stage + 1, !vertical});
    edge = edges.high(vertical) + gap;
    rest = rest.subspan(count);
  }
  return parts;
}

std::optional<std::vector<Cut>> cuts_from(const Job& job, const Piece& whole) {
  std::vector<Cut> cuts;
  for (std::vector<Piece> open{whole}; !open.empty();) {
    const Piece piece = open.back();
    open.pop_back();
    const std::vector<Piece> parts = cut_up(piece, blade(job, piece.vertical), cuts);
    if (piece.stage > 1 && piece.boxes.size() == 1) continue;
    if (piece.stage > 1 && parts.size() == 1) return std::nullopt;
    open.insert(open.end(), parts.rbegin(), parts.rend());
  }
  return cuts;
}

int stages_of(const std::vector<Cut>& cuts) {
  int stages = 0;
  for (const Cut& cut : cuts) stages = std::max(stages, cut.trim ? 0 : cut.stage);
  return stages;
}

/// The pieces that hold items, while a nest is being cut.
class Table {
 public:
  Table(const Job& job, const Piece& whole) : job_(job) { lay({whole, std::nullopt}); }

  void make(const Cut& cut) {
    const bool vertical = cut.vertical;
    const Decimal gap = blade(job_, vertical);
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
    lay(lying);
    lay(upper);
  }

  void check_all_apart() const {
    for (const Lying& lying : pieces_) {
      const std::span<PlacedBox> boxes = lying.piece.boxes;
      if (boxes.size() > 1)
        refuse(R"(its cuts leave "{}" and "{}" on one piece)", boxes[0].item->id, boxes[1].item->id);
    }
  }

 private:
  struct Lying {
    Piece piece;
    std::optional<bool> sorted_for;
  };
  /// Where a cut across a piece starts and ends, and the piece's far edge.
  using Key = std::array<Decimal, 3>;
  using Index = std::map<Key, std::list<Lying>::iterator>;

  static Key key_of(const PlacedBox& edges, bool vertical) {
    return {edges.low(!vertical), edges.high(!vertical), edges.high(vertical)};
  }
  Index& index(bool vertical) { return vertical ? for_vertical_ : for_level_; }

  void lay(const Lying& lying) {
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
    if (job_.stages && cut.stage > *job_.stages)
      refuse("it is of stage {}, and {} are allowed", cut.stage, *job_.stages);
    piece.stage = cut.stage;
    piece.vertical = cut.vertical;
  }

  const Job& job_;
  std::list<Lying> pieces_;
  Index for_vertical_, for_level_;
};

}  // namespace

std::optional<std::vector<Cut>> plan_cuts(const Job& job, const PlannedNest& nest) {
  std::vector<PlacedBox> boxes = boxes_of(job, nest);
  auto level_first = cuts_from(job, {edges_of(job, nest), boxes, 1, false});
  if (!level_first) return std::nullopt;
  auto vertical_first = cuts_from(job, {edges_of(job, nest), boxes, 1, true});
  // A print run's strips are cut off first, unless that takes a stage too many.
  const Count enough = nest.strips.empty() ? 0 : job.stages.value_or(kMostCopies);
  const bool turn = vertical_first && stages_of(*level_first) > std::max<Count>(enough, stages_of(*vertical_first));
  return turn ? std::move(vertical_first) : std::move(level_first);
}

void check_cuts(const Job& job, const PlannedNest& nest) {
  std::vector<Cut> planned;
  if (nest.cuts.empty()) {
    auto cuts = plan_cuts(job, nest);
    if (!cuts) refuse("it does not come apart by edge-to-edge cuts");
    planned = std::move(*cuts);
    if (job.stages && stages_of(planned) > *job.stages)
      refuse("it takes {} stages of cuts, and {} are allowed", stages_of(planned), *job.stages);
  }
  std::vector<PlacedBox> boxes = boxes_of(job, nest);
  Table table(job, {edges_of(job, nest), boxes});
  int made = 0;
  try {
    for (const Cut& cut : nest.cuts.empty() ? planned : nest.cuts) {
      table.make(cut);
      ++made;
    }
  } catch (const InputError& fault) {
    refuse("cut {}: {}", made + 1, fault.what());
  }
  table.check_all_apart();
}

}  // namespace snug
