#include <map>
#include <numeric>

#include "engine/solve/media_room.hpp"
#include "engine/solve/parts.hpp"
#include "engine/solve/reasons.hpp"
#include "engine/solve/solving.hpp"
#include "instances/error.hpp"
#include "instances/job/materials.hpp"

namespace snug {
namespace {

int largest_medium(const Job& job) {
  const auto area = [](const Medium& medium) { return medium.width * medium.length.value_or(Decimal()); };
  return static_cast<int>(std::ranges::max_element(job.media, {}, area) - job.media.begin());
}

class Turns {
 public:
  Turns(const Job& job, Command command, const Options& options)
      : job_(job),
        options_(options),
        room_(job),
        clock_(budget_for(options, {})),
        whole_{job, command},
        nests_left_(command == Command::Pack ? kUnboundedCount : job.sheets) {
    whole_.method = options.method;
    for (const Item& item : job.items) left_.push_back(item.quantity.value_or(kUnboundedCount));
    for (const Medium& medium : job.media) stock_.push_back(medium.quantity.value_or(kUnboundedCount));
  }

  Result run() {
    whole_.command == Command::Fill ? fill() : pack();
    settle_stopped(whole_);
    return std::move(whole_);
  }

 private:
  /// The copies that are left of these items, on the media that are left of these.
  [[nodiscard]] JobPart rest(std::vector<int> items, std::vector<int> media) const {
    std::erase_if(items, [&](int item) { return left_[item] <= 0; });
    std::erase_if(media, [&](int medium) { return stock_[medium] == 0; });
    JobPart part(job_, std::move(items), std::move(media));
    for (int index = 0; index < size_of(part.items); ++index) {
      if (part.job.items[index].quantity) part.job.items[index].quantity = left_[part.items[index]];
    }
    part.job.overrun = {};
    part.job.sheets = 1;
    return part;
  }

  void take(Plan plan) {
    for (PlannedNest& nest : plan.nests) {
      for (const PlacedItem& placed : nest.placements) left_[placed.item] -= nest.repeat;
      stock_[nest.medium] -= nest.repeat;
      nests_left_ -= nest.repeat;
      plan_.nests.push_back(std::move(nest));
    }
  }

  /// The nests that the medium's stock allows, of those copies of the material that fit it.
  Plan packed_on(int medium, const std::string& material, double share) {
    std::vector<int> items = items_for(job_, job_.media[medium], material);
    std::erase_if(items, [&](int item) { return !room_.holds(job_.media[medium], item); });
    for (JobPart part = rest(items, {medium}); !part.items.empty() && !part.media.empty();
         part = rest(items, {medium})) {
      part.job.media[0].quantity.reset();
      Result result = solve(part.job, Command::Pack, share_of(options_, share, share));
      take_notes(whole_, result);
      if (result.has_layout()) {
        Count stock = std::min(stock_[medium], nests_left_);
        for (PlannedNest& nest : result.plan.nests) stock -= nest.repeat = std::min(nest.repeat, stock);
        std::erase_if(result.plan.nests, [](const PlannedNest& nest) { return nest.repeat == 0; });
        Plan plan;
        part.add_to(plan, std::move(result.plan));
        return plan;
      }
      if (result.conflict.empty()) break;
      std::erase(items, part.in_whole(result.conflict).front().item);
    }
    return {};
  }

  /// The items' area for the cost; for fit, for the nest.
  [[nodiscard]] double merit(const Plan& plan) const {
    double area = 0;
    double cost = 1e-9;
    for (const PlannedNest& nest : plan.nests) {
      const Medium& medium = job_.media[nest.medium];
      const auto repeat = static_cast<double>(nest.repeat);
      for (const PlacedItem& placed : nest.placements) area += job_.items[placed.item].area().to_double() * repeat;
      cost += repeat * (whole_.command == Command::Fit
                            ? 1
                            : price_of(medium).to_double() * (medium.roll ? nest.length.to_double() : 1));
    }
    return area / cost;
  }

  /// Whether an item fits no medium, or the stock has too little area.
  bool refused_at_sight() {
    if (const std::optional<int> misfit = room_.misfit()) {
      whole_.conflict = {{*misfit, 1}};
      whole_.reason = listed(job_, whole_.conflict) + " fits no medium of its material at any allowed angle.";
    } else if (!room_.price_from_stock()) {
      whole_.conflict = tallies(left_);
      whole_.reason = listed(job_, whole_.conflict) + " take more area than there is.";
    } else {
      return false;
    }
    whole_.status = Status::Infeasible;
    return true;
  }

