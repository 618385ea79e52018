#include <algorithm>

#include "instances/job/artwork.hpp"
#include "instances/job/linework.hpp"
#include "instances/job/rule_terms.hpp"
#include "instances/read/drawings/outline.hpp"
#include "instances/read/input.hpp"

namespace snug {
namespace {

/// A value or a cost that is not given is an area, and changes with the unit. Beside given ones it must not.
void spell_out_amounts(Job& job) {
  if (std::ranges::any_of(job.items, [](const Item& item) { return item.value.has_value(); })) {
    for (Item& item : job.items) item.value = item.worth();
  }
  if (std::ranges::any_of(job.media, [](const Medium& medium) { return medium.cost.has_value(); })) {
    for (Medium& medium : job.media) {
      if (!medium.cost) medium.cost = medium.roll ? medium.width : medium.width * medium.length.value_or(Decimal());
    }
  }
}

class Converter {
 public:
  Converter(const Job& job, Unit to) : from_(job.unit), to_(to), bars_(job.bars) {}

  void change(Job& job) const {
    spell_out_amounts(job);
    for (Item& item : job.items) change(item);
    for (Medium& medium : job.media) change(medium);
    for (Rule& rule : job.rules) change(rule);
    change(job.gap.x, job.gap.y, job.bleed, job.max_strip_height, job.kerf);
    if (job.min_offcut) change(job.min_offcut->width, job.min_offcut->height);
    change(job.margin.left, job.margin.right, job.margin.bottom, job.margin.top);
    // The cost of a set-up is in the objective's terms: a length, sheets, the media's costs, or else their area.
    if (job.media.size() == 1 && job.media.front().roll) change(job.setup_cost);
    if (job.media.size() > 1 && !job.media.front().cost) {
      change(job.setup_cost);
      if (!job.bars) change(job.setup_cost);
    }
  }

 private:
  void change(Decimal& length) const { length = convert(length, from_, to_); }
  void change(std::optional<Decimal>& length) const {
    if (length) change(*length);
  }
  template <class... Lengths>
  requires(sizeof...(Lengths) > 1) void change(Lengths&... lengths) const { (change(lengths), ...); }

  void change(Item& item) const {
    change(item.height, item.bleed);
    if (!bars_) change(item.width);
    if (item.shape) item.set_shape(converted_shape(*item.shape, from_, to_));
    if (item.linework) {
      const double factor = convert(Decimal::whole(1), from_, to_).to_double();
      item.linework = std::make_shared<const Linework>(transformed(*item.linework, Affine::scaling(factor, factor)));
    }
    if (item.artwork && item.artwork->traced) {
      Artwork artwork = *item.artwork;
      change(artwork.traced->width, artwork.traced->height);
      item.artwork = std::make_shared<const Artwork>(std::move(artwork));
    }
    if (item.panel) {
      Panel panel = *item.panel;
      change(panel.x, panel.y, panel.whole_width, panel.whole_height);
      item.panel = std::make_shared<const Panel>(std::move(panel));
    }
    if (!item.at) return;
    Pin pin = *item.at;
    change(pin.x, pin.y);
    item.at = std::make_shared<const Pin>(pin);
  }

  void change(Medium& medium) const {
    change(medium.length);
    if (!bars_) change(medium.width);
    for (Defect& defect : medium.defects) change(defect.x, defect.y, defect.width, defect.height);
    // A roll's cost is per unit of length.
    if (medium.roll && medium.cost) medium.cost = convert(*medium.cost, to_, from_);
  }

  void change(Rule& rule) const {
    change(rule.within, rule.left, rule.right, rule.bottom, rule.top);
    if (rule.kind == RuleKind::Smt) rule.term = converted_term(rule.term, from_, to_);
  }

  Unit from_, to_;
  bool bars_;  // their width is 1 in any unit
};

}  // namespace

Job converted(Job job, Unit unit) {
  if (job.unit != unit && job.unit != Unit::None && unit != Unit::None) Converter(job, unit).change(job);
  job.unit = unit;
  return job;
}

}  // namespace snug
