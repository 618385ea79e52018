#include "engine/verify/verify.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "engine/verify/boxes.hpp"
#include "engine/verify/cuts.hpp"
#include "engine/verify/verify_outlines.hpp"
#include "engine/verify/verify_rules.hpp"
#include "instances/error.hpp"
#include "instances/job/materials.hpp"
#include "instances/job/sides.hpp"

namespace snug {

// The searches and this file share no code, so a new constraint needs a check of its own here.
static_assert(kFeatureCount == 12);

namespace {

/// Sweeps upwards. The boxes that the line crosses are apart, so a new one need only be compared with its neighbours.
void check_apart(std::vector<PlacedBox> boxes, Gap gap) {
  std::ranges::sort(boxes, {}, &PlacedBox::bottom);
  std::vector<const PlacedBox*> by_top;
  by_top.reserve(boxes.size());
  for (const PlacedBox& box : boxes) by_top.push_back(&box);
  std::ranges::sort(by_top, {}, &PlacedBox::top);
  std::map<Decimal, const PlacedBox*> crossed;
  auto ended = by_top.begin();
  for (const PlacedBox& box : boxes) {
    for (; (*ended)->top + gap.y <= box.bottom; ++ended) crossed.erase((*ended)->left);
    const auto next = crossed.lower_bound(box.left);
    for (const auto neighbour : {next, next == crossed.begin() ? crossed.end() : std::prev(next)}) {
      if (neighbour == crossed.end()) continue;
      const PlacedBox& other = *neighbour->second;
      if (other.right + gap.x <= box.left || box.right + gap.x <= other.left) continue;
      refuse(R"("{}" and "{}" overlap or break the gap near x = {}, y = {})", other.item->id, box.item->id,
             std::max(box.left, other.left).text(), box.bottom.text());
    }
    crossed.emplace_hint(next, box.left, &box);
  }
}

void check_materials_and_pins(const Job& job, const PlannedNest& nest) {
  const Medium& medium = job.media[nest.medium];
  const Item* named = nullptr;
  for (const PlacedItem& placed : nest.placements) {
    const Item& item = job.items[placed.item];
    if (item.at &&
        (placed.x != item.at->x || placed.y != item.at->y || (placed.rotation - item.at->rotation) % 360 != 0))
      refuse("\"{}\" is not where it is pinned", item.id);
    if (item.material.empty()) continue;
    if (!suits(item, medium))
      refuse(R"("{}" is of {}, and "{}" of {})", item.id, item.material, medium.id, medium.material);
    if (named != nullptr && named->material != item.material)
      refuse(R"("{}" and "{}" are of different materials)", named->id, item.id);
    named = &item;
  }
}

void check_clear(const PlacedBox& box, const std::vector<Defect>& defects) {
  for (const Defect& defect : defects) {
    if (box.left < defect.x + defect.width && defect.x < box.right && box.bottom < defect.y + defect.height &&
        defect.y < box.top)
      refuse("\"{}\" covers the defect at x = {}, y = {}", box.item->id, defect.x.text(), defect.y.text());
  }
}

void check_nest(const Job& job, const PlannedNest& nest) {
  const Medium& medium = job.media[nest.medium];
  if (nest.placements.empty()) refuse("it is empty");
  if (nest.repeat < 1) refuse("it is made {} times", nest.repeat);
  if (medium.length && nest.length > *medium.length) refuse("it is longer than {}", medium.length->text());
  std::vector<PlacedBox> boxes;
  for (const PlacedItem& placed : nest.placements) {
    if (job.items[placed.item].shape) continue;
    const PlacedBox& box = boxes.emplace_back(box_of(job, placed));
    if (placed.rotation % (box.item->rotate ? 90 : 360) != 0)
      refuse("\"{}\" may not turn by {} degrees", box.item->id, placed.rotation);
    if (box.left < job.margin.left || box.bottom < job.margin.bottom || box.right > medium.width - job.margin.right ||
        box.top > nest.length - job.margin.top) {
      refuse("\"{}\" at x = {}, y = {} leaves the printable area", box.item->id, placed.x.text(), placed.y.text());
    }
    check_clear(box, medium.defects);
  }
  check_apart(std::move(boxes), job.gap);
  check_outlines(job, nest);
  check_materials_and_pins(job, nest);
  if (is_sawn(job, nest)) check_cuts(job, nest);
}

void check_margins_behind(const Job& job, const PlannedNest& nest, TurningEdge edge) {
  const Medium& medium = job.media[nest.medium];
  TurnedBoxes boxes;
  for (const PlacedItem& placed : nest.placements) {
    const PlacedBox box = boxes.around(job, placed);
    if (turns_sideways(medium, edge) ? box.left < job.margin.right || box.right > medium.width - job.margin.left
                                     : box.bottom < job.margin.top || box.top > nest.length - job.margin.bottom)
      refuse("\"{}\" at x = {}, y = {} lies in a margin of the back", box.item->id, placed.x.text(), placed.y.text());
  }
}

void check_stacking(const Job& job, const Plan& plan, const PlannedNest& nest) {
  std::vector<StripUse> uses = nest.strips;
  std::ranges::sort(uses, {}, &StripUse::y);
  std::vector<PlacedItem> laid;
  Decimal floor;
  for (const StripUse& use : uses) {
    const PlannedStrip& strip = plan.strips[use.strip];
    if (use.y < floor || use.y + strip.height > nest.length) refuse("the strip at y = {} has no room", use.y.text());
    floor = use.y + strip.height + job.gap.y;
    for (const PlacedItem& placed : strip.placements)
      laid.push_back({placed.item, placed.x, placed.y + use.y, placed.rotation});
  }
  if (!std::ranges::equal(std::multiset(laid.begin(), laid.end()),
                          std::multiset(nest.placements.begin(), nest.placements.end()))) {
    refuse("it is not made of the strips that it names");
  }
}

void check_strips(const Job& job, const Plan& plan) {
  std::vector<Wide> counts(plan.strips.size());
  for (int index = 0; index < size_of(plan.nests); ++index) {
    at_place(fmt::format("nest {}", index + 1), [&] { check_stacking(job, plan, plan.nests[index]); });
    for (const StripUse& use : plan.nests[index].strips) counts[use.strip] += plan.nests[index].repeat;
  }
  const Decimal highest = job.highest_strip();
  TurnedBoxes boxes;
  for (int index = 0; index < size_of(plan.strips); ++index) {
    const PlannedStrip& strip = plan.strips[index];
    if (strip.count != counts[index]) refuse("strip {}: the nests do not hold it {} times", index + 1, strip.count);
    if (strip.height > highest) refuse("strip {} is higher than {}", index + 1, highest.text());
    for (const PlacedItem& placed : strip.placements) {
      const PlacedBox box = boxes.around(job, placed);
      if (box.bottom < Decimal() || box.top > strip.height) refuse("\"{}\" leaves strip {}", box.item->id, index + 1);
    }
  }
}

/// `amount` times `count`, if a Decimal can hold the running total.
void add_times(Decimal& total, Decimal amount, Count count) {
  if (std::abs(total.to_double()) + std::abs(amount.to_double()) * static_cast<double>(count) > 9e19)
    refuse("its totals are out of range");
  total += amount * count;
}

std::vector<Count> count_copies(const Job& job, Command command, const Plan& plan) {
  std::vector<Wide> placed(job.items.size());
  for (const PlannedNest& nest : plan.nests) {
    for (const PlacedItem& item : nest.placements) placed[item.item] += nest.repeat;
  }
  std::vector<Count> counts;
  for (const Item& item : job.items) {
    const Wide count = placed[counts.size()];
    const Count wanted = item.quantity.value_or(kUnboundedCount);
    if (command == Command::Fill ? count > wanted : count < wanted || count > wanted + job.extra_copies(item)) {
      refuse("\"{}\" is placed {} times, and ordered {} times", item.id, count, wanted);
    }
    if (count < required_copies(item, command))
      refuse("\"{}\" is placed {} times, and needed {} times", item.id, count, required_copies(item, command));
    counts.push_back(static_cast<Count>(count));
  }
  return counts;
}

void check_stock(const Job& job, Command command, const std::vector<Usage>& usage) {
  Wide nests = 0;
  for (int index = 0; index < size_of(usage); ++index) {
    const Medium& medium = job.media[index];
    if (medium.quantity && usage[index].nests > *medium.quantity)
      refuse(R"(the layout takes {} of "{}", and there are {})", usage[index].nests, medium.id, *medium.quantity);
    nests += usage[index].nests;
  }
  if ((command == Command::Fit || command == Command::Fill) && nests > job.sheets)
    refuse("the layout takes {} nests, and there are {}", nests, job.sheets);
}

Audit checked_totals(const Job& job, Command command, const Plan& plan) {
  const std::vector<Count> placed = count_copies(job, command, plan);
  const std::vector<Usage> usage = usage_of(job, plan);
  check_stock(job, command, usage);
  Audit totals;
  Decimal value;
  double area = 0;
  for (int index = 0; index < size_of(placed); ++index) {
    const Item& item = job.items[index];
    if (command == Command::Fill) add_times(value, item.worth(), placed[index]);
    area += (item.shape ? item.area().to_double() : item.width.to_double() * item.height.to_double()) *
            static_cast<double>(placed[index]);
    const Count missing = item.quantity.value_or(placed[index]) - placed[index];
    if (missing != 0) (missing > 0 ? totals.unplaced : totals.extra).push_back({index, std::abs(missing)});
  }
  double used = 0;
  for (int index = 0; index < size_of(usage); ++index) {
    const Medium& medium = job.media[index];
    const Decimal amount = medium.roll ? usage[index].length : Decimal::whole(usage[index].nests);
    used += amount.to_double() * medium.width.to_double() *
            (medium.roll ? 1 : medium.length.value_or(Decimal()).to_double());
    if (command == Command::Fit || command == Command::Fill) continue;
    const Decimal price = job.media.size() > 1 ? price_of(medium) : Decimal::whole(1);
    if (!medium.roll) add_times(value, price, usage[index].nests);
    if (medium.roll && value.to_double() + price.to_double() * amount.to_double() > 9e19)
      refuse("its totals are out of range");
    if (medium.roll) value += job.media.size() > 1 ? price * amount : amount;
  }
  totals.coverage = used > 0 ? area / used : 0;
  if (command != Command::Fit) totals.value = value;
  if (job.setup_cost && command != Command::Fit && command != Command::Fill &&
      value.to_double() + job.setup_cost->to_double() * size_of(plan.nests) < 9e19)
    totals.total = value + *job.setup_cost * size_of(plan.nests);
  return totals;
}

}  // namespace

std::vector<Usage> usage_of(const Job& job, const Plan& plan) {
  std::vector<Usage> usage(job.media.size());
  for (const PlannedNest& nest : plan.nests) {
    Usage& used = usage[nest.medium];
    if (job.media[nest.medium].roll) {
      add_times(used.length, nest.length + job.gap.y, nest.repeat);
      if (used.nests == 0) used.length = used.length - job.gap.y;
    }
    if (__builtin_add_overflow(used.nests, nest.repeat, &used.nests)) refuse("its totals are out of range");
  }
  return usage;
}

Audit audit(const Job& job, Command command, const Plan& plan) {
  try {
    const auto edge = margins_on_both_sides(job) != job.margin ? turning_edge_of(job) : std::nullopt;
    for (int index = 0; index < size_of(plan.nests); ++index) {
      at_place(fmt::format("nest {}", index + 1), [&] {
        check_nest(job, plan.nests[index]);
        if (edge) check_margins_behind(job, plan.nests[index], *edge);
      });
    }
    if (size_of(plan.nests) > job.max_setups.value_or(kUnboundedCount))
      refuse("the layout has {} distinct nests, and max_setups is {}", plan.nests.size(), *job.max_setups);
    if (command == Command::Strips) check_strips(job, plan);
    Audit totals = checked_totals(job, command, plan);
    check_rules(job, plan);
    return totals;
  } catch (const InputError& fault) {
    return {fault.what()};
  }
}

std::string find_fault(const Result& result) {
  const Audit truth = audit(result.job, result.command, result.plan);
  if (!truth.fault.empty()) return truth.fault;
  const auto sorted = [](const std::vector<Tally>& list) {
    std::multiset<std::pair<int, Count>> set;
    for (const Tally tally : list) set.emplace(tally.item, tally.quantity);
    return set;
  };
  if (sorted(result.unplaced) != sorted(truth.unplaced)) return "\"unplaced\" does not list what is left out";
  if (std::abs(result.coverage - truth.coverage) > 1e-3)
    return fmt::format("the coverage is really {:.4f}", truth.coverage);
  if (!truth.value) return "";
  if (!result.value || !result.bound) return "the objective is missing";
  // Another program may have written its totals through doubles.
  const double slack = 1e-6 + 1e-12 * truth.value->to_double();
  if (std::abs((*result.value - *truth.value).to_double()) > slack)
    return fmt::format("the objective is really {}", truth.value->text());
  const double gap =
      (result.command == Command::Fill ? *result.bound - *truth.value : *truth.value - *result.bound).to_double();
  if (gap < -slack) return "the layout is better than the bound allows";
  if (result.total && truth.total) {
    const double total_slack = slack + 1e-12 * truth.total->to_double();
    if (std::abs((*result.total - *truth.total).to_double()) > total_slack)
      return fmt::format("the total is really {}", truth.total->text());
    if ((result.total_bound.value_or(Decimal()) - *truth.total).to_double() > total_slack)
      return "the total is less than its bound allows";
  }
  return result.status == Status::Optimal && gap > slack ? "it is called optimal, but the bound is not the value" : "";
}

}  // namespace snug