  /// Once the time is up, media are no longer compared.
  bool hurried() {
    if (!clock_.exhausted() || !clock_.clock_decided()) return false;
    whole_.stopped = std::max(whole_.stopped, why_stopped(false, clock_));
    return true;
  }

  void pack() {
    if (refused_at_sight()) return;
    std::vector<std::string> materials = materials_of(job_);
    // Counted sheets go first to the materials that have no others.
    std::ranges::stable_sort(materials, {}, [&](const std::string& material) {
      return std::ranges::any_of(
          job_.media, [&](const Medium& medium) { return !medium.quantity && suits({.material = material}, medium); });
    });
    materials.emplace_back();
    const double share = 1.0 / (size_of(materials) * size_of(job_.media));
    for (const std::string& material : materials) {
      for (bool placed = true; placed;) {
        Plan best;
        for (const int medium : room_.by_price()) {
          if (!best.nests.empty() && hurried()) break;
          if (!material.empty() && !suits({.material = material}, job_.media[medium])) continue;
          if (Plan plan = packed_on(medium, material, share); merit(plan) > merit(best)) best = std::move(plan);
        }
        placed = !best.nests.empty();
        take(std::move(best));
      }
    }
    whole_.bound_by = whole_.command == Command::Pack ? "area" : "";
    if (whole_.command == Command::Pack) whole_.bound = room_.bound();
    if (std::ranges::max(left_) == 0) adopt_plan(whole_, std::move(plan_));
  }

  // No nest is worth more than the bound of the first, which could choose from everything.
  void fill() {
    std::vector<int> items(left_.size());
    std::vector<int> media(stock_.size());
    std::iota(items.begin(), items.end(), 0);
    std::iota(media.begin(), media.end(), 0);
    const double share = 1 / static_cast<double>(std::min<Count>(job_.sheets, 20));
    for (JobPart part = rest(items, media); nests_left_ > 0 && !part.items.empty() && !part.media.empty();
         part = rest(items, media)) {
      if (whole_.bound && hurried()) part = rest(items, {part.media[largest_medium(part.job)]});
      Result result = solve(part.job, Command::Fill,
                            share_of(options_, share, std::max(share, 1 / static_cast<double>(nests_left_))));
      take_notes(whole_, result);
      if (!whole_.bound && result.bound) whole_.bound = value_bound(*result.bound);
      if (result.plan.nests.empty()) break;
      Plan plan;
      part.add_to(plan, std::move(result.plan));
      PlannedNest& nest = plan.nests.front();
      std::map<int, Count> counts;
      for (const PlacedItem& placed : nest.placements) ++counts[placed.item];
      nest.repeat = std::min(nests_left_, stock_[nest.medium]);
      for (const auto& [item, count] : counts) nest.repeat = std::min(nest.repeat, left_[item] / count);
      take(std::move(plan));
    }
    if (whole_.bound) adopt_plan(whole_, std::move(plan_));
  }

  [[nodiscard]] Decimal value_bound(Decimal of_one_nest) const {
    const double by_nests = of_one_nest.to_double() * static_cast<double>(job_.sheets);
    double by_items = 0;
    for (const Item& item : job_.items)
      by_items += item.worth().to_double() * static_cast<double>(item.quantity.value_or(kUnboundedCount));
    if (std::min(by_nests, by_items) > 1e19) refuse("the values are too large to be counted exactly");
    if (by_nests <= by_items) return of_one_nest * job_.sheets;
    Decimal total;
    for (const Item& item : job_.items) total += item.worth() * item.quantity.value_or(0);
    return total;
  }

  const Job& job_;
  const Options& options_;
  MediaRoom room_;
  Budget clock_;
  Result whole_;
  Plan plan_;
  std::vector<Count> left_, stock_;
  Count nests_left_;
};

}  // namespace

Result solve_in_turns(const Job& job, Command command, const Options& options) {
  for (const Item& item : job.items) {
    if (!item.at && (command != Command::Fill || item.min_quantity == 0)) continue;
    refuse(R"(item "{}": with outlines and several media or materials, pins and minimum quantities need --sheets 1)",
           item.id);
  }
  if (options.progress) {
    Result preview = Turns(job, command, preview_of(options)).run();
    if (preview.has_layout()) announce(options, preview, preview.found_by, [&] { return preview; });
  }
  return Turns(job, command, options).run();
}

}  // namespace snug
