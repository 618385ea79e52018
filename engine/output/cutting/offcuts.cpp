#include "engine/output/cutting/offcuts.hpp"

#include <array>
#include <set>
#include <tuple>

#include "engine/output/csv.hpp"
#include "engine/output/nest_text.hpp"
#include "engine/verify/cut_plan.hpp"
#include "engine/verify/verify.hpp"
#include "instances/job/cutting.hpp"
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

double area_of_piece(const PlacedBox& box) {
  return std::max(0.0, (box.right - box.left).to_double()) * std::max(0.0, (box.top - box.bottom).to_double());
}

/// Nothing if they share no more than a hair.
std::optional<PlacedBox> shared_part(const PlacedBox& a, const PlacedBox& b) {
  const PlacedBox both{std::max(a.left, b.left), std::max(a.bottom, b.bottom), std::min(a.right, b.right),
                       std::min(a.top, b.top)};
  if (std::min(both.right - both.left, both.top - both.bottom) < Decimal::from_units(1, 6)) return std::nullopt;
  return both;
}

std::vector<PlacedBox> defects_within(const Medium& medium, const PlacedBox& piece) {
  std::vector<PlacedBox> defects;
  for (const Defect& defect : medium.defects) {
    if (const auto part = shared_part(piece, {defect.x, defect.y, defect.x + defect.width, defect.y + defect.height}))
      defects.push_back(*part);
  }
  return defects;
}

bool is_worth_keeping(const Job& job, const PlacedBox& piece) {
  const Decimal width = usable_side(job, piece, true);
  const Decimal height = usable_side(job, piece, false);
  const auto [least_short, least_long] = std::minmax(job.min_offcut->width, job.min_offcut->height);
  return job.bars ? height >= least_long
                  : std::min(width, height) >= least_short && std::max(width, height) >= least_long;
}

/// The bleed of a nest's items. Cuts lie on the finished size, so it reaches onto the waste beside them.
class BleedOnWaste {
 public:
  BleedOnWaste(const Job& job, const PlannedNest& nest) : boxes_(boxes_of(job, nest)) {
    std::erase_if(boxes_, [&](const PlacedBox& box) { return job.bleed_of(*box.item) == Decimal(); });
    sort_across(boxes_, false);
    for (const PlacedBox& box : boxes_) tallest_ = std::max(tallest_, box.top - box.bottom);
  }

  /// Moves the piece's edges in until it has none.
  [[nodiscard]] PlacedBox trimmed_off(PlacedBox piece) const {
    std::vector<PlacedBox> patches;
    for (auto box = std::ranges::lower_bound(boxes_, piece.bottom - tallest_, {}, &PlacedBox::bottom);
         box != boxes_.end() && box->bottom < piece.top; ++box) {
      if (const auto patch = shared_part(piece, *box)) patches.push_back(*patch);
    }
    // A patch in a corner is small, and often goes with a band along one of the sides.
    std::ranges::stable_sort(patches, std::greater(), area_of_piece);
    for (const PlacedBox& patch : patches) {
      if (!shared_part(piece, patch)) continue;
      std::array ways{piece, piece, piece, piece};
      ways[0].left = patch.right;
      ways[1].bottom = patch.top;
      ways[2].right = patch.left;
      ways[3].top = patch.bottom;
      piece = std::ranges::max(ways, {}, area_of_piece);
    }
    return piece;
  }

 private:
  std::vector<PlacedBox> boxes_;  // from the bottom up
  Decimal tallest_;
};

/// The box around all places in the piece where the least offcut lies clear of the defects.
std::optional<PlacedBox> sound_part(const Job& job, const PlacedBox& piece, std::vector<PlacedBox> defects) {
  if (defects.empty()) return piece;
  sort_across(defects, false);
  defects.push_back({piece.left, piece.top, piece.right, piece.top});
  std::optional<PlacedBox> sound;
  const auto try_column = [&](Decimal left, Decimal width, Decimal height) {
    const Decimal right = left + width;
    if (left < piece.left || right > piece.right) return;
    Decimal bottom = piece.bottom;
    for (const PlacedBox& defect : defects) {
      if (defect.right <= left || defect.left >= right) continue;
      if (defect.bottom - bottom >= height) {
        const PlacedBox known = sound.value_or(PlacedBox{left, bottom, right, defect.bottom});
        sound = {std::min(known.left, left), std::min(known.bottom, bottom), std::max(known.right, right),
                 std::max(known.top, defect.bottom)};
      }
      bottom = std::max(bottom, defect.top);
    }
  };
  const auto try_size = [&](Decimal width, Decimal height) {
    // Any such place can be pushed to the left or the right until it meets an edge or a defect.
    try_column(piece.left, width, height);
    try_column(piece.right - width, width, height);
    for (const PlacedBox& defect : defects) {
      try_column(defect.right, width, height);
      try_column(defect.left - width, width, height);
    }
  };
  const OffcutSize least = *job.min_offcut;
  if (job.bars) {
    try_size(bar_width(), std::max(least.width, least.height));
  } else {
    try_size(least.width, least.height);
    try_size(least.height, least.width);
  }
  return sound;
}

