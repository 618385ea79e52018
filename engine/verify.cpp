#include "engine/verify.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "instances/error.hpp"

namespace snug {
namespace {

/// An item's footprint with its bleed.
struct Box {
  Decimal left, bottom, right, top;
  const Item* item;
};

Box box_of(const Job& job, const PlacedItem& placed) {
  const Item& item = job.items[placed.item];
  const Decimal bleed = job.bleed_of(item);
  return {placed.x - bleed, placed.y - bleed, placed.x + (placed.turned() ? item.height : item.width) + bleed,
          placed.y + (placed.turned() ? item.width : item.height) + bleed, &item};
}

/// Sweeps upwards. The boxes that the line crosses are apart, so a new one need only be compared with its neighbours.
void check_apart(std::vector<Box> boxes, Gap gap) {
  std::ranges::sort(boxes, {}, &Box::bottom);
  std::vector<const Box*> by_top;
  by_top.reserve(boxes.size());
  for (const Box& box : boxes) by_top.push_back(&box);
  std::ranges::sort(by_top, {}, &Box::top);
  std::map<Decimal, const Box*> crossed;
  auto ended = by_top.begin();
  for (const Box& box : boxes) {
    for (; (*ended)->top + gap.y <= box.bottom; ++ended) crossed.erase((*ended)->left);
    const auto next = crossed.lower_bound(box.left);
    for (const auto neighbour : {next, next == crossed.begin() ? crossed.end() : std::prev(next)}) {
      if (neighbour == crossed.end()) continue;
      const Box& other = *neighbour->second;
      if (other.right + gap.x <= box.left || box.right + gap.x <= other.left) continue;
      refuse(R"("{}" and "{}" overlap or break the gap near x = {}, y = {})", other.item->id, box.item->id,
             std::max(box.left, other.left).text(), box.bottom.text());
    }
    crossed.emplace_hint(next, box.left, &box);
  }
}

void check_nest(const Job& job, const PlannedNest& nest) {
  const Medium& medium = job.media[nest.medium];
  if (nest.placements.empty()) refuse("it is empty");
  if (nest.repeat < 1) refuse("it is made {} times", nest.repeat);
  if (medium.length && nest.length > *medium.length) refuse("it is longer than {}", medium.length->text());
  std::vector<Box> boxes;
  for (const PlacedItem& placed : nest.placements) {
    const Box& box = boxes.emplace_back(box_of(job, placed));
    if (placed.rotation % (box.item->rotate ? 90 : 360) != 0)
      refuse("\"{}\" may not turn by {} degrees", box.item->id, placed.rotation);
    if (box.left < job.margin.left || box.bottom < job.margin.bottom || box.right > medium.width - job.margin.right ||
        box.top > nest.length - job.margin.top) {
      refuse("\"{}\" at x = {}, y = {} leaves the printable area", box.item->id, placed.x.text(), placed.y.text());
    }
  }
  check_apart(std::move(boxes), job.gap);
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
  for (int index = 0; index < size_of(plan.strips); ++index) {
    const PlannedStrip& strip = plan.strips[index];
    if (strip.count != counts[index]) refuse("strip {}: the nests do not hold it {} times", index + 1, strip.count);
    if (strip.height > highest) refuse("strip {} is higher than {}", index + 1, highest.text());
    for (const PlacedItem& placed : strip.placements) {
      const Box box = box_of(job, placed);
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
    counts.push_back(static_cast<Count>(count));
  }
  return counts;
}

Audit checked_totals(const Job& job, Command command, const Plan& plan) {
  const std::vector<Count> placed = count_copies(job, command, plan);
  const Medium& medium = job.media.front();
  Count nests = 0;
  Decimal length;
  for (const PlannedNest& nest : plan.nests) {
    if (medium.roll) add_times(length, nest.length + job.gap.y, nest.repeat);
    nests += nest.repeat;
  }
  if (medium.roll && nests > 0) length = length - job.gap.y;
  const bool limited = command == Command::Fit || command == Command::Fill;
  const Count stock = std::min(limited ? job.sheets : kUnboundedCount, medium.quantity.value_or(kUnboundedCount));
  if (nests > stock) refuse("the layout takes {} nests, and there are {}", nests, stock);
  Audit totals;
  Decimal value;
  double area = 0;
  for (int index = 0; index < size_of(placed); ++index) {
    const Item& item = job.items[index];
    if (command == Command::Fill) add_times(value, item.worth(), placed[index]);
    area += item.width.to_double() * item.height.to_double() * static_cast<double>(placed[index]);
    const Count missing = item.quantity.value_or(placed[index]) - placed[index];
    if (missing != 0) (missing > 0 ? totals.unplaced : totals.extra).push_back({index, std::abs(missing)});
  }
  const double used =
      medium.roll ? length.to_double() : medium.length.value_or(Decimal()).to_double() * static_cast<double>(nests);
  totals.coverage = nests > 0 ? area / (used * medium.width.to_double()) : 0;
  if (command != Command::Fit)
    totals.value = command == Command::Fill ? value : medium.roll ? length : Decimal::whole(nests);
  return totals;
}

}  // namespace

Audit audit(const Job& job, Command command, const Plan& plan) {
  try {
    for (int index = 0; index < size_of(plan.nests); ++index) {
      at_place(fmt::format("nest {}", index + 1), [&] { check_nest(job, plan.nests[index]); });
    }
    if (command == Command::Strips) check_strips(job, plan);
    return checked_totals(job, command, plan);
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
  return result.status == Status::Optimal && gap > slack ? "it is called optimal, but the bound is not the value" : "";
}

}  // namespace snug
