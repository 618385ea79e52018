#include "instances/model/folding.hpp"

#include <map>
#include <numeric>
#include <tuple>
#include <unordered_map>

#include "instances/error.hpp"
#include "instances/search/random.hpp"

namespace snug {
namespace {

constexpr int kLengthPlaces = 6;
constexpr int kValuePlaces = 12;
constexpr Length kLongestRoll = 2'000'000'000'000'000'000;

/// By default, all set-ups of a run with one nest for each design are worth this share of its material.
constexpr int kSetupPerMille = 15;

using KindKey = std::tuple<Size, Size, Wide>;

struct KindHash {
  std::size_t operator()(const KindKey& key) const {
    const auto& [size, turned, value] = key;
    return Random(Random(size.width).next() + size.height).next() + static_cast<std::size_t>(value);
  }
};

Decimal decimal(Wide millionths) { return Decimal::from_units(millionths, kLengthPlaces); }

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
  if (copies > 1e15L || area > 1e32L || length > kLongestRoll || length * step.height + copies * end_margins > 1e25L ||
      value > 1e31L) {
    refuse("the job is too large to be counted exactly; use fewer copies, fewer decimal places or a larger unit");
  }
}

}  // namespace

/// Hands out the items behind each kind, in the order of the job.
class Folding::Dealer {
 public:
  explicit Dealer(std::vector<std::vector<Member>> members) : members_(std::move(members)), next_(members_.size()) {}

  /// How often a nest can be made before some kind moves on to another item; at least once.
  [[nodiscard]] Count run_length(const std::vector<Batch>& contents, Count most) const {
    for (const Batch batch : contents) {
      if (!on_last(batch.kind)) most = std::min(most, members_[batch.kind][next_[batch.kind]].count / batch.count);
    }
    return std::max<Count>(most, 1);
  }

  const Member& take(int kind, Count copies) {
    Member& member = members_[kind][next_[kind]];
    member.count -= copies;
    if (member.count == 0 && !on_last(kind)) ++next_[kind];
    return member;
  }

 private:
  [[nodiscard]] bool on_last(int kind) const { return next_[kind] + 1 == members_[kind].size(); }

  std::vector<std::vector<Member>> members_;
  std::vector<std::size_t> next_;
};

Folding::Folding(const Job& job, Command command, Side side) : job_(job), command_(command), side_(side) {
  const Medium& medium = job.media.front();
  gap_ = {rounded(job.gap.x, Round::Up), rounded(job.gap.y, Round::Up)};
  origin_ = {rounded(job.margin.left, Round::Up), rounded(job.margin.bottom, Round::Up)};
  end_margins_ = origin_.y + rounded(job.margin.top, Round::Up);
  // Each item carries one gap on its right and on its top, so the frame gets one too.
  Size& frame = problem_.frame;
  frame.width = rounded(medium.width, Round::Down) - origin_.x - rounded(job.margin.right, Round::Up) + gap_.width;
  frame.height = medium.length ? rounded(*medium.length, Round::Down) - end_margins_ + gap_.height : kLongestRoll;
  if (command == Command::Strips) {
    problem_.strip_height = std::min(frame.height, rounded(job.highest_strip(), Round::Down) + gap_.height);
  }
  problem_.goal = command == Command::Fit ? Goal::Fit : command == Command::Fill ? Goal::Value : Goal::Material;
  problem_.nests = std::min(job.sheets, medium.quantity.value_or(job.sheets));
  problem_.stock = medium.quantity.value_or(kUnboundedCount);
  fold_items(frame, command == Command::Strips ? problem_.strip_height : frame.height);
  if (problem_.kinds.empty()) return;
  divide_common_factors();
  check_range(problem_, step_, cost_step_, medium.roll ? end_margins_ : 0);
  if (!medium.length) {
    frame.height = 0;
    for (const Kind& kind : problem_.kinds) frame.height += kind.ways.most_height() * kind.count;
    problem_.strip_height = std::min(problem_.strip_height, frame.height);
  }
  if (problem_.goal == Goal::Material) set_costs();
}

