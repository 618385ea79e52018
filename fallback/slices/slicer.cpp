#include "fallback/slices/slicer.hpp"

#include <set>
#include <utility>

namespace snug {
namespace {

constexpr int kMostStages = 12;
/// Past this many copies in all, a roll is cut into nests that repeat.
constexpr Count kLongestSingleNest = 200'000;
constexpr std::size_t kRepeatedNest = 3000;
constexpr std::size_t kMostToTopUp = 2000;
constexpr Work kTopUpWork = 20 * kMilli;

Length& part(Size& size, Axis axis) { return axis == Axis::X ? size.width : size.height; }
Length& part(Point& point, Axis axis) { return axis == Axis::X ? point.x : point.y; }

}  // namespace

Slicer::Slicer(const Problem& problem, std::span<const double> values, const Style& style, Random& random)
    : problem_(problem),
      values_(values),
      style_(style),
      random_(random),
      context_(problem, false),
      stages_((problem.stages > 0 ? std::min(problem.stages, kMostStages) : kMostStages) + (style.single ? 1 : 0)),
      longest_nest_(style.single ? 1
                    : problem.trims_nests() &&
                            problem.copies() > std::max(kLongestSingleNest, Count{20} * size_of(values))
                        ? kRepeatedNest
                        : kMostPlacements),
      left_(values.size()),
      places_(values.size(), {-1, -1}) {
  shelves_[0];
  std::set<int> scarce_materials;
  for (int index = 0; index < size_of(values); ++index) {
    const Kind& kind = problem.kinds[index];
    std::vector<Entry>& entries = shelves_[kind.material].entries;
    // Counted sheets go first to the items that have no others.
    const bool scarce = problem.media.size() > 1 && needs_counted_stock(problem, kind);
    if (scarce) scarce_materials.insert(kind.material);
    if (kind.at) pinned_.push_back(index);
    const Length thinnest = std::min(extent(kind.ways[0], style.axis), extent(kind.ways.back(), style.axis));
    for (const Size size : kind.at ? Ways() : kind.ways) {
      double key = style.by_value ? values[index] : static_cast<double>(extent(size, style.axis));
      key *= 1 + style.noise * random.unit();
      if (style.lying && extent(size, style.axis) > thinnest) key *= 1e-20;
      if (scarce) key *= 1e50;
      entries.push_back({index, size, kind.least > 0 ? (key + 1) * 1e150 : key});
    }
  }
  for (auto& [material, shelf] : shelves_) {
    std::ranges::stable_sort(shelf.entries, std::greater(), [](const Entry& entry) {
      return std::pair{entry.key, entry.size.area()};
    });
    shelf.index = SizeIndex(size_of(shelf.entries));
    for (int place = 0; place < size_of(shelf.entries); ++place) {
      std::array<int, 2>& places = places_[shelf.entries[place].kind];
      places[places[0] < 0 ? 0 : 1] = place;
    }
    materials_.push_back(material);
  }
  std::ranges::rotate(materials_, materials_.begin() + 1);
  std::ranges::stable_sort(materials_, {},
                           [&](int material) { return material == 0 || !scarce_materials.contains(material); });
  for (int kind = 0; kind < size_of(values); ++kind) change_left(kind, problem.kinds[kind].count);
  context_.work += 2 * kMicro + Work{300} * size_of(values);
}

Work Slicer::take_work() { return std::exchange(context_.work, 0) + 4 * std::exchange(steps_, 0); }

double Slicer::value_of(std::span<const Placement> placements) const {
  double value = 0;
  for (const Placement& placed : placements) value += values_[placed.kind];
  return value;
}

void Slicer::change_left(int kind, Count change) {
  const bool had = left_[kind] > 0;
  left_[kind] += change;
  copies_left_ += change;
  if (had == (left_[kind] > 0)) return;
  Shelf& shelf = shelves_[problem_.kinds[kind].material];
  shelf.kinds_left += had ? -1 : 1;
  for (const int place : places_[kind]) {
    if (place >= 0) had ? shelf.index.hide(place) : shelf.index.show(place, shelf.entries[place].size);
  }
  steps_ += Count{3} * std::bit_width(shelf.entries.size());
}

const Slicer::Entry* Slicer::find(Size room, bool at_random) {
  const Entry* found = nullptr;
  if (room.width < context_.smallest.width || room.height < context_.smallest.height) return found;
  for (const Shelf* shelf : open_) {
    if (shelf == nullptr || shelf->entries.empty()) continue;
    const int place = shelf->index.find(room, at_random ? random_.below(size_of(shelf->entries)) : 0, steps_);
    if (place >= 0 && (found == nullptr || shelf->entries[place].key > found->key)) found = &shelf->entries[place];
  }
  return found;
}

void Slicer::put(const Placement& placed) {
  nest_.placements.push_back(placed);
  change_left(placed.kind, -1);
  steps_ += 12;
}

void Slicer::take_back(std::size_t kept) {
  for (; nest_.placements.size() > kept; nest_.placements.pop_back()) change_left(nest_.placements.back().kind, 1);
}

void Slicer::lay_slice(const Entry& entry, Point at, Size room, Axis axis, int stages) {
  put({entry.kind, at.x, at.y, entry.size.width, entry.size.height});
  if (stages == 1) return;
  const Axis cross = other_axis(axis);
  part(room, axis) = extent(entry.size, axis);
  part(room, cross) -= extent(entry.size, cross);
  part(at, cross) += extent(entry.size, cross);
  slice_up(at, room, cross, stages - 1);
}

const Slicer::Entry* Slicer::densest(const Entry* first, Point at, Size room) {
  const Entry* chosen = first;
  const std::size_t kept = nest_.placements.size();
  double most = -1;
  for (int attempt = 0; attempt < style_.tries; ++attempt) {
    const Entry* entry = attempt == 0 ? first : find(room, true);
    if (entry == nullptr || (attempt > 0 && entry == chosen)) continue;
    lay_slice(*entry, at, room, style_.axis, stages_);
    const double density =
        value_of(std::span(nest_.placements).subspan(kept)) / static_cast<double>(extent(entry->size, style_.axis));
    take_back(kept);
    if (density <= most) continue;
    most = density;
    chosen = entry;
  }
  return chosen;
}

void Slicer::slice_up(Point at, Size room, Axis axis, int stages) {
  const bool first_stage = stages == stages_;
  for (const std::size_t most = first_stage ? nest_.placements.size() + longest_nest_ : kMostPlacements;
       nest_.placements.size() < most;) {
    const Entry* entry = find(room, false);
    if (entry == nullptr) return;
    if (first_stage && style_.tries > 1) entry = densest(entry, at, room);
    lay_slice(*entry, at, room, axis, stages);
    part(room, axis) -= extent(entry->size, axis);
    part(at, axis) += extent(entry->size, axis);
    if (first_stage && problem_.strip_height > 0) nest_.cuts.push_back(at.y);
  }
}

void Slicer::put_pins(bool checks_each) {
  for (const int index : pinned_) {
    const Kind& kind = problem_.kinds[index];
    if (left_[index] == 0 || !kind.at || (kind.material != 0 && kind.material != material_)) continue;
    const Placement placed = pinned(kind, index);
    if (std::ranges::any_of(nest_.placements, [&](const Placement& other) { return other.overlaps(placed); }) ||
        !lies_clear(problem_.media[nest_.medium], placed))
      continue;
    put(placed);
    context_.work += Work{checks_each ? 100 : 2} * size_of(nest_.placements);
    if (checks_each && !obeys(problem_, nest_)) take_back(nest_.placements.size() - 1);
  }
  if (checks_each || problem_.stages == 0 || nest_.placements.empty()) return;
  // The pins usually come apart all together, and then one check does for them.
  context_.work += Work{100} * size_of(nest_.placements);
  if (obeys(problem_, nest_)) return;
  take_back(0);
  put_pins(true);
}

void Slicer::clear_obstacles(std::size_t pins) {
  const std::vector<Placement> all = nest_.placements;
  const Stock& stock = problem_.media[nest_.medium];
  take_back(pins);
  for (const Placement& placed : std::span(all).subspan(pins)) {
    const auto covers = [&](const Placement& pin) { return pin.overlaps(placed); };
    if (lies_clear(stock, placed) && std::ranges::none_of(std::span(all).first(pins), covers)) put(placed);
  }
  context_.work += size_of(all) * (100 + 3 * static_cast<Work>(pins + stock.defects.size()));
  if (pins > 0 && !obeys(problem_, nest_)) take_back(pins);
}

void Slicer::top_up() {
  OpenNest open;
  open.load(context_, nest_.medium, nest_.placements);
  const Work limit = context_.work + kTopUpWork;
  for (const Shelf* shelf : open_) {
    for (const Entry& entry : shelf != nullptr ? std::span(shelf->entries) : std::span<const Entry>()) {
      const OpenNest::Request request{entry.kind, {entry.size}, problem_.media[nest_.medium].frame.height};
      for (OpenNest::Spot spot; left_[entry.kind] > 0 && open.find_spot(context_, request, spot); spot = {}) {
        open.insert(context_, spot);
        put(spot.placement);
        if (context_.work > limit) return;
      }
    }
  }
}

Nest Slicer::make(int medium, int material) {
  const Stock& stock = problem_.media[medium];
  nest_ = {.medium = medium};
  material_ = material;
  open_ = {&shelves_[material], material != 0 ? &shelves_[0] : nullptr};
  put_pins(false);
  const std::size_t pins = nest_.placements.size();
  slice_up({}, stock.frame, style_.axis, stages_);
  if (pins > 0 || !stock.defects.empty()) {
    clear_obstacles(pins);
    if (nest_.placements.size() - pins <= kMostToTopUp) top_up();
  }
  Nest made = nest_;
  take_back(0);
  context_.work += 200;
  return made;
}

Count Slicer::take(const Nest& nest, Count most) {
  const std::vector<Batch> contents = nest.contents();
  for (const Batch batch : contents) most = std::min(most, left_[batch.kind] / batch.count);
  for (const Batch batch : contents) change_left(batch.kind, -most * batch.count);
  int material = 0;
  for (const Batch batch : contents) material = std::max(material, problem_.kinds[batch.kind].material);
  if (material != 0 && shelves_[material].kinds_left == 0) materials_.erase(std::ranges::find(materials_, material));
  context_.work += Work{30} * size_of(nest.placements);
  return most;
}

}  // namespace snug
