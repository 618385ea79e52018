#include "engine/flags/prepress_flags.hpp"

#include <algorithm>

#include "engine/flags/job_flags.hpp"
#include "instances/job/artwork.hpp"
#include "instances/job/sides.hpp"
#include "instances/read/artwork/seat.hpp"
#include "instances/read/tiling.hpp"

namespace snug {
namespace {

void settle_sides(Job& job, std::vector<std::string>& notes) {
  const bool backs = std::ranges::any_of(job.items, has_back);
  if (job.duplex && !backs) notes.emplace_back("no item has a back, so the back of each nest is blank");
  if (!job.duplex && backs)
    notes.emplace_back(
        "the backs are for a sheet that turns about its long edge; --duplex short-edge is for the other");
  job.duplex = turning_edge_of(job);
  if (backs) check_backs(job);
  const Margins both = margins_on_both_sides(job);
  if (both == job.margin) return;
  job.margin = both;
  notes.push_back(fmt::format("to hold on both sides, the margins become {} left, {} right, {} bottom and {} top",
                              both.left.text(), both.right.text(), both.bottom.text(), both.top.text()));
}

bool may_hinder_centring(const Job& job) {
  const auto is_about_places = [](const Rule& rule) {
    return rule.kind == RuleKind::Zone || rule.kind == RuleKind::Smt;
  };
  return std::ranges::any_of(job.items, [](const Item& item) { return item.at != nullptr; }) ||
         std::ranges::any_of(job.media, [](const Medium& medium) { return !medium.defects.empty(); }) ||
         std::ranges::any_of(job.rules, is_about_places);
}

void refuse_fill(const Arguments& arguments) {
  if (arguments.command == "fill") refuse("fill could leave panels out; use pack or fit");
}

std::vector<std::string> tile(const Arguments& arguments, const std::string& overlap, Job& job) {
  refuse_fill(arguments);
  if (job.bars) refuse("bars are not tiled");
  if (job.media.empty()) refuse("the panels depend on the media; give --sheet or --roll");
  return tile_oversized(job, parse_spacing(overlap, job.unit));
}

}  // namespace

Flags prepress_flags() {
  return grouped("Prepress", {{"--tile", "OVERLAP", "Cut what fits no medium into panels that overlap by so much"},
                              {"--make-bleed", "", "Mirror the edges of artwork that has less than --bleed"},
                              {"--centre", "", "Move each nest's layout to the middle, within the margins"}});
}

std::vector<std::string> apply_prepress_flags(const Arguments& arguments, Job& job) {
  std::vector<std::string> notes;
  // The panels may have been cut earlier, and saved with the job.
  if (std::ranges::any_of(job.items, [](const Item& item) { return static_cast<bool>(item.panel); }))
    refuse_fill(arguments);
  settle_sides(job, notes);
  if (const auto overlap = arguments.text("--tile"))
    std::ranges::move(at_place("--tile", [&] { return tile(arguments, *overlap, job); }), std::back_inserter(notes));
  const auto bleeds = [&](const Item& item) { return job.bleed_of(item) > Decimal(); };
  if (arguments.has("--make-bleed") && std::ranges::none_of(job.items, bleeds))
    refuse("--make-bleed needs to know how much; add --bleed LENGTH");
  job.make_bleed = job.make_bleed || arguments.has("--make-bleed");
  job.centre = job.centre || arguments.has("--centre");
  if (job.centre && may_hinder_centring(job))
    notes.emplace_back("a layout is centred only as far as its pins, defects and rules allow");
  return notes;
}

}  // namespace snug