Length Folding::rounded(Decimal length, Round for_layout) {
  exact_ = exact_ && length.has_at_most(kLengthPlaces);
  const bool up = (for_layout == Round::Up) == (side_ == Side::Safe);
  return static_cast<Length>(length.units(kLengthPlaces, up ? Round::Up : Round::Down));
}

void Folding::fold_items(Size frame, Length strip_height) {
  // In a print run two designs of one size are still two set-ups, and each has its own overrun.
  const bool keep_apart = command_ == Command::Strips || job_.overrun > Decimal() || job_.setup_cost;
  std::unordered_map<KindKey, int, KindHash> known;
  known.reserve(job_.items.size());
  for (int index = 0; index < size_of(job_.items); ++index) {
    const Item& item = job_.items[index];
    const Length bleed = 2 * rounded(job_.bleed_of(item), Round::Up);
    const Size bare{rounded(item.width, Round::Up) + bleed, rounded(item.height, Round::Up) + bleed};
    const Size upright{bare.width + gap_.width, bare.height + gap_.height};
    Kind kind;
    kind.ways = {upright};
    if (item.rotate) kind.ways.add({bare.height + gap_.width, bare.width + gap_.height});
    kind.ways = kind.ways.within({frame.width, strip_height});
    if (kind.ways.empty()) {
      misfits_.push_back(index);
      continue;
    }
    kind.count = item.quantity.value_or(kMostCopies);
    if (command_ == Command::Fill) {
      exact_ = exact_ && item.worth().has_at_most(kValuePlaces);
      kind.value = item.worth().units(kValuePlaces, side_ == Side::Safe ? Round::Down : Round::Up);
      const Wide room = std::min<Wide>(frame.area() / kind.ways.least_area(), kMostCopies * 10) * problem_.nests;
      kind.count = static_cast<Count>(std::min<Wide>(item.quantity.value_or(kMostCopies * 10'000), room));
    } else {
      kind.spare = job_.extra_copies(item);
    }
    const KindKey key{std::min(kind.ways[0], kind.ways.back()), std::max(kind.ways[0], kind.ways.back()), kind.value};
    const int fresh = size_of(problem_.kinds);
    const int slot = keep_apart ? fresh : known.try_emplace(key, fresh).first->second;
    if (slot == fresh) {
      problem_.kinds.push_back(kind);
      members_.emplace_back();
    } else if (__builtin_add_overflow(problem_.kinds[slot].count, kind.count, &problem_.kinds[slot].count)) {
      refuse("the job has too many copies to be counted");
    }
    members_[slot].push_back({index, kind.count, upright});
    problem_.given.push_back({slot, kind.count});
  }
}

// Items pushed left and down lie at sums of sizes, so the remainder of the frame is of no use.
void Folding::divide_common_factors() {
  step_ = {0, 0};
  Wide value_step = 0;
  for (const Kind& kind : problem_.kinds) {
    for (const Size size : kind.ways) step_ = {std::gcd(step_.width, size.width), std::gcd(step_.height, size.height)};
    value_step = common_factor(value_step, kind.value);
  }
  cost_step_ = std::max<Wide>(value_step, 1);
  const auto divided = [&](Size size) { return Size{size.width / step_.width, size.height / step_.height}; };
  for (Kind& kind : problem_.kinds) {
    kind.ways = {divided(kind.ways[0]), divided(kind.ways.back())};
    kind.value /= cost_step_;
  }
  problem_.frame = divided(problem_.frame);
  problem_.strip_height /= step_.height;
}

// A nest's length is its reach, less the folded gap, plus the margins; the gap between nests gives that gap back.
void Folding::set_costs() {
  const bool roll = job_.media.front().roll;
  if (roll) {
    cost_step_ = std::gcd(step_.height, end_margins_);
    problem_.per_length = step_.height / cost_step_;
    problem_.per_nest = end_margins_ / cost_step_;
  }
  // A sheet is split into parts, so that a set-up can cost less than a whole one.
  constexpr int kSheetParts = 1000;
  if (!roll && (command_ == Command::Strips || job_.setup_cost)) cost_step_ = problem_.per_nest = kSheetParts;
  if (job_.setup_cost) {
    problem_.setup_cost =
        roll ? job_.setup_cost->units(kLengthPlaces, Round::Up) / cost_step_ : job_.setup_cost->units(3, Round::Up);
  } else if (command_ == Command::Strips) {
    const Wide length = problem_.area() / problem_.frame.width;
    const Wide material = roll ? length * problem_.per_length : length * kSheetParts / problem_.frame.height;
    problem_.setup_cost = material * kSetupPerMille / 1000 / size_of(problem_.kinds);
  }
}

std::vector<Count> Folding::item_counts(std::span<const Count> kind_counts) const {
  std::vector<Count> counts(job_.items.size());
  for (int kind = 0; kind < size_of(kind_counts); ++kind) {
    Count left = kind_counts[kind];
    for (const Member& member : members_[kind]) left -= counts[member.item] = std::min(left, member.count);
  }
  return counts;
}

Decimal Folding::objective(Cost cost) const {
  if (command_ == Command::Fill) return Decimal::from_units(-cost * cost_step_, kValuePlaces);
  if (job_.media.front().roll) return decimal(std::max<Wide>(0, cost * cost_step_ - gap_.height));
  return Decimal::whole(ceil_div(cost, cost_step_));
}

PlannedNest Folding::unfold(const Nest& nest, Count repeat, Dealer& dealer) const {
  const Medium& medium = job_.media.front();
  PlannedNest planned;
  planned.repeat = repeat;
  planned.length =
      medium.roll ? decimal(Wide{nest.reach()} * step_.height - gap_.height + end_margins_) : *medium.length;
  planned.placements.reserve(nest.placements.size());
  for (const Placement& placed : nest.placements) {
    const Member& member = dealer.take(placed.kind, repeat);
    const Wide bleed = job_.bleed_of(job_.items[member.item]).units(kLengthPlaces, Round::Up);
    const bool upright = member.upright == Size{placed.width * step_.width, placed.height * step_.height};
    planned.placements.push_back({member.item, decimal(Wide{placed.x} * step_.width + origin_.x + bleed),
                                  decimal(Wide{placed.y} * step_.height + origin_.y + bleed), upright ? 0 : 90});
  }
  return planned;
}

void Folding::name_strips(const Nest& nest, PlannedNest& planned, Plan& plan, StripNames& names) const {
  std::vector<std::vector<PlacedItem>> contents(nest.cuts.size());
  for (int i = 0; i < size_of(nest.placements); ++i) {
    contents[std::ranges::upper_bound(nest.cuts, nest.placements[i].y) - nest.cuts.begin()].push_back(
        planned.placements[i]);
  }
  Length floor = 0;
  for (int i = 0; i < size_of(nest.cuts); floor = nest.cuts[i++]) {
    const Decimal y = decimal(Wide{floor} * step_.height + origin_.y);
    const Decimal height = decimal(Wide{nest.cuts[i] - floor} * step_.height - gap_.height);
    for (PlacedItem& placed : contents[i]) placed.y = placed.y - y;
    std::ranges::sort(contents[i]);
    const auto [known, fresh] = names.try_emplace({height, contents[i]}, size_of(plan.strips));
    if (fresh) plan.strips.push_back({height, 0, std::move(contents[i])});
    plan.strips[known->second].count += planned.repeat;
    planned.strips.push_back({known->second, y});
  }
}

Plan Folding::unfold(const Layout& layout) const {
  Plan plan;
  Dealer dealer(members_);
  StripNames names;
  for (const Nest& nest : layout) {
    const std::vector<Batch> contents = nest.contents();
    for (Count left = nest.repeat; left > 0; left -= plan.nests.back().repeat) {
      PlannedNest planned = unfold(nest, dealer.run_length(contents, left), dealer);
      if (command_ == Command::Strips) name_strips(nest, planned, plan, names);
      plan.nests.push_back(std::move(planned));
    }
  }
  return plan;
}

}  // namespace snug
