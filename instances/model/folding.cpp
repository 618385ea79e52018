#include "instances/model/folding.hpp"

#include <numeric>
#include <tuple>
#include <unordered_map>

#include "instances/error.hpp"
#include "instances/job/materials.hpp"
#include "instances/job/rule_terms.hpp"
#include "instances/model/media.hpp"
#include "instances/random.hpp"

namespace snug {
namespace {

using KindKey = std::tuple<Size, Size, Wide, int>;

struct KindHash {
  std::size_t operator()(const KindKey& key) const {
    const auto& [size, turned, value, material] = key;
    return Random(Random(size.width).next() + size.height).next() + static_cast<std::size_t>(value) + material;
  }
};

/// What a rectangle may be said to have when it lies upright, and when it lies turned.
std::array<Rotations, 2> rotations_of(const Item& item, bool square) {
  std::array<Rotations, 2> rotations;
  for (const int angle : item.at ? std::vector{item.at->rotation} : item.allowed_angles())
    rotations[square || angle % 180 == 0 ? 0 : 1].set(angle);
  return rotations;
}

/// Bounds multiply areas by small factors, and totals must stay within Decimal.
void check_range(const Problem& problem, Size step, Wide value_step, Length end_margins) {
  long double area = 0;
  long double copies = 0;
  long double length = 0;
  long double value = 0;
  for (const Kind& kind : problem.kinds) {
    const auto count = static_cast<long double>(kind.count);
    copies += count;
    area += count * static_cast<long double>(kind.ways.least_area());
    length += count * static_cast<long double>(kind.ways.most_height());
    value += count * static_cast<long double>(kind.value) * static_cast<long double>(value_step);
  }
  if (copies > 1e15L || area > 1e32L || length > 2e18L || length * step.height + copies * end_margins > 1e25L ||
      value > 1e31L) {
    refuse("the job is too large to be counted exactly; use fewer copies, fewer decimal places or a larger unit");
  }
}

}  // namespace

Folding::Folding(const Job& job, Command command, Side side) : Folded(job, command, side), uprights_(job.items.size()) {
  gap_ = {rounded(job.gap.x, Round::Up), rounded(job.gap.y, Round::Up)};
  origin_ = {rounded(job.margin.left, Round::Up), rounded(job.margin.bottom, Round::Up)};
  end_margins_ = origin_.y + rounded(job.margin.top, Round::Up);
  for (const Medium& medium : job.media) fold_medium(medium);
  if (command == Command::Strips)
    problem_.strip_height = std::min(problem_.frame.height, rounded(job.highest_strip(), Round::Down) + gap_.height);
  if (job.guillotine) problem_.stages = static_cast<int>(std::min<Count>(job.stages.value_or(kAnyStages), kAnyStages));
  if (problem_.features.has(Feature::FirstCut))
    problem_.first_axis = job.first_cut == CutWay::Vertical ? Axis::X : Axis::Y;
  if (!job.rules.empty()) {
    rules_.emplace(job, RuleFolding::Measures{origin_, gap_, {}, std::bind_front(&Folding::rounded, this)});
  }
  fold_items();
  if (!problem_.kinds.empty()) {
    divide_common_factors();
    if (rules_) problem_.rules = rules_->finish(step_);
    check_range(problem_, step_, cost_step_, job.media.front().roll ? end_margins_ : 0);
    end_rolls();
    // The reach already holds the gap to the next nest.
    if (problem_.goal == Goal::Material) set_costs(end_margins_);
  } else if (rules_) {
    // A term may be false of the empty layout.
    problem_.rules = rules_->finish();
  }
  if (Features{Feature::Strips, Feature::Setups}.covers(problem_.features)) forget_media();
}

// Each item carries one gap on its right and on its top, so the frame gets one too. No gap is kept from a defect, so
// that begins one gap later.
void Folding::fold_medium(const Medium& medium) {
  Stock& stock = add_medium(
      medium, {rounded(medium.width, Round::Down) - origin_.x - rounded(job_.margin.right, Round::Up) + gap_.width,
               medium.length ? rounded(*medium.length, Round::Down) - end_margins_ + gap_.height : kLongestRoll});
  for (const Defect& defect : medium.defects) {
    const Obstacle folded{rounded(defect.x, Round::Down) - origin_.x + gap_.width,
                          rounded(defect.y, Round::Down) - origin_.y + gap_.height,
                          rounded(defect.x + defect.width, Round::Up) - origin_.x,
                          rounded(defect.y + defect.height, Round::Up) - origin_.y};
    if (folded.right > 0 && folded.top > 0 && folded.left < stock.frame.width && folded.bottom < stock.frame.height)
      stock.defects.push_back(folded);
  }
}

// An endless roll is as long as all items stacked, above the highest start of a zone. A term may put an item anywhere.
void Folding::end_rolls() {
  if (problem_.features.has(Feature::Terms))
    return end_rolls_at(std::max<Length>(0, kLongestInTerm - end_margins_ + gap_.height) / step_.height);
  Length stacked = 0;
  Length start = 0;
  for (const Kind& kind : problem_.kinds) {
    stacked += kind.ways.most_height() * kind.count;
    start = std::max(start, window_of(problem_, kind).bottom);
  }
  end_rolls_at(start + stacked);
}

Length Folding::rounded(Decimal length, Round for_layout) {
  if (!length.has_at_most(kLengthPlaces) && problem_.features.has(Feature::Terms))
    refuse(
        "an smt rule needs lengths of at most six decimal places, and the job has {}; round it, or keep the unit that "
        "it was given in",
        length.text());
  exact_ = exact_ && length.has_at_most(kLengthPlaces);
  const bool up = (for_layout == Round::Up) == (side_ == Side::Safe);
  return static_cast<Length>(length.units(kLengthPlaces, up ? Round::Up : Round::Down));
}

Kind Folding::fold_item(const Item& item, Size& upright) {
  const Length bleed = rounded(job_.bleed_of(item), Round::Up);
  const Size bare{rounded(item.width, Round::Up) + 2 * bleed, rounded(item.height, Round::Up) + 2 * bleed};
  upright = {bare.width + gap_.width, bare.height + gap_.height};
  const Size turned{bare.height + gap_.width, bare.width + gap_.height};
  Kind kind;
  kind.material = material_number(item.material);
  Ways ways{upright, item.rotate ? turned : upright};
  if (item.at) {
    ways = {item.at->rotation % 180 == 0 ? upright : turned};
    kind.at = {rounded(item.at->x, Round::Down) - bleed - origin_.x,
               rounded(item.at->y, Round::Down) - bleed - origin_.y};
  }
  Ways fitting;
  for (const Size way : ways) {
    kind.ways = {way};
    if (command_ == Command::Strips && way.height > problem_.strip_height) continue;
    if (std::ranges::any_of(problem_.media, [&](const Stock& stock) { return !ways_on(stock, kind).empty(); }))
      fitting.add(way);
  }
  kind.ways = fitting;
  return kind;
}

void Folding::fold_items() {
  std::unordered_map<KindKey, int, KindHash> known;
  known.reserve(job_.items.size());
  for (int index = 0; index < size_of(job_.items); ++index) {
    const Item& item = job_.items[index];
    Kind kind = fold_item(item, uprights_[index]);
    if (kind.ways.empty()) {
      misfits_.push_back(index);
      continue;
    }
    kind.count = copies_of(item, problem_.frame.area() / kind.ways.least_area());
    if (command_ == Command::Fill) {
      exact_ = exact_ && item.worth().has_at_most(value_places_);
      kind.value = item.worth().units(value_places_, side_ == Side::Safe ? Round::Down : Round::Up);
      kind.least = required_copies(item, command_);
    } else {
      kind.spare = spare_of(item);
    }
    if (rules_ && rules_->names(index)) {
      const Size upright = uprights_[index];
      const bool square = upright.width - gap_.width == upright.height - gap_.height;
      kind.role = rules_->add_role(index, upright, rotations_of(item, square));
    }
    const KindKey key{std::min(kind.ways[0], kind.ways.back()), std::max(kind.ways[0], kind.ways.back()), kind.value,
                      kind.material};
    const int fresh = size_of(problem_.kinds);
    const int slot = keeps_designs_apart_ || kind.at || kind.least > 0 || kind.role >= 0
                         ? fresh
                         : known.try_emplace(key, fresh).first->second;
    if (slot == fresh) {
      problem_.kinds.push_back(kind);
      members_.emplace_back();
    } else if (__builtin_add_overflow(problem_.kinds[slot].count, kind.count, &problem_.kinds[slot].count)) {
      refuse("the job has too many copies to be counted");
    }
    members_[slot].push_back({index, kind.count});
    problem_.given.push_back({slot, kind.count});
  }
}

// Items pushed left and down lie at sums of sizes from an edge, a pin or a defect, so the remainder of the frame is of
// no use.
void Folding::divide_common_factors() {
  step_ = {0, 0};
  Wide value_step = 0;
  for (const Kind& kind : problem_.kinds) {
    for (const Size size : kind.ways) step_ = {std::gcd(step_.width, size.width), std::gcd(step_.height, size.height)};
    if (kind.at) step_ = {std::gcd(step_.width, kind.at->x), std::gcd(step_.height, kind.at->y)};
    value_step = common_factor(value_step, kind.value);
  }
  for (const Stock& stock : problem_.media) {
    for (const Obstacle& defect : stock.defects)
      step_ = {std::gcd(step_.width, defect.right), std::gcd(step_.height, defect.top)};
  }
  if (rules_) step_ = rules_->common_factor(step_);
  cost_step_ = std::max<Wide>(value_step, 1);
  const auto divided = [&](Size size) { return Size{size.width / step_.width, size.height / step_.height}; };
  for (Kind& kind : problem_.kinds) {
    if (const std::optional<Point> at = kind.at) kind.at = {at->x / step_.width, at->y / step_.height};
    kind.ways = {divided(kind.ways[0]), divided(kind.ways.back())};
    kind.value /= cost_step_;
  }
  for (Stock& stock : problem_.media) {
    stock.frame = divided(stock.frame);
    for (Obstacle& defect : stock.defects) {
      defect = {floor_div(defect.left, step_.width), floor_div(defect.bottom, step_.height), defect.right / step_.width,
                defect.top / step_.height};
    }
  }
  problem_.frame = divided(problem_.frame);
  problem_.strip_height /= step_.height;
}

PlannedNest Folding::unfold(const Nest& nest, Count repeat, Dealer& dealer,
                            std::span<const Rotations> rotations) const {
  const Medium& medium = job_.media[nest.medium];
  PlannedNest planned;
  planned.medium = nest.medium;
  planned.repeat = repeat;
  planned.length = medium.roll ? decimal(Wide{nest.reach()} * step_.height - gap_.height + end_margins_)
                               : medium.length.value_or(Decimal());
  planned.placements.reserve(nest.placements.size());
  for (const Placement& placed : nest.placements) {
    const int index = dealer.take(placed.kind, repeat);
    const Item& item = job_.items[index];
    const Wide bleed = job_.bleed_of(item).units(kLengthPlaces, Round::Up);
    const bool upright = uprights_[index] == Size{placed.width * step_.width, placed.height * step_.height};
    const int free_rotation = item.at ? item.at->rotation : upright ? 0 : 90;
    planned.placements.push_back(
        {index, decimal(Wide{placed.x} * step_.width + origin_.x + bleed),
         decimal(Wide{placed.y} * step_.height + origin_.y + bleed),
         problem_.kinds[placed.kind].role < 0 ? free_rotation : rotation_of(problem_, placed, rotations)});
  }
  return planned;
}

Plan Folding::unfold(const Layout& layout) const {
  Plan plan;
  Dealer dealer(members_);
  StripNames names;
  const auto rotations = problem_.rules ? rotations_in(problem_, layout).value() : std::vector<Rotations>();
  for (const Nest& nest : layout) {
    const std::vector<Batch> contents = nest.contents();
    for (Count left = nest.repeat; left > 0; left -= plan.nests.back().repeat) {
      PlannedNest planned = unfold(nest, dealer.run_length(contents, left), dealer, rotations);
      if (command_ == Command::Strips) name_strips(nest, planned, plan, names);
      plan.nests.push_back(std::move(planned));
    }
  }
  return plan;
}

}  // namespace snug
