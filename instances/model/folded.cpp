#include "instances/model/folded.hpp"

#include <numeric>

#include "instances/error.hpp"
#include "instances/job/materials.hpp"
#include "instances/model/constraints.hpp"

namespace snug {
namespace {

constexpr double kDefaultSlack = 1;  // per cent
/// The set-ups of a run of strips with one nest for each design are worth so many times the slack.
constexpr double kSlacksInSetups = 3.5;

/// How finely a sheet is split, so that the cost of a set-up is as a rule a whole number of parts.
int sheet_places(const Job& job) { return job.setup_cost.value_or(Decimal()).has_at_most(3) ? 3 : 6; }

}  // namespace

Count Folded::Dealer::run_length(const std::vector<Batch>& contents, Count most) const {
  for (const Batch batch : contents) {
    if (!on_last(batch.kind)) most = std::min(most, members_[batch.kind][next_[batch.kind]].count / batch.count);
  }
  return std::max<Count>(most, 1);
}

int Folded::Dealer::take(int kind, Count copies) {
  Member& member = members_[kind][next_[kind]];
  member.count -= copies;
  if (member.count == 0 && !on_last(kind)) ++next_[kind];
  return member.item;
}

Folded::Folded(const Job& job, Command command, Side side) : job_(job), command_(command), side_(side) {
  problem_.goal = command == Command::Fit ? Goal::Fit : command == Command::Fill ? Goal::Value : Goal::Material;
  problem_.features = features_of(job, command);
  Count in_stock = 0;
  for (const Medium& medium : job.media)
    in_stock = std::min(in_stock + medium.quantity.value_or(kUnboundedCount), kUnboundedCount);
  problem_.nests = std::min(job.sheets, in_stock);
  if (problem_.features.has(Feature::Setups)) problem_.setups.most = *job.max_setups;
  keeps_designs_apart_ = command == Command::Strips || job.setup_cost || problem_.features.has(Feature::Setups);
  for (const Item& item : job.items) {
    largest_quantity_ = std::max(largest_quantity_, item.quantity.value_or(0));
    keeps_designs_apart_ = keeps_designs_apart_ || job.overrun_of(item) != Overrun();
  }
}

double Folded::offcut_area(int medium, Axis axis, Length reach) const {
  const bool vertical = axis == Axis::X;
  if (job_.first_cut && vertical != (job_.first_cut == CutWay::Vertical)) return 0;
  const Decimal width = job_.media[medium].width;
  const Decimal height = job_.media[medium].length.value_or(Decimal());
  const Decimal used = decimal(Wide{reach} * extent(step_, axis) + (vertical ? origin_.x : origin_.y));
  return std::max(0.0, ((vertical ? width : height) - used).to_double()) * (vertical ? height : width).to_double();
}

// A nest need not be made more often than the largest quantity. With that many extras, one copy could leave its nest.
Count Folded::spare_of(const Item& item) const {
  return job_.overrun_of(item).any ? largest_quantity_ : job_.extra_copies(item);
}

// A job that limits or prices its set-ups has said what it wants. A small job has no repeats to simplify, and `pack`
// gives up no sheet.
double Folded::slack() const {
  constexpr Count kLargePack = 3000;
  const bool large_roll = job_.media.front().roll && problem_.copies() > kLargePack;
  if (job_.max_setups || job_.setup_cost || (command_ != Command::Strips && !large_roll)) return 0;
  return (job_.slack ? job_.slack->to_double() : kDefaultSlack) / 100;
}

// Without any slack, the least part of a sheet still decides between equal numbers of them.
Cost Folded::default_setup_cost(double material) const {
  if (job_.max_setups) return 0;
  const auto cost = static_cast<Cost>(material * problem_.setups.slack * kSlacksInSetups / size_of(members_));
  return job_.media.size() == 1 && !job_.media.front().roll ? std::max<Cost>(cost, 1) : cost;
}

int Folded::material_number(const std::string& name) {
  return name.empty() ? 0 : materials_.try_emplace(name, size_of(materials_) + 1).first->second;
}

Stock& Folded::add_medium(const Medium& medium, Size frame) {
  frame = {std::max<Length>(frame.width, 0), std::max<Length>(frame.height, 0)};
  problem_.frame = {std::max(problem_.frame.width, frame.width), std::max(problem_.frame.height, frame.height)};
  return problem_.media.emplace_back(Stock{.frame = frame,
                                           .count = medium.quantity.value_or(kUnboundedCount),
                                           .material = material_number(medium.material)});
}

void Folded::end_rolls_at(Length height) {
  problem_.frame.height = 0;
  for (int index = 0; index < size_of(job_.media); ++index) {
    Length& own = problem_.media[index].frame.height;
    if (!job_.media[index].length) own = height;
    problem_.frame.height = std::max(problem_.frame.height, own);
  }
  problem_.strip_height = std::min(problem_.strip_height, problem_.frame.height);
}

void Folded::forget_media() {
  problem_.in_stock = problem_.media.front().count;
  problem_.media.clear();
}

// A strip is as high as its items. A rectangle carries the gap on its top, and the box of an outline does not.
void Folded::name_strips(const Nest& nest, PlannedNest& planned, Plan& plan, StripNames& names) const {
  struct Between {
    Length bottom = kLongestRoll, top = 0;
    std::vector<PlacedItem> items;
  };
  std::vector<Between> strips(nest.cuts.size() + 1);
  for (int i = 0; i < size_of(nest.placements); ++i) {
    const Placement& placed = nest.placements[i];
    Between& strip = strips[std::ranges::upper_bound(nest.cuts, placed.y) - nest.cuts.begin()];
    strip.bottom = std::min(strip.bottom, placed.y);
    strip.top = std::max(strip.top, placed.top());
    strip.items.push_back(planned.placements[i]);
  }
  for (auto& [bottom, top, items] : strips) {
    // A zone or a term may leave an empty band between two strips.
    if (items.empty()) continue;
    const Decimal y = decimal(Wide{bottom} * step_.height + origin_.y);
    const Decimal height = decimal(Wide{top - bottom} * step_.height - (shapes() != nullptr ? 0 : gap_.height));
    for (PlacedItem& placed : items) placed.y = placed.y - y;
    std::ranges::sort(items);
    const auto [known, fresh] = names.try_emplace({height, items}, size_of(plan.strips));
    if (fresh) plan.strips.push_back({height, 0, std::move(items)});
    plan.strips[known->second].count += planned.repeat;
    planned.strips.push_back({known->second, y});
  }
}

// Every bound counts on this number, so one that is too large to hold is refused and never cut down.
Count Folded::copies_of(const Item& item, Wide per_nest) const {
  constexpr Count kMostOfOneItem = 1'000'000'000'000'000;
  if (command_ != Command::Fill) return item.quantity.value_or(0);
  const Wide room = std::min<Wide>(per_nest, kUnboundedCount) * problem_.nests;
  const Wide copies = std::min<Wide>(room, item.quantity.value_or(kUnboundedCount));
  if (copies > kMostOfOneItem)
    refuse(R"(item "{}": the job is too large to be counted exactly, as more than 10^15 copies may fit)", item.id);
  return std::max(static_cast<Count>(copies), required_copies(item, command_));
}

void Folded::set_costs(Length overhead) {
  problem_.setups.counted = job_.setup_cost > Decimal();
  problem_.setups.slack = slack();
  if (job_.media.size() > 1) return price_media(overhead);
  const bool roll = job_.media.front().roll;
  if (roll) {
    cost_step_ = common_factor(std::gcd(step_.height, overhead),
                               job_.setup_cost.value_or(Decimal()).units(kLengthPlaces, Round::Down));
    problem_.per_length = step_.height / cost_step_;
    problem_.per_nest = overhead / cost_step_;
  }
  // A sheet is split into parts, so that a set-up can cost less than a whole one.
  if (!roll && (command_ == Command::Strips || job_.setup_cost))
    cost_step_ = problem_.per_nest = sheet_places(job_) == 3 ? kSheetParts : kSheetParts * kSheetParts;
  problem_.media.front().per_nest = problem_.per_nest;
  problem_.media.front().per_length = problem_.per_length;
  if (job_.setup_cost) {
    // It is rounded down, as a bound on the total rests on it.
    problem_.setups.cost = roll ? job_.setup_cost->units(kLengthPlaces, Round::Down) / cost_step_
                                : job_.setup_cost->units(sheet_places(job_), Round::Down);
  } else if (command_ == Command::Strips) {
    const Wide length = problem_.area() / problem_.frame.width;
    const Wide material = roll ? length * problem_.per_length : length * kSheetParts / problem_.frame.height;
    problem_.setups.cost = default_setup_cost(static_cast<double>(material));
  }
}

// The gap after a roll's last nest is not used, which is its refund.
void Folded::price_media(Length overhead) {
  const bool roll = job_.media.front().roll;
  const int places = roll ? kLengthPlaces : kPricePlaces;
  long double nests = 0;
  long double length = 0;
  for (const Kind& kind : problem_.kinds) {
    nests += static_cast<long double>(kind.count + kind.spare);
    length += static_cast<long double>(kind.count + kind.spare) *
              (static_cast<long double>(kind.ways.most_height()) * step_.height + overhead);
  }
  // A term may make each nest as long as the roll.
  const long double longest =
      problem_.features.has(Feature::Terms) ? nests * (1.0L * problem_.frame.height * step_.height + overhead) : 0;
  cost_step_ = 0;
  for (int index = 0; index < size_of(job_.media); ++index) {
    const Decimal price = price_of(job_.media[index]);
    exact_ = exact_ && price.has_at_most(places);
    const Wide units = price.units(places, side_ == Side::Safe ? Round::Up : Round::Down);
    if (static_cast<long double>(units) * (roll ? std::max(length, longest) : nests) > 1e31L)
      refuse("the costs are too large to be counted exactly; use fewer copies, smaller costs or a larger unit");
    Stock& stock = problem_.media[index];
    stock.per_nest = roll ? units * overhead : units;
    stock.per_length = roll ? units * step_.height : 0;
    stock.refund = roll ? units * gap_.height : 0;
    for (const Cost cost : {stock.per_nest, stock.per_length, stock.refund})
      cost_step_ = common_factor(cost_step_, cost);
  }
  cost_step_ = std::max<Wide>(cost_step_, 1);
  // A step is split into parts, so that a set-up can cost less than a whole one.
  // A cost that the job gives is a whole number of them, so that its total can be proved.
  const Wide setup_units = job_.setup_cost.value_or(Decimal()).units(kPricePlaces, Round::Down) * kSheetParts;
  const Wide part = common_factor(cost_step_, setup_units);
  if (command_ == Command::Strips || job_.setup_cost) problem_.per_nest = cost_step_ / part * kSheetParts;
  problem_.per_length = roll ? 1 : 0;
  double material = 1e36;
  for (Stock& stock : problem_.media) {
    for (Cost* cost : {&stock.per_nest, &stock.per_length, &stock.refund})
      *cost = *cost / cost_step_ * problem_.per_nest;
    if (stock.frame.area() == 0) continue;
    const double frames = static_cast<double>(problem_.area()) / static_cast<double>(stock.frame.area());
    material =
        std::min(material, frames * (static_cast<double>(stock.per_nest) +
                                     static_cast<double>(stock.per_length) * static_cast<double>(stock.frame.height)));
  }
  if (job_.setup_cost) {
    problem_.setups.cost = setup_units / part;
  } else if (command_ == Command::Strips) {
    problem_.setups.cost = default_setup_cost(material);
  }
  problem_.setups.cost = std::min(problem_.setups.cost, kImpossible / 8 / kMostPlacements);
}

std::vector<Count> Folded::item_counts(std::span<const Count> wanted) const {
  std::vector<Count> counts(job_.items.size());
  for (int kind = 0; kind < size_of(wanted); ++kind) {
    Count left = wanted[kind];
    for (const Member& member : members_[kind]) {
      counts[member.item] += std::min(left, member.count);
      left -= std::min(left, member.count);
    }
  }
  return counts;
}

std::optional<Decimal> Folded::total(Cost cost) const {
  if (!problem_.setups.counted) return std::nullopt;
  const bool several = job_.media.size() > 1;
  const bool roll = job_.media.front().roll;
  const Wide part = several ? cost_step_ / (problem_.per_nest / kSheetParts) : 0;
  const long double step = several ? 1e-15L * part : roll ? 1e-6L * cost_step_ : 1.0L / cost_step_;
  if (step * static_cast<long double>(cost) > 9e19L) return std::nullopt;
  if (several) return Decimal::from_units(cost * part / kSheetParts, kPricePlaces);
  return roll ? objective(cost) : Decimal::from_units(cost, sheet_places(job_));
}

Decimal Folded::objective(Cost cost) const {
  if (command_ == Command::Fill) return Decimal::from_units(-cost * cost_step_, value_places_);
  if (job_.media.size() > 1) return Decimal::from_units(ceil_div(cost, problem_.per_nest) * cost_step_, kPricePlaces);
  if (job_.media.front().roll) return decimal(std::max<Wide>(0, cost * cost_step_ - gap_.height));
  return Decimal::whole(ceil_div(cost, cost_step_));
}

}  // namespace snug
