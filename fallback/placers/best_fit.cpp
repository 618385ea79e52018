#include "fallback/placers/best_fit.hpp"

#include <algorithm>

namespace snug {
namespace {

constexpr int kMostBitSlots = 2048;
/// Up to here each copy has its own places in the order. Beyond, equal items share theirs.
constexpr Count kMostSingleCopies = 1000;

}  // namespace

BestFit::BestFit(const Problem& problem, bool transposed)
    : transposed_(transposed), index_(deal_slots(problem)), place_of_slot_(slots_.size()), left_(lots_.size()) {}

std::variant<BitIndex, TreeIndex> BestFit::deal_slots(const Problem& problem) {
  const bool singly = problem.copies() <= kMostSingleCopies;
  // A few lots of a kind still let the order mix its two ways, but a nest repeats only until one of its lots ends.
  const Count lots_of_a_kind = problem.copies() > 100 * kMostSingleCopies ? 1 : 200 / size_of(problem.kinds);
  std::vector<Size> sizes;
  for (int index = 0; index < size_of(problem.kinds); ++index) {
    const Kind& kind = problem.kinds[index];
    const auto worth = static_cast<double>(problem.goal == Goal::Value ? kind.value : kind.ways.least_area());

    const Count parts = singly ? kind.count : std::clamp(lots_of_a_kind, Count{1}, kind.count);
    for (Count part = 0; part < parts; ++part) {
      const int first = size_of(slots_);
      for (const Size size : kind.ways) {
        sizes.push_back(transposed_ ? size.turned() : size);
        slots_.push_back({size_of(lots_), sizes.back()});
      }
      lots_.push_back({index, (kind.count + part) / parts, worth, first, size_of(slots_)});
    }
  }
  work_ += Work{300} * size_of(sizes);
  if (size_of(sizes) <= kMostBitSlots) return BitIndex(sizes);
  return TreeIndex(sizes);
}

std::vector<int> BestFit::sorted(SortKey key) const {
  std::vector<std::tuple<double, double, int>> ranked;
  ranked.reserve(slots_.size());
  for (const Slot& slot : slots_) {
    const auto width = static_cast<double>(slot.size.width);
    const auto height = static_cast<double>(slot.size.height);
    const std::array<double, kSortKeys> keys{height,
                                             width,
                                             width * height,
                                             width + height,
                                             std::max(width, height),
                                             lots_[slot.lot].worth / (width * height)};
    const double second = key == SortKey::Density ? width * height : key == SortKey::Width ? height : width;
    ranked.emplace_back(-keys[static_cast<int>(key)], -second, size_of(ranked));
  }
  std::sort(ranked.begin(), ranked.end());
  std::vector<int> order;
  order.reserve(ranked.size());
  for (const auto& entry : ranked) order.push_back(std::get<2>(entry));
  return order;
}

void BestFit::begin(std::span<const int> order) {
  order_ = order;
  for (int place = 0; place < size_of(order); ++place) place_of_slot_[order[place]] = place;
  double worth = 0;
  for (int lot = 0; lot < size_of(lots_); ++lot) {
    left_[lot] = lots_[lot].count;
    worth += lots_[lot].worth * static_cast<double>(left_[lot]);
  }
  worth_left_ = worth;
  lots_left_ = size_of(lots_);
  work_ += 2 * size_of(order) + std::visit([&](auto& index) { return index.reset(order); }, index_);
}

template <class Index>
BestFit::Choice BestFit::choose(Index& index, const Skyline::Gap& gap, Length room, Style style) {
  const Length narrowest = index.least_width();
  if (gap.width < narrowest) return {kNoSlot, true};
  const Length left = std::min(gap.left, room);
  const Length right = std::min(gap.right, room);
  const bool at_left = !style.at_taller_wall || left >= right;
  if (style.match_widths) {
    int place = index.same_size({gap.width, std::max(left, right)});
    if (place == kNoSlot && left != right) place = index.same_size({gap.width, std::min(left, right)});
    if (place == kNoSlot) place = index.same_width({gap.width, room});
    if (place != kNoSlot) return {place, true};
  }
  const Length width = style.avoid_slivers ? gap.width - narrowest : gap.width;
  if (style.match_heights) {
    const int place = index.same_height({width, at_left ? left : right});
    if (place != kNoSlot) return {place, at_left};
    const int other = left == right ? kNoSlot : index.same_height({width, at_left ? right : left});
    if (other != kNoSlot) return {other, !at_left};
  }
  const int place = index.fitting({width, room});
  return {place != kNoSlot || width == gap.width ? place : index.fitting({gap.width, room}), at_left};
}

template <class Index>
void BestFit::take(Index& index, int lot, Count copies) {
  worth_left_ -= lots_[lot].worth * static_cast<double>(copies);
  left_[lot] -= copies;
  if (left_[lot] > 0) return;
  --lots_left_;
  for (int slot = lots_[lot].first_slot; slot < lots_[lot].end_slot; ++slot) index.remove(slot, place_of_slot_[slot]);
}

template <class Index>
double BestFit::fill_with(Index& index, Size frame, Style style, std::vector<Placement>& nest, double most_waste,
                          Count most) {
  double waste = 0;
  Count steps = 0;
  for (; lots_left_ > 0 && waste <= most_waste && size_of(nest) < most; ++steps) {
    const Skyline::Gap gap = skyline_.lowest();
    const Length room = frame.height - gap.y;
    if (room <= 0) break;
    const Choice choice = choose(index, gap, style.overflow ? Skyline::kEdge : room, style);
    if (choice.place == kNoSlot) {
      const Length rise = std::min({gap.left, gap.right, room});
      waste += static_cast<double>(rise) * static_cast<double>(gap.width);
      skyline_.raise(rise);
      continue;
    }
    const auto [lot, size] = slots_[order_[choice.place]];
    nest.push_back(
        {lots_[lot].kind, choice.at_left ? gap.x : gap.x + gap.width - size.width, gap.y, size.width, size.height});
    lots_in_nest_.push_back(lot);
    skyline_.place(size, choice.at_left);
    take(index, lot, 1);
  }
  work_ += (steps + 1) * index.step_work();
  return waste;
}

double BestFit::fill(Size frame, Style style, std::vector<Placement>& nest, double most_waste, Count most) {
  if (transposed_) frame = frame.turned();
  nest.clear();
  lots_in_nest_.clear();
  skyline_.reset(frame.width);
  const double waste =
      std::visit([&](auto& index) { return fill_with(index, frame, style, nest, most_waste, most); }, index_);
  if (transposed_) std::ranges::transform(nest, nest.begin(), &Placement::transposed);
  return waste;
}

Count BestFit::repeat(Count most) {
  if (lots_in_nest_.empty() || std::ranges::any_of(lots_in_nest_, [&](int lot) { return left_[lot] == 0; })) return 0;
  std::ranges::sort(lots_in_nest_);
  const auto for_each_lot = [&](const auto& visit) {
    for (auto run = lots_in_nest_.begin(); run != lots_in_nest_.end();) {
      const auto end = std::upper_bound(run, lots_in_nest_.end(), *run);
      visit(*run, end - run);
      run = end;
    }
  };
  for_each_lot([&](int lot, Count copies) { most = std::min(most, left_[lot] / copies); });
  if (most == 0) return 0;
  for_each_lot(
      [&](int lot, Count copies) { std::visit([&](auto& index) { take(index, lot, copies * most); }, index_); });
  return most;
}

}  // namespace snug
