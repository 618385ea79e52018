#include "instances/job/cutting.hpp"

#include <algorithm>

namespace snug {
namespace {

void check_bars(const Job& job, Command command) {
  for (const Medium& medium : job.media) {
    if (medium.roll || medium.width != bar_width())
      refuse("the items have a length and no width; give --bar LENGTH, or add a column of widths to the list");
  }
  if (command == Command::Strips) refuse("bars have no strips; use pack");
  if (job.guillotine) refuse("bars are only cut across, so they take no guillotine, stages or first cut");
  if (job.margin.left + job.margin.right > Decimal())
    at_field("margin", [] { refuse("a bar has a margin only at its ends, which are bottom and top"); });
  for (const Item& item : job.items) {
    at_entry(job.items, item, [&] {
      if (item.width != bar_width() || item.shape || item.artwork)
        refuse("it has a width and a height, and bars take lengths alone");
      if (item.rotate) refuse("a piece of a bar cannot turn");
      if (job.bleed_of(item) > Decimal()) refuse("a piece of a bar has no bleed; add the allowance to its length");
    });
  }
}

}  // namespace

std::string_view name_of(CutWay way) { return way == CutWay::Vertical ? "vertical" : "horizontal"; }

CutWay parse_cut_way(std::string_view name) {
  if (name != "vertical" && name != "horizontal") refuse(R"("{}" is neither "vertical" nor "horizontal")", name);
  return name == "vertical" ? CutWay::Vertical : CutWay::Horizontal;
}

Decimal blade_of(const JobTerms& job, bool vertical) { return job.kerf.value_or(vertical ? job.gap.x : job.gap.y); }

CutWay way_of_rips(const Job& job) {
  if (job.media.empty() || job.media.front().roll) return CutWay::Vertical;
  const auto height = [](const Medium& sheet) { return sheet.length.value_or(Decimal()); };
  const Medium& largest =
      *std::ranges::max_element(job.media, {}, [&](const Medium& sheet) { return sheet.width * height(sheet); });
  return largest.rip.value_or(largest.width > height(largest) ? CutWay::Horizontal : CutWay::Vertical);
}

void validate_cutting(const Job& job) {
  if (job.kerf) {
    at_field("kerf", [&] {
      const Decimal gap = job.bars ? job.gap.y : std::min(job.gap.x, job.gap.y);
      if (checked_spacing(*job.kerf) > gap) refuse("{} is more than the gap, {}", job.kerf->text(), gap.text());
    });
  }
  if (!job.min_offcut) return;
  for (const Decimal side : {job.min_offcut->width, job.min_offcut->height})
    at_field("min_offcut", [&] { checked_size(side); });
}

void validate_cutting(const Job& job, Command command) {
  if (job.bars) check_bars(job, command);
  if (!job.first_cut) return;
  at_field("first_cut", [&] {
    if (!job.guillotine) refuse("it is the direction of guillotine cuts; set guillotine too");
    if (command == Command::Strips && job.first_cut == CutWay::Vertical)
      refuse("strips are cut off across the width first; use pack");
    if (job.stages && job.max_setups && (command == Command::Pack || command == Command::Strips))
      refuse("with a limit on set-ups, give it or the stages, not both");
  });
}

}  // namespace snug
