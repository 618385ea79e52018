#include "instances/job/job.hpp"

#include <algorithm>
#include <array>
#include <unordered_set>

#include "instances/job/cutting.hpp"
#include "instances/job/limits.hpp"
#include "instances/job/materials.hpp"
#include "instances/job/rule_words.hpp"
#include "instances/job/shape_check.hpp"

namespace snug {
namespace {

constexpr std::array<std::string_view, 4> kCommands{"pack", "fit", "fill", "strips"};
constexpr int kMostOverrun = 1000;

void check_amount(Decimal amount) {
  if (amount < Decimal()) refuse("{} is negative", amount.text());
  if (amount > Decimal::whole(Wide{kLongestLength} * kLongestLength)) refuse("{} is above 10^18", amount.text());
}

Decimal ring_area(const Ring& ring) {
  Decimal twice;
  for (std::size_t i = 2; i < ring.size(); ++i) {
    twice +=
        (ring[i - 1].x - ring[0].x) * (ring[i].y - ring[0].y) - (ring[i].x - ring[0].x) * (ring[i - 1].y - ring[0].y);
  }
  return std::max(twice, Decimal() - twice).scaled(1, 2);
}

void check_pin(const Item& item) {
  if (item.quantity != 1) refuse("only a single item can be pinned; list the other copies as an item of their own");
  for (const Decimal position : {item.at->x, item.at->y}) {
    if (!checked_spacing(position).has_at_most(6)) refuse("{} has more than six decimal places", position.text());
  }
  if (std::ranges::count(item.allowed_angles(), item.at->rotation) == 0)
    refuse("the item may not turn by {} degrees", item.at->rotation);
}

void check_defect(const Defect& defect) {
  for (const Decimal position : {defect.x, defect.y}) checked_spacing(std::max(position, Decimal() - position));
  checked_size(defect.width);
  checked_size(defect.height);
}

void check_percent(Decimal percent, int most) {
  if (percent < Decimal() || percent > Decimal::whole(most))
    refuse("{} is not between 0 and {} per cent", percent.text(), most);
}

void validate(const Item& item) {
  at_field("width", [&] { checked_size(item.width); });
  at_field("height", [&] { checked_size(item.height); });
  if (item.quantity) at_field("quantity", [&] { checked_count(Decimal::whole(*item.quantity)); });
  if (item.bleed) at_field("bleed", [&] { checked_spacing(*item.bleed); });
  if (item.value) at_field("value", [&] { check_amount(*item.value); });
  if (item.min_quantity < 0 || item.min_quantity > item.quantity.value_or(kMostCopies))
    at_field("min_quantity", [&] { refuse("{} is not between 0 and the quantity", item.min_quantity); });
  if (item.overrun) at_field("overrun", [&] { check_percent(item.overrun->percent, kMostOverrun); });
  if (item.shape) check_shape(*item.shape);
  if (item.at) at_field("at", [&] { check_pin(item); });
}

void validate(const Medium& medium) {
  at_field("width", [&] { checked_size(medium.width); });
  if (!medium.roll && !medium.length) refuse("a sheet needs a height");
  if (medium.length) at_field(medium.roll ? "max_length" : "height", [&] { checked_size(*medium.length); });
  if (medium.quantity) at_field("quantity", [&] { checked_count(Decimal::whole(*medium.quantity)); });
  if (medium.cost) at_field("cost", [&] { check_amount(*medium.cost); });
  if (medium.roll && medium.quantity) refuse("a roll has no quantity");
  if (medium.roll && !medium.defects.empty()) refuse("only a sheet can have defects");
  if (size_of(medium.defects) > kMostDefects) refuse("it has more than {} defects", kMostDefects);
  for (const Defect& defect : medium.defects) at_field("defects", [&] { check_defect(defect); });
}

/// Of the entries that share an id, the last is blamed.
template <class Entry>
[[noreturn]] void refuse_id(std::string_view key, const std::vector<Entry>& list, const std::string& id) {
  const auto last = list.rend() - std::ranges::find(list.rbegin(), list.rend(), id, &Entry::id) - 1;
  const InputError error(fmt::format("two {} have the id \"{}\"; give each its own", key, id));
  throw error.under("id").under(std::to_string(last)).under(key);
}

void check_media(const Job& job) {
  if (size_of(job.media) > kMostMedia) refuse("there are more than {} media", kMostMedia);
  std::unordered_set<std::string_view> ids;
  for (const Medium& medium : job.media) {
    if (medium.roll != job.media.front().roll) refuse("the media must be all sheets or all rolls");
    if (!ids.insert(medium.id).second) refuse_id("media", job.media, medium.id);
    at_entry(job.media, medium, [&] { validate(medium); });
  }
}

/// Of the rules, only one_setup and a term can need an overrun. A row says nothing of where a second copy lies, and a
/// term can count copies only up to some number.
void check_overrun_suits_rules(const Job& job) {
  const auto has = [&](RuleKind kind) { return std::ranges::count(job.rules, kind, &Rule::kind) != 0; };
  if (!has(RuleKind::OneSetup) && !has(RuleKind::Smt)) return;
  const auto check = [&](Overrun overrun) {
    if (overrun.any && has(RuleKind::Smt)) refuse(R"(beside an smt rule it must be a number, not "any")");
    if ((overrun.any || overrun.percent >= Decimal::whole(100)) && has(RuleKind::Row))
      refuse("a row is of single copies, so beside one_setup or smt it needs less than 100 per cent");
  };
  at_field("overrun", [&] { check(job.overrun); });
  for (const Item& item : job.items) {
    if (item.overrun) at_entry(job.items, item, [&] { at_field("overrun", [&] { check(*item.overrun); }); });
  }
}

}  // namespace

std::string_view name_of(Command command) { return kCommands[static_cast<int>(command)]; }

Command parse_command(std::string_view name) {
  const auto* found = std::ranges::find(kCommands, name);
  if (found == kCommands.end()) refuse("\"{}\" is none of pack, fit, fill and strips", name);
  return static_cast<Command>(found - kCommands.begin());
}

void Item::set_shape(Shape part) {
  if (part.outline.size() < 3) refuse("an outline needs at least three vertices");
  const auto [left, right] = std::ranges::minmax(part.outline, {}, &Vertex::x);
  const auto [bottom, top] = std::ranges::minmax(part.outline, {}, &Vertex::y);
  width = right.x - left.x;
  height = top.y - bottom.y;
  shape = std::make_shared<const Shape>(std::move(part));
}

std::vector<int> Item::allowed_angles() const {
  if (!angles.empty()) return angles;
  if (!rotate) return {0};
  return {0, 90, 180, 270};
}

Decimal Item::area() const {
  if (!shape) return width * height;
  Decimal total = ring_area(shape->outline);
  for (const Ring& hole : shape->holes) total = total - ring_area(hole);
  return total;
}

bool Job::has_shapes() const {
  return std::ranges::any_of(items, [](const Item& item) { return item.shape != nullptr; });
}

Count Job::extra_copies(const Item& item) const {
  const Overrun own = overrun_of(item);
  if (own.any) return kAnyExtras;
  return static_cast<Count>((own.percent * item.quantity.value_or(0)).units(0, Round::Down) / 100);
}

Decimal Job::highest_strip() const {
  if (max_strip_height) return *max_strip_height;
  Decimal longest;
  for (const Item& item : items) longest = std::max(longest, std::max(item.width, item.height) + bleed_of(item) * 2);
  return longest * 2 + gap.y;
}

Decimal checked_size(Decimal size) {
  if (size <= Decimal()) refuse("{} is no size; it must be above 0", size.text());
  if (size < Decimal::from_units(1, 6)) refuse("{} is below the smallest size, 0.000001", size.text());
  return checked_spacing(size);
}

Decimal checked_spacing(Decimal spacing) {
  if (spacing < Decimal()) refuse("{} is negative", spacing.text());
  if (spacing > Decimal::whole(kLongestLength)) refuse("{} is above the longest length, 10^9", spacing.text());
  return spacing;
}

Count checked_count(Decimal count) {
  if (!count.has_at_most(0) || count <= Decimal()) refuse("{} is not a whole number of 1 or more", count.text());
  if (count > Decimal::whole(kMostCopies)) refuse("{} is above the largest count, 10^12", count.text());
  return static_cast<Count>(count.units(0, Round::Down));
}

void validate(const Job& job) {
  if (job.items.empty()) refuse("there are no items");
  if (size_of(job.items) > kMostItems) refuse("there are more than the limit of {} items", kMostItems);
  std::unordered_set<std::string_view> ids;
  for (const Item& item : job.items) {
    if (item.id.empty()) refuse("an item has an empty id");
    if (!ids.insert(item.id).second) refuse_id("items", job.items, item.id);
    at_entry(job.items, item, [&] { validate(item); });
  }
  check_media(job);
  if (job.stages) at_field("stages", [&] { checked_count(Decimal::whole(*job.stages)); });
  for (const Decimal gap : {job.gap.x, job.gap.y}) at_field("gap", [&] { checked_spacing(gap); });
  for (const Decimal side : {job.margin.left, job.margin.right, job.margin.bottom, job.margin.top})
    at_field("margin", [&] { checked_spacing(side); });
  at_field("bleed", [&] { checked_spacing(job.bleed); });
  at_field("sheets", [&] { checked_count(Decimal::whole(job.sheets)); });
  at_field("overrun", [&] { check_percent(job.overrun.percent, kMostOverrun); });
  if (job.max_setups) at_field("max_setups", [&] { checked_count(Decimal::whole(*job.max_setups)); });
  if (job.slack) at_field("slack", [&] { check_percent(*job.slack, 100); });
  if (job.max_strip_height) at_field("max_strip_height", [&] { checked_size(*job.max_strip_height); });
  if (job.setup_cost) at_field("setup_cost", [&] { check_amount(*job.setup_cost); });
  validate_cutting(job);
  validate_rules(job);
}

void validate(const Job& job, Command command) {
  validate(job);
  if (job.media.empty())
    refuse("there is nothing to place the items on; give {}", job.bars ? "--bar LENGTH" : "--sheet WxH or --roll W");
  validate_cutting(job, command);
  const bool limited = command == Command::Fit || command == Command::Fill;
  for (const Medium& medium : job.media) {
    if (limited && !medium.length)
      refuse("{} needs a roll with a max_length, as in --roll 1600x5000", name_of(command));
    if (command == Command::Strips && !medium.defects.empty())
      at_entry(job.media, medium, [] { refuse("strips are repeated, and cannot avoid defects; use pack"); });
  }
  if (command != Command::Fill) check_overrun_suits_rules(job);
  if (limited && job.max_setups.value_or(job.sheets) < job.sheets)
    at_field("max_setups",
             [&] { refuse("it is for pack and strips, and {} takes no fewer than its sheets", name_of(command)); });
  if (job.stages && !job.guillotine)
    at_field("stages", [] { refuse("they are rounds of guillotine cuts; set guillotine too"); });
  for (const Item& item : job.items) {
    at_entry(job.items, item, [&] {
      if (!item.quantity && command != Command::Fill) refuse(R"(the quantity "any" is for fill only)");
      if (item.at && !limited) refuse("an item can be pinned for fit and fill only");
    });
    if (item.shape && job.guillotine)
      refuse(R"(item "{}" has an outline, and guillotine cuts are for rectangles only)", item.id);
  }
  if (command == Command::Strips && job.has_shapes() && (job.media.size() > 1 || materials_of(job).size() > 1) &&
      std::ranges::count(job.rules, RuleKind::Smt, &Rule::kind) != 0)
    refuse("in strips of outlines, an smt rule takes one medium and one material");
}

}  // namespace snug
