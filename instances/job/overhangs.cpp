#include "instances/job/overhangs.hpp"

#include "instances/job/linework.hpp"
#include "instances/job/words.hpp"

namespace snug {

std::vector<std::string> keep_room_for_overhangs(Job& job, bool bleed_chosen) {
  std::vector<std::string> notes;
  for (Item& item : job.items) {
    if (!item.linework) continue;
    const Decimal overhang = Decimal::from_units(std::llround(std::ceil(item.linework->overhang * 1e4 - 1e-3)), 4);
    const Decimal room = overhang - std::min(job.gap.x, job.gap.y);
    if (room <= job.bleed_of(item)) continue;
    const bool chosen = item.bleed || bleed_chosen;
    notes.push_back(fmt::format("lines reach {} past the edge of \"{}\", {}", with_unit(overhang, job.unit), item.id,
                                chosen ? "which is more than its bleed and the gap, and may end on a neighbour"
                                       : "so it gets a bleed to keep its neighbours clear; --bleed 0 does without"));
    if (!chosen) item.bleed = room;
  }
  return notes;
}

}  // namespace snug
