#include <utility>

#include "engine/solve/inquiry.hpp"
#include "engine/solve/methods.hpp"
#include "instances/error.hpp"
#include "instances/model/constraints.hpp"

namespace snug {
namespace {

/// Tries changes to the job, each as a small job of its own that gets a share of the budget, and does not use it up.
class Remedies {
 public:
  Remedies(const Job& job, std::uint64_t seed, const Budget& budget) : job_(job), budget_(budget) {
    setup_.seed = seed;
  }

  std::optional<Remedy> more_length() {
    // Only then is a longer sheet the same question as a piece of a roll.
    if (job_.sheets > 1 || job_.bars || !Features{Feature::Guillotine}.covers(features_of(job_, Command::Fit)))
      return std::nullopt;
    Job roll = job_;
    Medium& medium = roll.media.front();
    const Decimal length = medium.length.value_or(Decimal());
    medium = {medium.id, true, medium.width};
    roll.setup_cost.reset();
    roll.max_setups.reset();
    const Result packed = ask(roll, Command::Pack, 2);
    if (!packed.value || *packed.value <= length || packed.plan.nests.size() > 1 || packed.plan.nests[0].repeat > 1)
      return std::nullopt;
    return Remedy{
        fmt::format("Add {} of length, for {}; {}.", with_unit(*packed.value - length, job_.unit),
                    with_unit(*packed.value, job_.unit),
                    packed.status == Status::Optimal ? "no less will do" : "less may do"),
        {{.field = job_.media.front().roll ? "max_length" : "height", .value = *packed.value, .medium = medium.id}}};
  }

  /// Only an item of the conflict can help. Small ones are tried first, and the largest in any case.
  std::optional<Remedy> one_item_less(std::vector<Tally> candidates) {
    std::ranges::stable_sort(candidates, {},
                             [&](Tally tally) { return job_.items[tally.item].width * job_.items[tally.item].height; });
    if (size_of(candidates) > 4) candidates = {candidates[0], candidates[candidates.size() / 2], candidates.back()};
    for (const Tally tally : candidates) {
      Job fewer = job_;
      const Count quantity = job_.items[tally.item].quantity.value_or(1);
      fewer.items[tally.item].quantity = quantity - 1;
      fewer.items[tally.item].min_quantity = 0;
      if (quantity == 1) fewer.items.erase(fewer.items.begin() + tally.item);
      if (!fits(fewer)) continue;
      const Item& item = job_.items[tally.item];
      if (quantity == 1) return Remedy{fmt::format("Leave out \"{}\".", item.id), {{.item = item.id}}};
      Remedy remedy{fmt::format("Leave out one \"{}\".", item.id),
                    {{"quantity", Decimal::whole(quantity - 1), item.id}}};
      if (item.min_quantity == quantity) remedy.edits.push_back({.field = "min_quantity", .item = item.id});
      return remedy;
    }
    return std::nullopt;
  }

  std::optional<Remedy> rotation(Command command = Command::Fit) {
    if (job_.bars || std::ranges::all_of(job_.items, &Item::rotate)) return std::nullopt;
    Job turning = job_;
    Remedy remedy{"Allow the items to turn."};
    for (Item& item : turning.items) {
      if (!std::exchange(item.rotate, true)) remedy.edits.push_back({"rotate", true, item.id});
    }
    return ask(turning, command, 16).has_layout() ? std::optional(remedy) : std::nullopt;
  }

  std::optional<Remedy> other_cuts() {
    if (!job_.guillotine) return std::nullopt;
    Job freer = job_;
    freer.first_cut.reset();
    if (job_.first_cut && job_.stages && fits(freer))
      return Remedy{"Let the first cut run either way.", {{"first_cut"}}};
    freer.first_cut = job_.first_cut;
    if (job_.stages && *job_.stages < kMostCopies) {
      freer.stages = *job_.stages + 1;
      if (fits(freer))
        return Remedy{fmt::format("Allow {} stages of cuts.", *freer.stages),
                      {{"stages", Decimal::whole(*freer.stages)}}};
    }
    freer.stages.reset();
    if (job_.stages && fits(freer)) return Remedy{"Allow any number of stages of cuts.", {{"stages"}}};
    freer.guillotine = false;
    freer.first_cut.reset();
    if (!fits(freer)) return std::nullopt;
    return Remedy{"Allow cuts that do not run from edge to edge.", {{"guillotine"}, {"stages"}, {"first_cut"}}};
  }

  std::optional<Remedy> smaller_gap() {
    const Decimal gap = std::max(job_.gap.x, job_.gap.y);
    const int places = gap >= Decimal::whole(3) ? 0 : gap >= Decimal::from_units(3, 1) ? 1 : 3;
    Wide fitting = -1;
    Wide too_wide = gap.units(places, Round::Up);
    while (gap > Decimal() && too_wide - fitting > 1) {
      const Wide tried = fitting < 0 ? 0 : (fitting + too_wide) / 2;
      Job closer = job_;
      closer.gap = {std::min(job_.gap.x, Decimal::from_units(tried, places)),
                    std::min(job_.gap.y, Decimal::from_units(tried, places))};
      closer.kerf.reset();
      (fits(closer) ? fitting : too_wide) = tried;
    }
    if (fitting < 0 || Decimal::from_units(fitting, places) < job_.kerf) return std::nullopt;
    const Decimal narrower = Decimal::from_units(fitting, places);
    Remedy remedy{fmt::format("Reduce the gap to {}.", with_unit(narrower, job_.unit)), {{"gap", narrower}}};
    if (job_.gap.x != job_.gap.y)
      remedy.edits = {{"gap/x", std::min(job_.gap.x, narrower)}, {"gap/y", std::min(job_.gap.y, narrower)}};
    return remedy;
  }

 private:
  Result ask(const Job& job, Command command, int share) {
    if (budget_.signal() != Halt::None) return {};
    Budget slice = budget_.slice(budget_.left() / share);
    try {
      validate(job, command);
      return answer(job, {command, default_method(), setup_, false}, slice);
    } catch (const InputError&) {
      // The changed job is past some limit, so this remedy cannot be shown.
      return {};
    }
  }

  bool fits(const Job& job) { return ask(job, Command::Fit, 16).has_layout(); }

  const Job& job_;
  const Budget& budget_;
  // Z3 takes longer to start than these questions may last.
  Setup setup_{Settings(default_method().parameters, {{"z3", "off"}})};
};

}  // namespace

std::array<std::optional<Remedy>, 4> remedies_for(const Job& job, std::uint64_t seed, const Budget& budget) {
  Remedies changes(job, seed, budget);
  return {changes.more_length(), changes.rotation(), changes.smaller_gap(), changes.other_cuts()};
}

std::optional<Remedy> remedy_by_turning(const Job& job, Command command, std::uint64_t seed, const Budget& budget) {
  return Remedies(job, seed, budget).rotation(command);
}

std::optional<Remedy> remedy_within(std::vector<Tally> conflict, const Job& job, std::uint64_t seed,
                                    const Budget& budget) {
  return Remedies(job, seed, budget).one_item_less(std::move(conflict));
}

}  // namespace snug
