#include "engine/solve/split.hpp"

#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "engine/solve/box_angles.hpp"
#include "engine/solve/rule_shares.hpp"
#include "instances/error.hpp"
#include "instances/job/materials.hpp"
#include "instances/model/constraints.hpp"
#include "instances/model/poses.hpp"

namespace snug {
namespace {

/// The features under which a job falls apart as it does below. Rules may tie the parts together, which
/// `share_out_rules` finds out.
constexpr Features kSplitFeatures =
    kCuttingFeatures + Features{Feature::Outlines, Feature::Strips, Feature::Rules, Feature::FirstCut};
/// Each choice is a job of its own, so together they may list each item this often, or this many items in all.
/// Past that, one search that chooses for itself is quicker.
constexpr std::size_t kMostRepeats = 24, kFewItems = 4000;
/// Boxes only have to find some layout, which takes a moment if it is to be had.
constexpr Work kWorkOnBoxes = 100 * kMilli;
constexpr double kWeightOfBoxes = 0.4, kWeightOfBoxyParts = 0.7;
/// They get a real search before the outlines only if those fill this share of them. The roster has a later one.
constexpr double kBoxyShare = 0.9;
constexpr Work kWorkOnBoxyParts = 400 * kMilli, kGlanceAtBoxes = 5 * kMilli;
/// Up to so many copies, a glance settles the boxes, and Z3 may prove the outlines.
constexpr double kFewBoxes = 7;
/// Listing more boxes than this takes longer than all else, and only boxy parts could gain from it.
constexpr double kManyBoxes = 20'000;

using Angles = std::array<int, 2>;
using ByMaterial = std::map<std::string_view, std::vector<int>>;

std::vector<int> indexes(std::size_t count) {
  std::vector<int> all(count);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

std::vector<int> media_of(const Job& job, const std::string& material) {
  std::vector<int> media = indexes(job.media.size());
  std::erase_if(media, [&](int medium) { return !suits({.material = material}, job.media[medium]); });
  return media;
}

/// `pack` and `strips`: each material alone, unless the materials compete for an item or for counted sheets.
std::optional<Split> by_material(const Job& job, Command command, ByMaterial& items) {
  if (items.contains("")) return std::nullopt;
  Split split{Split::Kind::Sum};
  std::vector<int> users(job.media.size());
  std::vector<int> sole_users = users;
  const Decimal highest = job.highest_strip();
  for (const std::string& material : materials_of(job)) {
    JobPart& part = split.parts.emplace_back(job, items[material], media_of(job, material));
    for (const int medium : part.media) {
      if (++users[medium] > 1 && job.media[medium].quantity) return std::nullopt;
    }
    if (items.size() == 1 && part.media.size() == job.media.size()) return std::nullopt;
    if (command == Command::Strips) part.job.max_strip_height = highest;
    // A gap lies between the nests of two materials that must share a roll.
    if (part.media.size() == 1 && job.media[0].roll && ++sole_users[part.media[0]] > 1)
      split.joints += part.in_whole(job.gap.y);
    part.label = fmt::format("For {}: ", material);
    // More copies need more work, but far from in proportion, and many come in repeated nests.
    double copies = 0;
    for (const Item& item : part.job.items) copies += static_cast<double>(item.quantity.value_or(1));
    part.weight = std::sqrt(std::min(copies, 1000.0));
  }
  return split;
}

/// `fit` and `fill` of one nest: each material on each medium, cheap media first; or if `each_medium` is off, on all
/// its media. A choice that would leave out an item that must be placed is none.
std::optional<Split> by_choice(const Job& job, Command command, ByMaterial items, bool each_medium) {
  Split split{.kind = Split::Kind::Choice, .conflict = std::vector<Count>(job.items.size())};
  const std::vector<int> any = std::exchange(items[""], {});
  std::set<std::string_view> required;
  for (int index = 0; index < size_of(job.items); ++index) {
    const Item& item = job.items[index];
    if (!item.material.empty() && required_copies(item, command) > 0 && required.insert(item.material).second)
      split.conflict[index] = 1;
  }
  std::size_t listed = 0;
  const auto add = [&](std::string_view material, std::vector<int> media) {
    std::vector<int> some;
    const auto named = items.find(material);
    std::ranges::merge(any, named != items.end() ? named->second : std::vector<int>(), std::back_inserter(some));
    if (some.empty() || media.empty() || required.size() > required.count(material)) return;
    listed += some.size();
    JobPart& part = split.parts.emplace_back(job, std::move(some), std::move(media));
    part.price.reset();
    part.label = each_medium ? fmt::format("On \"{}\": ", part.job.media[0].id) : fmt::format("For {}: ", material);
  };
  const std::size_t most = std::max(kMostRepeats * job.items.size(), kFewItems);
  const std::vector<std::string> materials = materials_of(job);
  std::vector<int> media = indexes(each_medium ? job.media.size() : 1);
  std::ranges::stable_sort(media, {}, [&](int index) { return price_of(job.media[index]); });
  for (const int index : media) {
    const std::string& own = job.media[index].material;
    for (const std::string& material :
         (each_medium && !own.empty()) || materials.empty() ? std::vector{own} : materials) {
      add(material, each_medium ? std::vector{index} : media_of(job, material));
      if (listed > most) return std::nullopt;
    }
  }
  // A medium of a material that no item names still takes the items that name none.
  if (!each_medium) add("", indexes(job.media.size()));
  const auto is_whole = [&](const JobPart& part) {
    return part.items.size() == job.items.size() && part.media.size() == job.media.size();
  };
  return std::ranges::any_of(split.parts, is_whole) ? std::nullopt : std::optional(std::move(split));
}

/// With counted sheets, defects, pins, minimum quantities or rules, the searches for outlines may find no layout at
/// all.
bool may_find_nothing(const Job& job, Command command) {
  if (command == Command::Fit || !job.rules.empty()) return true;
  if (command == Command::Fill)
    return std::ranges::any_of(job.items, [&](const Item& item) { return required_copies(item, command) > 0; });
  return std::ranges::any_of(job.media,
                             [](const Medium& medium) { return medium.quantity || !medium.defects.empty(); });
}

/// The share of its box that the item's outline encloses.
double boxiness(const Item& item) {
  if (!item.shape) return 1;
  Contour points;
  points.reserve(item.shape->outline.size());
  for (const Vertex& vertex : item.shape->outline)
    points.push_back(
        {static_cast<Length>(vertex.x.units(6, Round::Down)), static_cast<Length>(vertex.y.units(6, Round::Down))});
  return std::abs(static_cast<double>(twice_area(points))) / 2 /
         std::max(1.0, static_cast<double>(bounds_of(points).size().area()));
}

/// What the parts' boxes get of the work; 0 if they are not tried.
Work work_on_boxes(const Job& job, Command command) {
  const Work to_find_one = may_find_nothing(job, command) ? kWorkOnBoxes : 0;
  // On one medium, the roster gives the boxes their work, for as long as they can win.
  if (command == Command::Strips && job.media.size() == 1 && job.rules.empty()) return to_find_one;
  double sheet = 0;
  for (const Medium& medium : job.media)
    sheet = std::max(sheet, medium.width.to_double() * medium.length.value_or(medium.width).to_double());
  double copies = 0;
  double listed = 0;
  double boxes = 0;
  double enclosed = 0;
  for (const Item& item : job.items) {
    const double box = item.width.to_double() * item.height.to_double();
    const double count = item.quantity ? static_cast<double>(*item.quantity) : sheet / box;
    copies += count;
    listed += std::min(count, sheet / box);
    boxes += box * count;
    enclosed += box * count * boxiness(item);
  }
  const bool boxy = enclosed >= kBoxyShare * boxes;
  if (!boxy && listed > kManyBoxes) return to_find_one;
  return std::max(to_find_one, boxy && copies > kFewBoxes ? kWorkOnBoxyParts : kGlanceAtBoxes);
}

/// The box stands for some of `angles`, or if there are none, of the item's own.
Angles make_box(Item& item, std::vector<int> angles) {
  if (!item.shape && angles.empty()) return {item.at ? item.at->rotation : 0, item.at ? item.at->rotation : 90};
  if (angles.empty()) angles = item.at ? std::vector{item.at->rotation} : item.allowed_angles();
  const int upright = std::ranges::min(angles, {}, [](int angle) { return angle % 90; });
  const auto turned = std::ranges::find_if(angles, [&](int angle) { return std::abs(angle - upright) % 180 == 90; });
  item.value = item.worth();
  if (upright % 90 != 0) {
    Item trimmed = item;
    trimmed.bleed = Decimal();
    const Size box = poses_of({}, trimmed, {upright}).front().pose.box;
    item.width = Decimal::from_units(box.width, 6);
    item.height = Decimal::from_units(box.height, 6);
  } else if (upright % 180 != 0) {
    std::swap(item.width, item.height);
  }
  item.shape = nullptr;
  item.angles.clear();
  item.rotate = turned != angles.end();
  if (item.at) item.at = std::make_shared<const Pin>(Pin{item.at->x, item.at->y});
  return {upright, item.rotate ? *turned : upright};
}

/// The searches for rectangles keep to more constraints, and more surely, and they mix upright and turned boxes
/// better. So the parts' boxes are tried briefly, and the outlines have to match them.
std::optional<Split> with_boxes(const Job& job, Work work) {
  if (work == 0) return std::nullopt;
  const std::optional<std::vector<std::vector<int>>> angles = angles_for_boxes(job);
  if (!angles) return std::nullopt;
  Split split{Split::Kind::Choice, {2, JobPart(job, indexes(job.items.size()), indexes(job.media.size()))}};
  split.parts[0].whole = true;
  JobPart& boxes = split.parts[1];
  boxes.job.max_strip_height = job.highest_strip();
  for (Item& item : boxes.job.items) boxes.angles.push_back(make_box(item, (*angles)[boxes.angles.size()]));
  boxes.job.gap.x = boxes.job.gap.y = std::max(job.gap.x, job.gap.y);
  boxes.weight = work == kWorkOnBoxyParts ? kWeightOfBoxyParts : kWeightOfBoxes;
  boxes.most_work = work;
  return split;
}

}  // namespace

JobPart::JobPart(const Job& whole_job, std::vector<int> some_items, std::vector<int> some_media)
    : job{static_cast<const JobTerms&>(whole_job)}, items(std::move(some_items)), media(std::move(some_media)) {
  for (const int item : items) job.items.push_back(whole_job.items[item]);
  for (const int medium : media) job.media.push_back(whole_job.media[medium]);
  if (whole_job.media.size() > 1 && media.size() == 1) price = price_of(job.media[0]);
  if (!job.setup_cost || !price) return;
  // With one medium, set-ups are priced in its sheets or its length.
  const double amount = job.setup_cost->to_double() / std::max(price->to_double(), 1e-6);
  job.setup_cost = Decimal::from_units(std::llround(std::min(amount, 1e12) * 1e6), 6);
  // It must not be too high, as a bound on the total rests on it.
  while (*job.setup_cost * *price > *whole_job.setup_cost) job.setup_cost = job.setup_cost->scaled(999'999, 1'000'000);
}

void JobPart::add_to(Plan& whole_plan, Plan plan) const {
  const auto rename = [&](PlacedItem& placed) {
    if (restricted()) placed.rotation = angles[placed.item][placed.rotation == 0 ? 0 : 1];
    placed.item = items[placed.item];
  };
  for (PlannedNest& nest : plan.nests) {
    nest.medium = media[nest.medium];
    std::ranges::for_each(nest.placements, rename);
    for (StripUse& use : nest.strips) use.strip += size_of(whole_plan.strips);
    whole_plan.nests.push_back(std::move(nest));
  }
  for (PlannedStrip& strip : plan.strips) {
    std::ranges::for_each(strip.placements, rename);
    whole_plan.strips.push_back(std::move(strip));
  }
}

Decimal JobPart::in_whole(Decimal amount) const {
  if (!price) return amount;
  if (price->to_double() * amount.to_double() > 9e19) refuse("the costs are too large to be counted exactly");
  return job.media[0].roll || !amount.has_at_most(0) ? *price * amount
                                                     : *price * static_cast<Count>(amount.units(0, Round::Down));
}

std::optional<Split> split_of(const Job& job, Command command, const Method& method) {
  const Features features = features_of(job, command);
  const auto homeless = [&](const Item& item) { return required_copies(item, command) > 0 && !has_medium(job, item); };
  if (!kSplitFeatures.covers(features - Features{Feature::Setups}) || std::ranges::any_of(job.items, homeless))
    return std::nullopt;
  std::optional<Split> split;
  // A limit on set-ups is for all materials together.
  if ((features.has(Feature::Media) || features.has(Feature::Materials)) && !features.has(Feature::Setups)) {
    ByMaterial items;
    for (int index = 0; index < size_of(job.items); ++index) items[job.items[index].material].push_back(index);
    if (command == Command::Pack || command == Command::Strips) {
      split = by_material(job, command, items);
    } else if (job.sheets == 1 &&
               std::ranges::any_of(job.items, [&](const Item& item) { return has_medium(job, item); })) {
      split = by_choice(job, command, items, true);
      if (!split && features.has(Feature::Materials)) split = by_choice(job, command, items, false);
    }
  }
  if (split && !share_out_rules(job, *split)) split.reset();
  if (!split && features.has(Feature::Outlines) && !method.alone) return with_boxes(job, work_on_boxes(job, command));
  return split;
}

}  // namespace snug
