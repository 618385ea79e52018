#include "engine/output/cutting/offcuts.hpp"

#include <map>
#include <set>

#include "engine/output/csv.hpp"
#include "engine/output/nest_text.hpp"
#include "engine/verify/verify.hpp"
#include "instances/job/words.hpp"
#include "instances/read/job_file.hpp"

namespace snug {
namespace {

constexpr int kMostOffcutsListed = 30;

/// A length that a search has worked out to the millionth is rounded down, so that the piece is never smaller.
Decimal usable_side(const Job& job, const PlacedBox& box, bool vertical) {
  const int places = job.unit == Unit::Millimetre || job.unit == Unit::Point ? 2 : 5;
  return Decimal::from_units((box.high(vertical) - box.low(vertical)).units(places, Round::Down), places);
}

Medium as_sheet(const Job& job, const PlannedNest& nest, const PlacedBox& offcut) {
  Medium sheet{"",          false,     usable_side(job, offcut, true), usable_side(job, offcut, false),
               nest.repeat, Decimal(), material_of(job, nest)};
  for (const Defect& defect : job.media[nest.medium].defects) {
    const Decimal left = std::max(defect.x, offcut.left);
    const Decimal bottom = std::max(defect.y, offcut.bottom);
    const Defect within{left - offcut.left, bottom - offcut.bottom,
                        std::min(defect.x + defect.width, offcut.right) - left,
                        std::min(defect.y + defect.height, offcut.top) - bottom};
    if (std::min(within.width, within.height) >= Decimal::from_units(1, 6)) sheet.defects.push_back(within);
  }
  return sheet;
}

}  // namespace

bool is_offcut(const Job& job, const CutPiece& piece) {
  if (!job.min_offcut || !piece.waste) return false;
  const Decimal width = usable_side(job, piece.edges, true);
  const Decimal height = usable_side(job, piece.edges, false);
  const auto [least_short, least_long] = std::minmax(job.min_offcut->width, job.min_offcut->height);
  return job.bars ? height >= least_long
                  : std::min(width, height) >= least_short && std::max(width, height) >= least_long;
}

std::vector<PlacedBox> offcuts_of(const Job& job, const PlannedNest& nest) {
  std::vector<PlacedBox> offcuts;
  if (!job.min_offcut) return offcuts;
  for (const CutPiece& piece : trace_cuts(job, nest).pieces) {
    if (is_offcut(job, piece)) offcuts.push_back(piece.edges);
  }
  std::ranges::stable_sort(offcuts, std::greater(), [](const PlacedBox& box) {
    return (box.right - box.left).to_double() * (box.top - box.bottom).to_double();
  });
  return offcuts;
}

std::string offcut_size(const Job& job, const PlacedBox& offcut) {
  const std::string height = with_unit(usable_side(job, offcut, false), job.unit);
  return job.bars ? height : usable_side(job, offcut, true).text() + " × " + height;
}

std::string offcut_lines(const Result& result) {
  const Job& job = result.job;
  if (!job.min_offcut || !result.has_layout()) return "";
  std::string text;
  int count = 0;
  for (int index = 0; index < size_of(result.plan.nests); ++index) {
    const PlannedNest& nest = result.plan.nests[index];
    const std::string material = material_of(job, nest);
    for (const PlacedBox& offcut : offcuts_of(job, nest)) {
      if (++count > kMostOffcutsListed) continue;
      text += fmt::format("  {}{}{}, from {} {}\n", nest.repeat > 1 ? counted(nest.repeat, "piece") + " of " : "",
                          offcut_size(job, offcut), material.empty() ? "" : " (" + material + ")", nest_noun(job),
                          index + 1);
    }
  }
  if (count > kMostOffcutsListed)
    text += fmt::format("  and {} more; --offcuts FILE.json lists them all\n", count - kMostOffcutsListed);
  return count == 0 ? "No offcut is large enough to keep.\n" : "Offcuts:\n" + text;
}

std::string stock_json(const Result& result) {
  const Job& job = result.job;
  Job stock{{job.unit}};
  stock.bars = job.bars;
  std::set<std::string> ids;
  const std::vector<Usage> usage = usage_of(job, result.plan);
  for (int index = 0; index < size_of(usage); ++index) {
    const Count left = job.media[index].quantity.value_or(0) - usage[index].nests;
    if (left <= 0) continue;
    stock.media.emplace_back(job.media[index]).quantity = left;
    ids.insert(job.media[index].id);
  }
  std::map<std::pair<std::string, std::string>, std::size_t> clean;  // by size and material
  for (const PlannedNest& nest : result.plan.nests) {
    for (const PlacedBox& offcut : offcuts_of(job, nest)) {
      Medium sheet = as_sheet(job, nest, offcut);
      const std::string name = "offcut " + (job.bars ? "" : sheet.width.text() + "x") + sheet.length->text();
      if (sheet.defects.empty()) {
        const auto [known, is_new] = clean.try_emplace({name, sheet.material}, stock.media.size());
        if (!is_new) *stock.media[known->second].quantity += nest.repeat;
        if (!is_new) continue;
      }
      sheet.id = name;
      for (int number = 2; !ids.insert(sheet.id).second; ++number) sheet.id = fmt::format("{}-{}", name, number);
      stock.media.push_back(std::move(sheet));
    }
  }
  JsonWriter out;
  write_job(out, stock);
  return out.finish();
}

}  // namespace snug
