#include "hybrid/exact/subsets.hpp"

#include <utility>

namespace snug {
namespace {

constexpr int kMostBoxes = 4'000'000;
constexpr double kMostSplits = 6e9;

}  // namespace

bool suits_guillotine_boxes(const Problem& problem) {
  double subsets = GuillotineBoxes::layer_count(problem) > 8 ? GuillotineBoxes::layer_count(problem) / 8.0 : 1;
  double splits = GuillotineBoxes::layer_count(problem);
  for (const Kind& kind : problem.kinds) {
    subsets *= static_cast<double>(kind.count + 1);
    splits *= static_cast<double>(kind.count + 1) * static_cast<double>(kind.count + 2) / 2;
  }
  return subsets <= kMostSubsets && splits <= kMostSplits;
}

Subsets::Subsets(const Problem& problem) {
  for (const Kind& kind : problem.kinds) {
    const int stride = strides_.back();
    strides_.push_back(stride * static_cast<int>(kind.count + 1));
    for (int smaller = 0; smaller + stride < strides_.back(); ++smaller) {
      const int material = materials_[smaller];
      copies_.push_back(copies_[smaller] + 1);
      areas_.push_back(areas_[smaller] + kind.ways.least_area());
      values_.push_back(values_[smaller] + kind.value);
      materials_.push_back(material >= 0 && compatible(material, kind.material) ? std::max(material, kind.material)
                                                                                : -1);
    }
  }
}

int GuillotineBoxes::layer_count(const Problem& problem) {
  return problem.stages_suffice_for(problem.copies()) ? 1 : 2 * problem.stages;
}

GuillotineBoxes::GuillotineBoxes(const Problem& problem, const Subsets& sets)
    : problem_(problem),
      sets_(sets),
      layers_(layer_count(problem)),
      ranges_(static_cast<std::size_t>(sets.all() + 1) * layers_),
      alive_(sets.all() + 1) {}

bool GuillotineBoxes::build(const Filter& useful, Budget& budget) {
  for (int kind = 0; kind < size_of(problem_.kinds); ++kind) {
    front_.clear();
    for (const Size size : problem_.kinds[kind].ways) consider({size, -1, kind});
    const Range single{size_of(boxes_), size_of(boxes_) + size_of(front_)};
    boxes_.insert(boxes_.end(), front_.begin(), front_.end());
    for (int layer = 0; layer < layers_; ++layer) range(sets_.single(kind), layer) = single;
    alive_[sets_.single(kind)] = 1;
  }
  for (int set = 1; set <= sets_.all(); ++set) {
    // No box of a set is smaller than its area, so what fails by that fails with any box.
    const bool hopeless =
        sets_.material(set) < 0 || sets_.area(set) > problem_.frame.area() || !useful(set, sets_.area(set));
    for (int layer = 0; layer < layers_ && sets_.copies(set) > 1 && !hopeless; ++layer) build(set, layer, useful);
    if (!budget.spend(20 + std::exchange(work_, 0)) || size_of(boxes_) > kMostBoxes) return false;
  }
  return true;
}

// Layers 2k and 2k + 1 are rows and columns that take at most k + 1 rounds. A column of k rounds is such a row too.
void GuillotineBoxes::build(int set, int layer, const Filter& useful) {
  front_.clear();
  if (layer >= 2) {
    const Range below = range(set, (layer - 2) ^ 1);
    front_.assign(boxes_.begin() + below.begin, boxes_.begin() + below.end);
  }
  sets_.for_each_part(set, [&](int part) {
    work_ += 4;
    if (2 * part > set) return false;
    if (alive_[part] == 0 || alive_[set - part] == 0) return true;
    if (layer % 2 == 0) join(range(part, layer), range(set - part, layer), Axis::X);
    if (layer % 2 == 1 || layers_ == 1) join(range(part, layer), range(set - part, layer), Axis::Y);
    return true;
  });
  std::erase_if(front_, [&](const Box& box) { return !useful(set, box.size.area()); });
  range(set, layer) = {size_of(boxes_), size_of(boxes_) + size_of(front_)};
  boxes_.insert(boxes_.end(), front_.begin(), front_.end());
  if (!front_.empty()) alive_[set] = 1;
  work_ += 150;
}

// From the boxes that are shortest along the axis on: only a longer box for the thicker side can make the pair thinner.
void GuillotineBoxes::join(Range first, Range second, Axis axis) {
  const Axis cross = other_axis(axis);
  const int step = axis == Axis::X ? 1 : -1;
  int a = axis == Axis::X ? first.begin : first.end - 1;
  int b = axis == Axis::X ? second.begin : second.end - 1;
  while (a >= first.begin && a < first.end && b >= second.begin && b < second.end) {
    work_ += 16;
    const Length length = extent(boxes_[a].size, axis) + extent(boxes_[b].size, axis);
    if (length > extent(problem_.frame, axis)) return;
    const Length thickness = std::max(extent(boxes_[a].size, cross), extent(boxes_[b].size, cross));
    consider({axis == Axis::X ? Size{length, thickness} : Size{thickness, length}, a, b, axis});
    if (extent(boxes_[a].size, cross) == thickness) a += step;
    if (extent(boxes_[b].size, cross) == thickness) b += step;
  }
}

// A box that is no smaller than another on either side can be replaced by it in any layout.
void GuillotineBoxes::consider(const Box& box) {
  const auto width = [](const Box& other) { return other.size.width; };
  auto from = std::ranges::upper_bound(front_, box.size.width, {}, width);
  if (from != front_.begin() && std::prev(from)->size.height <= box.size.height) return;
  if (from != front_.begin() && std::prev(from)->size.width == box.size.width) --from;
  const auto to =
      std::find_if(from, front_.end(), [&](const Box& other) { return other.size.height < box.size.height; });
  front_.insert(front_.erase(from, to), box);
}

const GuillotineBoxes::Box* GuillotineBoxes::lowest(int set, Size frame) const {
  const Box* found = nullptr;
  for (int layer = std::max(0, layers_ - 2); layer < layers_ && alive_[set] != 0; ++layer) {
    if (layers_ > 1 && problem_.first_axis == (layer % 2 == 0 ? Axis::Y : Axis::X)) continue;
    const Range front = ranges_[static_cast<std::size_t>(set) * layers_ + layer];
    for (int index = front.begin; index < front.end && boxes_[index].size.width <= frame.width; ++index) {
      if (boxes_[index].size.height > frame.height) continue;
      found = &boxes_[index];
      frame.height = found->size.height;
    }
  }
  return found;
}

void GuillotineBoxes::place(const Box& box, Point at, std::vector<Placement>& placements) const {
  if (box.first < 0) return placements.push_back({box.second, at.x, at.y, box.size.width, box.size.height});
  place(boxes_[box.first], at, placements);
  (box.axis == Axis::X ? at.x : at.y) += extent(boxes_[box.first].size, box.axis);
  place(boxes_[box.second], at, placements);
}

}  // namespace snug
