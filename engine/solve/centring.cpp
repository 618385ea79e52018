#include "engine/solve/centring.hpp"

#include <array>
#include <map>

#include "engine/verify/verify.hpp"
#include "engine/verify/verify_outlines.hpp"

namespace snug {
namespace {

/// How far a layout may move along one axis, and how far it is from the middle.
struct Leeway {
  Decimal least = Decimal::whole(-kLongestLength), most = Decimal::whole(kLongestLength);
  Decimal wanted;

  void keep(Decimal low, Decimal high, std::optional<Decimal> from, std::optional<Decimal> to) {
    if (from) least = std::max(least, std::min(*from - low, Decimal()));
    if (to) most = std::min(most, std::max(*to - high, Decimal()));
  }

  /// So many eighths of the way, to the six places that positions have.
  [[nodiscard]] Decimal shift(int eighths = 8) const {
    const Decimal exact = std::clamp(wanted, least, most).scaled(eighths, 8);
    return Decimal::from_units(exact.units(6, exact < Decimal() ? Round::Up : Round::Down), 6);
  }
};

class Centring {
 public:
  explicit Centring(const Job& job) : job_(job) {
    for (const Rule& rule : job.rules) {
      if (rule.kind != RuleKind::Zone) continue;
      for (const std::string& id : rule.groups.front()) zones_.emplace(id, &rule);
    }
  }

  Plan moved(Plan plan, bool along_x, bool along_y) {
    std::vector<Vertex> shifts;
    shifts.reserve(plan.nests.size());
    for (const PlannedNest& nest : plan.nests) shifts.push_back(shift_of(nest, along_x, along_y));
    if (!plan.strips.empty()) {
      // Nests share their strips, so across the medium all move as one.
      const auto [least, most] = std::ranges::minmax(shifts, {}, &Vertex::x);
      const Decimal common = std::clamp(Decimal(), least.x, most.x);
      for (Vertex& shift : shifts) shift.x = common;
      for (PlannedStrip& strip : plan.strips) {
        for (PlacedItem& placed : strip.placements) placed.x += common;
      }
    }
    for (int index = 0; index < size_of(shifts); ++index) move(plan.nests[index], shifts[index]);
    return plan;
  }

 private:
  static void move(PlannedNest& nest, const Vertex& by) {
    if (by == Vertex()) return;
    for (PlacedItem& placed : nest.placements)
      placed = {placed.item, placed.x + by.x, placed.y + by.y, placed.rotation};
    for (StripUse& use : nest.strips) use.y += by.y;
    nest.cuts.clear();
  }

  Vertex shift_of(const PlannedNest& nest, bool along_x, bool along_y) {
    const Medium& medium = job_.media[nest.medium];
    std::vector<PlacedBox> boxes;
    Leeway x;
    Leeway y;
    for (const PlacedItem& placed : nest.placements) {
      const PlacedBox& box = boxes.emplace_back(boxes_.around(job_, placed));
      if (box.item->at) return {};
      x.keep(box.left, box.right, job_.margin.left, medium.width - job_.margin.right);
      y.keep(box.bottom, box.top, job_.margin.bottom, nest.length - job_.margin.top);
      for (auto [zone, end] = zones_.equal_range(box.item->id); zone != end; ++zone) {
        x.keep(box.left, box.right, zone->second->left, zone->second->right);
        y.keep(box.bottom, box.top, zone->second->bottom, zone->second->top);
      }
    }
    const auto to_middle = [&](Decimal side, Decimal PlacedBox::*low, Decimal PlacedBox::*high) {
      return (side - std::ranges::min(boxes, {}, low).*low - std::ranges::max(boxes, {}, high).*high).scaled(1, 2);
    };
    if (along_x) x.wanted = to_middle(medium.width, &PlacedBox::left, &PlacedBox::right);
    if (along_y) y.wanted = to_middle(nest.length, &PlacedBox::bottom, &PlacedBox::top);
    for (int sum = 16; sum > 0; --sum) {
      for (int across = std::min(sum, 8); across >= std::max(sum - 8, 0); --across) {
        const Vertex shift{x.shift(across), y.shift(sum - across)};
        if (clears(boxes, shift, medium.defects)) return shift;
      }
    }
    return {};
  }

  static bool clears(const std::vector<PlacedBox>& boxes, const Vertex& shift, const std::vector<Defect>& defects) {
    return std::ranges::none_of(defects, [&](const Defect& defect) {
      return std::ranges::any_of(boxes, [&](const PlacedBox& box) {
        return box.left + shift.x < defect.x + defect.width && defect.x < box.right + shift.x &&
               box.bottom + shift.y < defect.y + defect.height && defect.y < box.top + shift.y;
      });
    });
  }

  const Job& job_;
  TurnedBoxes boxes_;
  std::multimap<std::string, const Rule*> zones_;
};

}  // namespace

void centre_layout(Result& result) {
  if (!result.job.centre || !result.has_layout() || result.plan.nests.empty()) return;
  Centring centring(result.job);
  // A term may say anything of positions, so the verifier has the last word.
  for (const auto& [along_x, along_y] : {std::pair(true, true), std::pair(true, false), std::pair(false, true)}) {
    Plan plan = centring.moved(result.plan, along_x, along_y);
    if (audit(result.job, result.command, plan).fault.empty()) return adopt_plan(result, std::move(plan));
  }
}

}  // namespace snug
