#include "hybrid/exact/one_sheet.hpp"

#include <algorithm>
#include <bit>
#include <bitset>

#include "hybrid/exact/count_key.hpp"
#include "hybrid/exact/dead_ends.hpp"

namespace snug {
namespace {

constexpr double kOrderNoise = 30;  // a size counts up to this many times over
constexpr double kMatchesFirstChance = 0.95;
constexpr Work kShortestRun = 400 * kMicro;

constexpr int kLongestTiledSide = 1023;
constexpr Count kMostTiles = 110;

/// Bits is the width of the sets of sums; it is above both sides of the frame.
template <int Bits>
class Tiling {
 public:
  Tiling(const Problem& problem, DeadEnds& dead_ends, Random& random, Budget& budget)
      : frame_(problem.frame),
        dead_ends_(dead_ends),
        budget_(budget),
        left_(problem.counts()),
        placed_key_(left_),
        skylines_(problem.copies() + 1),
        choices_(problem.copies()) {
    const double noise = random.unit() * kOrderNoise;
    const int measure = random.below(4);
    std::vector<std::pair<double, Placement>> ranked;
    for (int kind = 0; kind < size_of(left_); ++kind) {
      for (const Size size : problem.kinds[kind].ways) {
        const std::array measures{size.width * size.height, size.width * size.width, size.height * size.height,
                                  (size.width + size.height) * (size.width + size.height)};
        ranked.emplace_back(static_cast<double>(measures[measure]) * (1 + noise * random.unit()),
                            Placement{kind, 0, 0, size.width, size.height});
      }
    }
    std::ranges::sort(ranked, std::greater());
    for (const auto& [rank, shape] : ranked) shapes_.push_back(shape);
    matches_first_ = random.chance(kMatchesFirstChance);
    skylines_[0] = {{0, 0, frame_.width}};
    budget.spend(3 * kMicro + Work{200} * size_of(shapes_));
  }

  Answer solve() {
    if (fill()) return {Verdict::Fits, {Nest{placed_}}};
    return {budget_.spend(0) ? Verdict::CannotFit : Verdict::GaveUp};
  }

 private:
  struct Segment {
    Length x, y, width;
  };
  struct Valley {
    int index = -1;
    Length width = 0, room = 0, left = 0, right = 0;
  };

  /// The narrowest valley, or none if some valley or column can no longer be filled. Without waste, the room above each
  /// segment is a sum of heights, and the floor of each valley a sum of widths.
  [[nodiscard]] Valley narrowest_valley(const std::vector<Segment>& skyline) const {
    std::bitset<Bits> heights = 1;
    std::bitset<Bits> widths = 1;
    const Length highest_room = frame_.height - std::ranges::min(skyline, {}, &Segment::y).y;
    Count usable = 0;
    for (const Placement& shape : shapes_) {
      if (shape.height > highest_room) continue;
      for (Count copy = left_[shape.kind]; copy > 0; --copy) {
        heights |= heights << shape.height;
        widths |= widths << shape.width;
        ++usable;
      }
    }
    if (usable < size_of(choices_) - size_of(placed_)) return {};
    Valley narrowest;
    for (int index = 0; index < size_of(skyline); ++index) {
      const Segment& segment = skyline[index];
      const Valley valley{index, segment.width, frame_.height - segment.y,
                          (index > 0 ? skyline[index - 1].y : frame_.height) - segment.y,
                          (index + 1 < size_of(skyline) ? skyline[index + 1].y : frame_.height) - segment.y};
      if (!heights[valley.room]) return {};
      if (valley.left <= 0 || valley.right <= 0) continue;
      if (!widths[valley.width] || !has_enough_area(valley)) return {};
      if (narrowest.index < 0 || valley.width < narrowest.width) narrowest = valley;
    }
    return narrowest;
  }

  /// Up to its lower wall, a valley can only be filled by items that are no wider than it.
  [[nodiscard]] bool has_enough_area(const Valley& valley) const {
    const Length depth = std::min(valley.left, valley.right);
    Length missing = depth * valley.width;
    for (auto shape = shapes_.begin(); shape != shapes_.end() && missing > 0; ++shape) {
      if (shape->width <= valley.width && shape->height <= valley.room)
        missing -= left_[shape->kind] * shape->width * std::min(shape->height, depth);
    }
    return missing <= 0;
  }

  static void cover(const std::vector<Segment>& skyline, int index, const Placement& placed,
                    std::vector<Segment>& next) {
    next.clear();
    const auto append = [&](const Segment& segment) {
      if (!next.empty() && next.back().y == segment.y) {
        next.back().width += segment.width;
      } else if (segment.width > 0) {
        next.push_back(segment);
      }
    };
    for (int i = 0; i < size_of(skyline); ++i) {
      if (i == index) append({placed.x, placed.top(), placed.width});
      append(i == index ? Segment{placed.right(), placed.y, skyline[i].width - placed.width} : skyline[i]);
    }
  }