Medium as_sheet(const Job& job, const PlannedNest& nest, const PlacedBox& offcut) {
  Medium sheet{"",          false,     usable_side(job, offcut, true), usable_side(job, offcut, false),
               nest.repeat, Decimal(), material_of(job, nest)};
  for (const PlacedBox& defect : defects_within(job.media[nest.medium], offcut)) {
    sheet.defects.push_back({defect.left - offcut.left, defect.bottom - offcut.bottom, defect.right - defect.left,
                             defect.top - defect.bottom});
  }
  return sheet;
}

}  // namespace

std::map<int, PlacedBox> clean_parts(const Job& job, const PlannedNest& nest, const CutTrace& trace) {
  std::map<int, PlacedBox> parts;
  if (!job.min_offcut) return parts;
  const BleedOnWaste bleed(job, nest);
  for (int index = 0; index < size_of(trace.pieces); ++index) {
    const CutPiece& piece = trace.pieces[index];
    if (!piece.waste || !is_worth_keeping(job, piece.edges)) continue;
    const PlacedBox bare = bleed.trimmed_off(piece.edges);
    const auto clean = sound_part(job, bare, defects_within(job.media[nest.medium], bare));
    if (clean && is_worth_keeping(job, *clean)) parts.emplace(index, *clean);
  }
  return parts;
}

std::vector<PlacedBox> offcuts_of(const Job& job, const PlannedNest& nest) {
  std::vector<PlacedBox> offcuts;
  if (!job.min_offcut) return offcuts;
  for (const auto& [piece, clean] : clean_parts(job, nest, trace_cuts(job, nest))) offcuts.push_back(clean);
  std::ranges::stable_sort(offcuts, std::greater(), area_of_piece);
  return offcuts;
}

std::string offcut_size(const Job& job, const PlacedBox& offcut) {
  const std::string height = with_unit(usable_side(job, offcut, false), job.unit);
  return job.bars ? height : usable_side(job, offcut, true).text() + " × " + height;
}

std::string offcut_text(const Job& job, const PlannedNest& nest, const PlacedBox& offcut) {
  const int defects = size_of(defects_within(job.media[nest.medium], offcut));
  return offcut_size(job, offcut) + (defects == 0 ? "" : " with " + counted(defects, "defect"));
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
                          offcut_text(job, nest, offcut), material.empty() ? "" : " (" + material + ")", nest_noun(job),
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
  // A piece's own shape does not tell which way its grain runs.
  const auto rip_of = [&, usual = way_of_rips(job)](int medium) {
    return job.bars ? std::nullopt : std::optional(job.media[medium].rip.value_or(usual));
  };
  std::set<std::string> ids;
  const std::vector<Usage> usage = usage_of(job, result.plan);
  for (int index = 0; index < size_of(usage); ++index) {
    const Count left = job.media[index].quantity.value_or(0) - usage[index].nests;
    if (left <= 0) continue;
    stock.media.emplace_back(job.media[index]).quantity = left;
    stock.media.back().rip = rip_of(index);
    ids.insert(job.media[index].id);
  }
  std::map<std::tuple<std::string, std::string, std::optional<CutWay>>, std::size_t>
      clean;  // by size, material and rip
  for (const PlannedNest& nest : result.plan.nests) {
    for (const PlacedBox& offcut : offcuts_of(job, nest)) {
      Medium sheet = as_sheet(job, nest, offcut);
      sheet.rip = rip_of(nest.medium);
      const std::string name = "offcut " + (job.bars ? "" : sheet.width.text() + "x") + sheet.length->text();
      if (sheet.defects.empty()) {
        const auto [known, is_new] = clean.try_emplace({name, sheet.material, sheet.rip}, stock.media.size());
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
