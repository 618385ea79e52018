#include "engine/library/inner.hpp"

namespace snug {
inline namespace v1 {
namespace {

std::vector<Placement> public_placements(const inner::Job& job, const std::vector<PlacedItem>& placements) {
  std::vector<Placement> shown;
  shown.reserve(placements.size());
  for (const PlacedItem& placed : placements)
    shown.push_back({job.items[placed.item].id, real(placed.x), real(placed.y), 1.0 * placed.rotation});
  return shown;
}

SawPart public_part(const inner::Job& job, const CutOff& part) {
  using Use = CutOff::Use;
  // SawPart::Use has these in the same order.
  constexpr std::array kUses{Use::Waste, Use::Shave, Use::Offcut, Use::RoughOffcut, Use::Item, Use::Print, Use::Step};
  return {real(part.width), static_cast<SawPart::Use>(std::ranges::find(kUses, part.use) - kUses.begin()),
          part.use == Use::Item ? job.items[part.index].id : "",
          part.use == Use::Step ? std::optional(part.index) : std::nullopt};
}

SawStep public_step(const inner::Job& job, const CutStep& step) {
  SawStep shown{real(step.width), real(step.height), step.pieces, step.vertical, verb_of(job, step) == "rip"};
  for (const Decimal mark : step.marks) shown.marks.push_back(real(mark));
  for (const CutOff& part : step.cuts) shown.parts.push_back(public_part(job, part));
  shown.parts.push_back(public_part(job, step.rest));
  shown.text = step_text(job, step);
  return shown;
}

/// `make` for each entry of a list.
template <class Entry, class Make>
auto each_of(const std::vector<Entry>& list, const Make& make) {
  std::vector<std::invoke_result_t<Make, Entry>> made;
  made.reserve(list.size());
  for (const Entry& entry : list) made.push_back(make(entry));
  return made;
}

}  // namespace

const inner::Result& Result::Data::valid() const {
  if (!result.has_layout()) throw Error("there is no layout to draw");
  std::call_once(checked, [&] { fault = find_fault(result); });
  if (!fault.empty()) throw Error("the layout is invalid: " + fault);
  return result;
}

const PlannedNest& Result::Data::nest(int index) const {
  const std::vector<PlannedNest>& nests = result.plan.nests;
  if (index < 0 || index >= size_of(nests))
    throw Error(fmt::format("there is no nest {}; the result has {}, counted from 0", index, nests.size()));
  return nests[index];
}

std::vector<Nest> Result::nests() const {
  const inner::Job& job = data_->result.job;
  return each_of(data_->result.plan.nests, [&](const PlannedNest& nest) {
    return Nest{job.media[nest.medium].id, real(nest.length), nest.repeat, public_placements(job, nest.placements)};
  });
}

std::vector<Cut> Result::cuts(int nest) const {
  return each_of(data_->nest(nest).cuts, [](const auto& cut) {
    return Cut{cut.stage, cut.vertical, real(cut.at), real(cut.from), real(cut.to), cut.trim};
  });
}

std::vector<SawStep> Result::saw_steps(int nest) const {
  const PlannedNest& planned = data_->nest(nest);
  const inner::Job& job = data_->valid().job;
  return each_of(guarded([&] { return cutting_steps(job, planned).steps; }),
                 [&](const CutStep& step) { return public_step(job, step); });
}

std::vector<Rectangle> Result::offcuts(int nest) const {
  const PlannedNest& planned = data_->nest(nest);
  return each_of(guarded([&] { return offcuts_of(data_->valid().job, planned); }), [](const PlacedBox& box) {
    return Rectangle{real(box.left), real(box.bottom), real(box.right - box.left), real(box.top - box.bottom)};
  });
}

std::vector<StripUse> Result::strips_in(int nest) const {
  return each_of(data_->nest(nest).strips, [](const auto& use) { return StripUse{use.strip, real(use.y)}; });
}

std::vector<Strip> Result::strips() const {
  return each_of(data_->result.plan.strips, [&](const PlannedStrip& strip) {
    return Strip{real(strip.height), strip.count, public_placements(data_->result.job, strip.placements)};
  });
}

std::int64_t Result::setups() const { return size_of(data_->result.plan.nests); }

std::vector<Production> Result::production() const {
  const std::vector<inner::Item>& items = data_->result.job.items;
  const std::vector<Count> made = has_layout() ? made_copies(data_->valid()) : std::vector<Count>(items.size());
  return each_of(items, [&](const inner::Item& item) {
    return Production{item.id, item.quantity.value_or(kAny), made[&item - items.data()]};
  });
}

}  // namespace v1
}  // namespace snug
