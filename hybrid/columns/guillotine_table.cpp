#include "hybrid/columns/guillotine_table.hpp"

#include <cmath>
#include <cstring>
#include <utility>

#include "instances/invariant.hpp"

namespace snug {
namespace {

constexpr Length kLongestSide = 30'000;
constexpr double kLargestCell = 1 << 23;

using Four = float __attribute__((vector_size(4 * sizeof(float))));
constexpr int kFours = 8;
constexpr int kLanes = 4 * kFours;
/// The same point of several lines of the table, which are worked on together.
using Lanes = std::array<Four, kFours>;

void raise_to_sum(Lanes& best, const Lanes& a, const Lanes& b) {
#pragma GCC unroll 8
  for (int i = 0; i < kFours; ++i) {
    const Four sum = a[i] + b[i];
    best[i] = best[i] > sum ? best[i] : sum;
  }
}

}  // namespace

// Lengths that add up to at most the frame still do when each is rounded down.
GuillotineTable::GuillotineTable(const Problem& problem, int medium, Size window, Work most_cells, Budget& budget)
    : medium_(medium) {
  const Stock& stock = problem.media[medium];
  grain_ = std::max<Length>(1, ceil_div(std::max(window.width, window.height), kLongestSide));
  while (true) {
    frame_ = {window.width / grain_, window.height / grain_};
    pieces_.clear();
    for (int kind = 0; kind < size_of(problem.kinds); ++kind) {
      for (const Size size : ways_on(stock, problem.kinds[kind]).within(window))
        pieces_.push_back({kind, {size.width / grain_, size.height / grain_}});
    }
    x_ = sums_along(Axis::X);
    y_ = sums_along(Axis::Y);
    budget.spend(size_of(pieces_) * (frame_.width + frame_.height));
    if (cells() <= most_cells) return;
    const double excess = std::sqrt(static_cast<double>(cells()) / static_cast<double>(most_cells));
    grain_ = std::max(grain_ + 1, static_cast<Length>(std::ceil(static_cast<double>(grain_) * excess)));
  }
}

GuillotineTable::Sums GuillotineTable::sums_along(Axis axis) const {
  const auto limit = static_cast<int>(extent(frame_, axis));
  std::vector<char> reached(limit + 1);
  reached[0] = 1;
  for (const Piece& piece : pieces_) {
    const auto length = static_cast<int>(extent(piece.size, axis));
    if (reached[length] != 0) continue;
    for (int sum = length; sum <= limit; ++sum) reached[sum] = static_cast<char>(reached[sum] | reached[sum - length]);
  }
  Sums sums;
  for (int length = 0; length <= limit; ++length) {
    if (reached[length] != 0) sums.points.push_back(length);
    sums.below.push_back(size_of(sums.points) - 1);
  }
  return sums;
}

bool GuillotineTable::solve(std::span<const Count> values, Budget& budget) {
  double richest = 0;
  for (const Piece& piece : pieces_) {
    if (piece.size.area() == 0 || frame_.area() / piece.size.area() > static_cast<Wide>(kLargestCell / 2)) return false;
    richest = std::max(richest, static_cast<double>(values[piece.kind]) / static_cast<double>(piece.size.area()));
  }
  // Values are rounded up, and by less than 1 for each piece, so the table limits the true ones and stays below 2^24.
  step_ = 1 + static_cast<Count>(richest * static_cast<double>(frame_.area()) / kLargestCell);
  const std::size_t columns = x_.points.size();
  cells_.assign(columns * y_.points.size(), 0);
  raised_.assign(cells_.size(), 0);
  for (Piece& piece : pieces_) {
    piece.value = static_cast<float>(ceil_div(std::max<Count>(values[piece.kind], 0), step_));
    const std::size_t cell = y_.below[piece.size.height] * columns + x_.below[piece.size.width];
    cells_[cell] = std::max(cells_[cell], piece.value);
    raised_[cell] = 1;
  }
  for (std::uint8_t pass = 2; pass < 250; ++pass) {
    const bool raised = combine(pass % 2 == 0 ? Axis::X : Axis::Y, pass, budget);
    if (!budget.spend(0)) return false;
    if (!raised && pass > 2) return true;
  }
  return false;
}

// Each line along the axis is an unbounded knapsack of its own cells. It was closed two passes ago, so a better sum
// must hold a cell that has been raised since, and one that is not itself such a sum.
bool GuillotineTable::combine(Axis axis, std::uint8_t pass, Budget& budget) {
  const Sums& along = axis == Axis::X ? x_ : y_;
  const int points = size_of(along.points);
  const int lines = size_of((axis == Axis::X ? y_ : x_).points);
  const std::size_t point_step = axis == Axis::X ? 1 : x_.points.size();
  const std::size_t line_step = axis == Axis::X ? x_.points.size() : 1;
  const int since = pass <= 3 ? 1 : pass - 1;
  std::vector<Lanes> block(points);
  std::vector<std::pair<int, int>> parts;  // a point and its length
  bool raised = false;
  for (int first = 0; first < lines && budget.spend(0); first += kLanes) {
    const int lanes = std::min(kLanes, lines - first);
    parts.clear();
    Work sums = 0;
    for (int point = 1; point < points; ++point) {
      Lanes best = block[point - 1];
      const int length = along.points[point];
      for (const auto& [part, part_length] : parts)
        raise_to_sum(best, block[part], block[along.below[length - part_length]]);
      sums += size_of(parts);
      std::array<float, kLanes> found{};
      std::memcpy(found.data(), best.data(), sizeof found);
      bool fresh = false;
      for (std::size_t lane = 0, cell = first * line_step + point * point_step; std::cmp_less(lane, lanes);
           ++lane, cell += line_step) {
        if (found[lane] > cells_[cell]) {
          cells_[cell] = found[lane];
          raised_[cell] = pass;
          raised = true;
        } else if (found[lane] < cells_[cell]) {
          found[lane] = cells_[cell];
          fresh = fresh || raised_[cell] >= since;
        }
      }
      std::memcpy(block[point].data(), found.data(), sizeof found);
      if (fresh) parts.emplace_back(point, length);
    }
    budget.spend(6 * sums + Work{6} * kLanes * points);
  }
  return raised;
}

std::vector<std::pair<Length, Count>> GuillotineTable::values_by_height() const {
  std::vector<std::pair<Length, Count>> values;
  for (const int height : y_.points) {
    const float value = at({frame_.width, height});
    SNUG_INVARIANT(value < 2 * kLargestCell);
    values.emplace_back(height * grain_, static_cast<Count>(value) * step_);
  }
  return values;
}

Length GuillotineTable::best_cut(Size room, Axis axis) const {
  const auto resized = [&](Length length) {
    return axis == Axis::X ? Size{length, room.height} : Size{room.width, length};
  };
  std::pair<float, Length> best{-1, 0};
  for (const Length cut : std::span((axis == Axis::X ? x_ : y_).points).subspan(1)) {
    if (2 * cut > extent(room, axis)) break;
    const float first = at(resized(cut));
    const float both = first + at(resized(extent(room, axis) - cut));
    if (first > 0 && both > best.first) best = {both, cut};
  }
  return best.second;
}

void GuillotineTable::cut_up(Point corner, Size room, Nest& nest, Budget& budget) const {
  const float value = at(room);
  budget.spend(Work{2} * size_of(pieces_) + 3 * (x_.below[room.width] + y_.below[room.height]));
  if (value == 0) return;
  for (const Piece& piece : pieces_) {
    if (piece.value == value && piece.size.fits(room))
      return nest.placements.push_back({piece.kind, corner.x, corner.y, piece.size.width, piece.size.height});
  }
  if (const Length cut = best_cut(room, Axis::Y);
      cut > 0 && at({room.width, cut}) + at({room.width, room.height - cut}) == value) {
    cut_up(corner, {room.width, cut}, nest, budget);
    return cut_up({corner.x, corner.y + cut}, {room.width, room.height - cut}, nest, budget);
  }
  const Length cut = best_cut(room, Axis::X);
  SNUG_INVARIANT(cut > 0);
  if (cut == 0) return;
  cut_up(corner, {cut, room.height}, nest, budget);
  cut_up({corner.x + cut, corner.y}, {room.width - cut, room.height}, nest, budget);
}

Nest GuillotineTable::best_nest(Length height, Budget& budget) const {
  Nest nest{.medium = medium_};
  cut_up({}, {frame_.width, height / grain_}, nest, budget);
  return nest;
}

std::vector<Nest> GuillotineTable::nests_within(Length height, Count least_value, Budget& budget) const {
  const Size room{frame_.width, height / grain_};
  std::vector<Nest> nests{best_nest(height, budget)};
  for (const Piece& piece : pieces_) {
    if (piece.value == 0 || !piece.size.fits(room)) continue;
    const Size rest{room.width - piece.size.width, room.height - piece.size.height};
    std::pair beside_above{Size{rest.width, piece.size.height}, Size{room.width, rest.height}};
    const std::pair other{Size{rest.width, room.height}, Size{piece.size.width, rest.height}};
    const auto value = [&](const auto& rooms) { return piece.value + at(rooms.first) + at(rooms.second); };
    if (value(other) > value(beside_above)) beside_above = other;
    if (static_cast<Count>(value(beside_above)) * step_ <= least_value) continue;
    Nest& nest = nests.emplace_back(Nest{{{piece.kind, 0, 0, piece.size.width, piece.size.height}}, 1, {}, medium_});
    cut_up({piece.size.width, 0}, beside_above.first, nest, budget);
    cut_up({0, piece.size.height}, beside_above.second, nest, budget);
  }
  return nests;
}

}  // namespace snug
