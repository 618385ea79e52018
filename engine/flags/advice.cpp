#include "engine/flags/advice.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "instances/job/cutting.hpp"
#include "instances/job/materials.hpp"

namespace snug {
namespace {

using Note = std::optional<std::string>;

/// A drawing in inches would otherwise turn `--roll 600` into 15 metres without a word.
Note on_unit(const Arguments& arguments, const Job& job) {
  if (arguments.has("--unit") || job.unit == Unit::Millimetre || job.unit == Unit::None) return std::nullopt;
  for (const char* flag : {"--roll", "--sheet", "--item", "--gap", "--margin", "--bleed", "--bar", "--kerf",
                           "--min-offcut", "--tile", "--mark-distance"}) {
    for (const std::string& text : arguments.all(flag)) {
      const std::string size = text.substr(0, text.find(':'));
      if (size.find_first_not_of("0123456789.,/ xX*") != std::string::npos) continue;
      if (size.find_first_of("123456789") == std::string::npos) continue;
      return fmt::format("{} {} is taken in {}, the unit of the first file; --unit mm takes it in mm", flag, size,
                         job.unit == Unit::Inch ? "inches" : name_of(job.unit));
    }
  }
  return std::nullopt;
}

Note on_costs(const Job& job) {
  // Free offcuts go well with sheets that cost their area.
  const auto priced = [](const Medium& medium) { return medium.cost > Decimal(); };
  const auto bare = std::ranges::find_if(job.media, [](const Medium& medium) { return !medium.cost; });
  if (bare == job.media.end() || std::ranges::none_of(job.media, priced)) return std::nullopt;
  return fmt::format("\"{}\" has no cost, so its {}, {}, counts as one; give every medium a cost, which may be 0",
                     bare->id,
                     job.bars     ? "length"
                     : bare->roll ? "width"
                                  : "area",
                     price_of(*bare).text());
}

Note on_materials(const Job& job) {
  const std::vector<std::string> materials = materials_of(job);
  const auto bare = std::ranges::find(job.items, "", &Item::material);
  if (materials.empty() || bare == job.items.end()) return std::nullopt;
  const auto others = std::ranges::count(job.items, "", &Item::material) - 1;
  return fmt::format("\"{}\" {} no material, and may be cut from {}", bare->id,
                     others == 0 ? "has" : fmt::format("and {} more have", others),
                     materials.size() == 1 ? materials.front() : "any");
}

/// Bleed means paper, and a knife that took no gap would leave every item too large.
Note on_kerf(const Job& job) {
  const auto bleeds = [&](const Item& item) { return job.bleed_of(item) > Decimal(); };
  if (!job.guillotine || job.kerf || job.gap.x + job.gap.y == Decimal() || std::ranges::none_of(job.items, bleeds))
    return std::nullopt;
  return "the cuts are planned for a blade as wide as the gap; for a knife, give --kerf 0";
}

/// Rips run one way in a job, and an offcut may come from sheets that lay the other way.
Note on_rips(const Job& job) {
  const CutWay way = way_of_rips(job);
  const auto other =
      std::ranges::find_if(job.media, [&](const Medium& sheet) { return sheet.rip.value_or(way) != way; });
  if (!job.guillotine || other == job.media.end()) return std::nullopt;
  return fmt::format("this job's rips are {}, and so cross the grain of \"{}\"; give all sheets the same way round",
                     name_of(way), other->id);
}

Note on_cost_of_rules(const Arguments& arguments, const Job& job) {
  if (!arguments.has("--cost-of-rules") || !job.rules.empty()) return std::nullopt;
  return "the job has no rules, so --cost-of-rules has nothing to find out";
}

}  // namespace

std::vector<std::string> advice_on(const Arguments& arguments, const Job& job) {
  std::vector<std::string> notes;
  for (const Note& note : {on_unit(arguments, job), on_costs(job), on_materials(job), on_kerf(job), on_rips(job),
                           on_cost_of_rules(arguments, job)}) {
    if (note) notes.push_back(*note);
  }
  return notes;
}

}  // namespace snug
