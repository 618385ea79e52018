#include "engine/solve/parts.hpp"

#include <cmath>

#include "instances/job/materials.hpp"

namespace snug {

JobPart::JobPart(const Job& whole, std::vector<int> some_items, std::vector<int> some_media)
    : job{whole.unit,
          {},
          {},
          whole.gap,
          whole.margin,
          whole.bleed,
          whole.sheets,
          whole.overrun,
          whole.max_strip_height,
          whole.setup_cost,
          whole.guillotine,
          whole.stages},
      items(std::move(some_items)),
      media(std::move(some_media)) {
  for (const int item : items) job.items.push_back(whole.items[item]);
  for (const int medium : media) job.media.push_back(whole.media[medium]);
  if (!job.setup_cost || whole.media.size() == 1 || media.size() != 1) return;
  // With one medium, set-ups are priced in its sheets or its length.
  const double amount = job.setup_cost->to_double() / std::max(price_of(job.media[0]).to_double(), 1e-6);
  job.setup_cost = Decimal::from_units(std::llround(std::min(amount, 1e12) * 1e6), 6);
}

void JobPart::add_to(Plan& whole, Plan plan) const {
  for (PlannedNest& nest : plan.nests) {
    nest.medium = media[nest.medium];
    for (PlacedItem& placed : nest.placements) placed.item = items[placed.item];
    for (StripUse& use : nest.strips) use.strip += size_of(whole.strips);
    whole.nests.push_back(std::move(nest));
  }
  for (PlannedStrip& strip : plan.strips) {
    for (PlacedItem& placed : strip.placements) placed.item = items[placed.item];
    whole.strips.push_back(std::move(strip));
  }
}

std::vector<Tally> JobPart::in_whole(std::vector<Tally> list) const {
  for (Tally& tally : list) tally.item = items[tally.item];
  return list;
}

std::vector<int> items_for(const Job& job, const Medium& medium, const std::string& material) {
  std::vector<int> items;
  for (int index = 0; index < size_of(job.items); ++index) {
    const Item& item = job.items[index];
    if (suits(item, medium) && (item.material.empty() || item.material == material)) items.push_back(index);
  }
  return items;
}

Options share_of(const Options& options, double work, double time) {
  Options part = options;
  part.progress = nullptr;
  part.work_share *= work;
  part.time_share *= time;
  return part;
}

Options preview_of(const Options& options) {
  Options preview = share_of(options, 1, 0.1);
  preview.effort = 1;
  preview.explain = preview.statistics = false;
  return preview;
}

void announce(const Options& options, const Result& figures, std::string_view source, std::function<Result()> result) {
  const Readings none;
  if (options.progress) options.progress({figures.value, figures.bound, source, none, std::move(result)});
}

void take_notes(Result& whole, const Result& part) {
  whole.method = part.method;
  whole.stopped = std::max(whole.stopped, part.stopped);
  if (whole.found_by.empty()) whole.found_by = part.found_by;
  if (whole.bound_by.empty()) whole.bound_by = part.bound_by;
  if (!part.solver_calls) return;
  if (!whole.solver_calls) whole.solver_calls.emplace();
  whole.solver_calls->insert(whole.solver_calls->end(), part.solver_calls->begin(), part.solver_calls->end());
}

void settle_stopped(Result& whole) {
  const bool proved =
      whole.status != Status::Unknown && (whole.status != Status::Feasible || whole.command == Command::Fit);
  if (proved && whole.stopped < Stopped::Time) whole.stopped = Stopped::Proved;
}

}  // namespace snug