  /// The items that are placed, and the skyline or its mirror image. Nothing if that takes too many bits.
  [[nodiscard]] std::optional<DeadEnds::Key> key_of(const std::vector<Segment>& skyline) const {
    constexpr int kLengthBits = std::bit_width(static_cast<unsigned>(Bits - 1));
    constexpr int kPerWord = 64 / (2 * kLengthBits);
    if (!placed_key_.unique() || size_of(skyline) > 3 * kPerWord) return std::nullopt;
    std::array<DeadEnds::Key, 2> keys{{{placed_key_.value()}, {placed_key_.value()}}};
    for (int i = 0; i < size_of(skyline); ++i) {
      const auto segment = static_cast<std::uint64_t>(skyline[i].y << kLengthBits | skyline[i].width);
      const int mirrored = size_of(skyline) - 1 - i;
      keys[0][1 + i / kPerWord] |= segment << (i % kPerWord * 2 * kLengthBits);
      keys[1][1 + mirrored / kPerWord] |= segment << (mirrored % kPerWord * 2 * kLengthBits);
    }
    return std::min(keys[0], keys[1]);
  }

  bool fill() {
    const int depth = size_of(placed_);
    if (depth == size_of(choices_)) return true;
    if (!budget_.spend(150 + Work{5} * size_of(shapes_) + (size_of(choices_) - depth) * (8 + Bits / 5))) return false;
    const std::vector<Segment>& skyline = skylines_[depth];
    const Valley valley = narrowest_valley(skyline);
    if (valley.index < 0) return false;
    const auto key = key_of(skyline);
    if (key && budget_.spend(120) && dead_ends_.contains(*key)) return false;
    std::vector<std::pair<int, int>>& choices = choices_[depth];
    choices.clear();
    for (int index = 0; index < size_of(shapes_); ++index) {
      const Placement& shape = shapes_[index];
      if (left_[shape.kind] == 0 || shape.width > valley.width || shape.height > valley.room) continue;
      const bool spans = shape.width == valley.width;
      const int matches =
          (spans ? 1 : 0) + (shape.height == valley.left ? 1 : 0) + (spans && shape.height == valley.right ? 1 : 0);
      choices.emplace_back(matches_first_ ? -matches : 0, index);
    }
    std::sort(choices.begin(), choices.end());
    for (const auto& [rank, index] : choices) {
      Placement placed = shapes_[index];
      placed.x = skyline[valley.index].x;
      placed.y = skyline[valley.index].y;
      cover(skyline, valley.index, placed, skylines_[depth + 1]);
      placed_.push_back(placed);
      --left_[placed.kind];
      placed_key_.add(placed.kind);
      if (fill()) return true;
      placed_key_.remove(placed.kind);
      ++left_[placed.kind];
      placed_.pop_back();
    }
    // A state that the budget cut short is not known to be a dead end.
    if (key && budget_.spend(0)) dead_ends_.add(*key);
    return false;
  }

  Size frame_;
  DeadEnds& dead_ends_;
  Budget& budget_;
  std::vector<Placement> shapes_, placed_;
  std::vector<Count> left_;
  bool matches_first_ = true;
  CountKey placed_key_;
  std::vector<std::vector<Segment>> skylines_;  // one for each depth
  std::vector<std::vector<std::pair<int, int>>> choices_;
};

Answer search_once(const Problem& problem, DeadEnds& dead_ends, Random& random, Budget& budget) {
  const Length side = std::max(problem.frame.width, problem.frame.height);
  if (side < 64) return Tiling<64>(problem, dead_ends, random, budget).solve();
  if (side < 256) return Tiling<256>(problem, dead_ends, random, budget).solve();
  return Tiling<kLongestTiledSide + 1>(problem, dead_ends, random, budget).solve();
}

}  // namespace

bool suits_tiling(const Problem& problem) {
  const auto turns_freely = [](const Kind& kind) { return kind.ways[0].area() == kind.ways.back().area(); };
  return problem.copies() <= kMostTiles && std::max(problem.frame.width, problem.frame.height) <= kLongestTiledSide &&
         problem.area() == problem.frame.area() && std::ranges::all_of(problem.kinds, turns_freely);
}

Answer search_tilings(const Problem& problem, Budget& budget, std::uint64_t seed) {
  Random random(seed);
  const Problem turned = problem.transposed();
  std::array<DeadEnds, 2> dead_ends;
  // Each doubling of the limit comes half as often, so all limits get about the same share.
  for (std::uint64_t run = 1; !budget.exhausted(); ++run) {
    const bool turn = random.chance(0.5);
    Answer answer = budget.within(kShortestRun << std::countr_zero(run), [&](Budget& slice) {
      return search_once(turn ? turned : problem, dead_ends[turn ? 1 : 0], random, slice);
    });
    if (turn) answer.layout = transposed(std::move(answer.layout));
    if (answer.verdict != Verdict::GaveUp) return answer;
  }
  return {};
}

}  // namespace snug
