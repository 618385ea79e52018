#include "engine/output/nest_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "engine/output/amounts.hpp"
#include "engine/output/cutting/steps.hpp"
#include "engine/solve/reasons.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

constexpr int kMostNestsListed = 30;
constexpr int kMostSettingsListed = 400;

std::string contents(const Job& job, const std::vector<PlacedItem>& placements) {
  std::map<int, Count> counts;
  for (const PlacedItem& placed : placements) ++counts[placed.item];
  std::vector<Tally> items;
  items.reserve(counts.size());
  for (const auto& [item, count] : counts) items.push_back({item, count});
  return listed(job, items);
}

/// A line for each step. It lists no more settings of the fence than `left`, and counts that down.
std::string cutting_plan(const Job& job, const PlannedNest& nest, int& left) {
  const std::vector<CutStep> steps = cutting_steps(job, nest).steps;
  std::string text;
  for (int index = 0; index < size_of(steps); ++index) {
    left -= size_of(runs_of(steps[index]));
    if (left < 0)
      return text + fmt::format("    {}{}; --report FILE.pdf lists them\n", text.empty() ? "" : "and ",
                                counted(size_of(steps) - index, text.empty() ? "step" : "more step"));
    text += fmt::format("    {}. {} {}: {}\n", index + 1, capitalised(verb_of(job, steps[index])),
                        piece_text(job, steps[index], index), step_text(job, steps[index]));
  }
  return text;
}

Decimal shown_in_strips(const Job& job, Decimal length) {
  // The first test spares most jobs the look at all their items.
  return !length.has_at_most(2) && job.has_shapes() ? measurable(length, job.unit) : legible(length);
}

std::string strip_lines(const Result& result) {
  const Job& job = result.job;
  std::string text = "Strips\n";
  int settings_left = kMostSettingsListed;
  for (int index = 0; index < size_of(result.plan.strips); ++index) {
    const PlannedStrip& strip = result.plan.strips[index];
    text += fmt::format("  {}: {} high, {} in all: {}\n", strip_name(index),
                        with_unit(shown_height(result, index), job.unit), strip.count, contents(job, strip.placements));
  }
  for (int index = 0; index < size_of(result.plan.nests); ++index) {
    const PlannedNest& nest = result.plan.nests[index];
    std::vector<std::string> names;
    std::vector<std::string> cuts;
    for (auto use = nest.strips.begin(); use != nest.strips.end();) {
      const auto end =
          std::find_if(use, nest.strips.end(), [&](const StripUse& other) { return other.strip != use->strip; });
      names.push_back(fmt::format("{} × {}", end - use, strip_name(use->strip)));
      use = end;
    }
    for (const StripUse& use : nest.strips) {
      if (&use != nest.strips.data()) cuts.push_back(shown_cut_below(result, use).text());
    }
    text += fmt::format("\n{}\n  Strips from the bottom: {}\n", nest_title(result, index), joined(names, ", "));
    text += cutting_plan(job, nest, settings_left);
    if (!cuts.empty() && !job.guillotine)
      text += fmt::format("  Cut across at: {}{}\n", joined(cuts, ", "),
                          job.unit == Unit::None ? "" : fmt::format(" {}", name_of(job.unit)));
  }
  return text;
}

}  // namespace

std::string strip_name(int index) {
  return (index < 26 ? "" : strip_name(index / 26 - 1)) + static_cast<char>('A' + index % 26);
}

Decimal shown_height(const Result& result, int strip) {
  return shown_in_strips(result.job, result.plan.strips[strip].height);
}

Decimal shown_cut_below(const Result& result, const StripUse& use) {
  return shown_in_strips(result.job, use.y - result.job.gap.y.scaled(1, 2));
}

std::string capitalised(std::string_view word) {
  return static_cast<char>(std::toupper(word.front())) + std::string(word.substr(1));
}

std::string bar_text(const Job& job, const PlannedNest& nest) {
  const std::vector<CutStep> steps = cutting_steps(job, nest).steps;
  return steps.empty() ? contents(job, nest.placements) + ", the whole bar" : step_text(job, steps.front());
}

std::string nest_title(const Result& result, int index) {
  const PlannedNest& nest = result.plan.nests[index];
  std::string title = result.on_roll()
                          ? fmt::format("Nest {}, {} long", index + 1, used_length(nest.length, result.job.unit))
                          : fmt::format("{} {}", capitalised(nest_noun(result.job)), index + 1);
  std::vector<std::string> traits;
  if (result.job.media.size() > 1) traits.push_back(result.job.media[nest.medium].id);
  for (const PlacedItem& placed : nest.placements) {
    const std::string& material = result.job.items[placed.item].material;
    if (material.empty()) continue;
    if (traits.empty() || traits[0] != material) traits.push_back(material);
    break;
  }
  if (!traits.empty()) title += " (" + joined(traits, ", ") + ")";
  if (nest.repeat > 1 || result.command == Command::Strips)
    title +=
        nest.repeat == 1 ? ", print once" : (result.job.bars ? ", cut " : ", print ") + counted(nest.repeat, "time");
  return title;
}

std::string nest_lines(const Result& result) {
  const Job& job = result.job;
  const bool sawn = (job.guillotine || job.bars) && !result.plan.nests.empty();
  const std::string legend = sawn ? cutting_legend(job) + "\n" : "";
  if (result.command == Command::Strips && result.has_layout()) return strip_lines(result) + legend;
  const int nests = size_of(result.plan.nests);
  std::string text;
  int settings_left = kMostSettingsListed;
  for (int index = 0; index < std::min(nests, kMostNestsListed); ++index) {
    const PlannedNest& nest = result.plan.nests[index];
    text += fmt::format("  {}: {}\n", nest_title(result, index),
                        job.bars ? bar_text(job, nest) : contents(job, nest.placements));
    if (!job.bars) text += cutting_plan(job, nest, settings_left);
  }
  if (nests > kMostNestsListed)
    text += fmt::format("  and {} more; -o FILE writes them all\n", nests - kMostNestsListed);
  return text + legend;
}

}  // namespace snug
