#include "engine/solve/reasons.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "instances/job/curves/path.hpp"
#include "instances/job/materials.hpp"
#include "instances/job/words.hpp"
#include "instances/read/drawings/outline.hpp"

namespace snug {
namespace {

using Sides = std::array<Decimal, 2>;

std::string_view medium_word(const Job& job) { return job.media.front().roll ? "roll" : "sheet"; }

/// An endless roll is longer than any item.
Sides usable(const Job& job, const Medium& medium) {
  return {medium.width - job.margin.left - job.margin.right,
          medium.length.value_or(Decimal::whole(9 * kLongestLength)) - job.margin.bottom - job.margin.top};
}

Sides usable(const Job& job) { return usable(job, job.media.front()); }

/// The item's footprints that fit `room`.
std::vector<Sides> ways_within(const Job& job, const Item& item, const Sides& room) {
  const Decimal bleed = job.bleed_of(item) * 2;
  std::vector<Sides> ways{{item.width + bleed, item.height + bleed}};
  if (item.rotate) ways.push_back({ways[0][1], ways[0][0]});
  std::erase_if(ways, [&](const Sides& way) { return way[0] > room[0] || way[1] > room[1]; });
  return ways;
}

Count nests_of(const Job& job) { return std::min(job.sheets, job.media.front().quantity.value_or(job.sheets)); }

std::optional<PlainReason> area_reason(const Job& job, const std::vector<Tally>& items) {
  const Sides room = usable(job);
  const auto area = [&](const Sides& sides) {
    return (sides[0] + job.gap.x).to_double() * (sides[1] + job.gap.y).to_double();
  };
  double needed = 0;
  for (const Tally tally : items) {
    const std::vector<Sides> ways = ways_within(job, job.items[tally.item], room);
    if (ways.empty()) continue;
    needed += std::min(area(ways.front()), area(ways.back())) * static_cast<double>(tally.quantity);
  }
  const double available = area(room) * static_cast<double>(nests_of(job));
  if (needed <= available * (1 + 1e-9)) return std::nullopt;
  const std::string unit = job.unit == Unit::None ? "" : fmt::format(" {}²", name_of(job.unit));
  const bool gaps = job.gap.x + job.gap.y > Decimal();
  return PlainReason{fmt::format("{} take {:.12g}{}, and there is only {:.12g}{}{}.", listed(job, items), needed, unit,
                                 available, unit, gaps ? ", with one gap added to every width and height" : ""),
                     items};
}

std::optional<PlainReason> queue_reason(const Job& job, const std::vector<Tally>& items, int axis) {
  const Sides room = usable(job);
  const Sides gap{job.gap.x, job.gap.y};
  std::vector<Tally> wide;
  Decimal length = Decimal() - gap[1 - axis] * nests_of(job);
  for (const Tally tally : items) {
    const std::vector<Sides> ways = ways_within(job, job.items[tally.item], room);
    if (ways.empty() ||
        std::ranges::any_of(ways, [&](const Sides& way) { return way[axis] * 2 + gap[axis] <= room[axis]; }))
      continue;
    wide.push_back(tally);
    length += (std::min(ways.front()[1 - axis], ways.back()[1 - axis]) + gap[1 - axis]) * tally.quantity;
  }
  if (length <= room[1 - axis] * nests_of(job)) return std::nullopt;
  if (job.bars) {
    return PlainReason{
        fmt::format("{} need {}{}, and there is only {}.", listed(job, wide), with_unit(length, job.unit),
                    gap[1] > Decimal() ? " with their cuts" : "", with_unit(room[1] * nests_of(job), job.unit)),
        wide};
  }
  return PlainReason{
      fmt::format("{} are each too {} for two to lie {} within {}, and {} they need {}{}, where there is only {}.",
                  listed(job, wide), axis == 0 ? "wide" : "high", axis == 0 ? "side by side" : "one above the other",
                  with_unit(room[axis], job.unit), axis == 0 ? "one above the other" : "side by side",
                  with_unit(length, job.unit), gap[1 - axis] > Decimal() ? " with their gaps" : "",
                  with_unit(room[1 - axis] * nests_of(job), job.unit)),
      wide};
}

/// A sentence on the least slant at which an item would fit, if no quarter turn does.
std::string slant_hint(const Job& job, const Item& item) {
  if (item.at || job.guillotine || (item.artwork && !item.shape) || item.allowed_angles() == std::vector{0}) return "";
  const Path outline{contours_of(item).front()};
  const auto fits_at = [&](int angle) {
    const Vec2 size =
        extent_of(transformed(outline, Affine::rotation(angle))).grown(job.bleed_of(item).to_double()).size();
    return std::ranges::any_of(job.media, [&](const Medium& medium) {
      const Sides room = usable(job, medium);
      return suits(item, medium) && medium.defects.empty() && size.x < room[0].to_double() &&
             size.y < room[1].to_double();
    });
  };
  if (fits_at(0) || fits_at(90) || std::ranges::any_of(item.angles, fits_at)) return "";
  for (int angle = 1; angle < 180; ++angle) {
    if (fits_at(angle))
      return fmt::format(" It fits only at a slant, such as {0}°; --angles 0,90,180,270,{0} allows that.", angle);
  }
  return "";
}

std::string tile_hint(const Job& job, Command command, const Item& item) {
  // The panels of what is too large for a sheet do not fit on one either.
  if (command == Command::Fit || command == Command::Fill) return "";
  const auto fits = [&](const Medium& medium) {
    return suits(item, medium) && !ways_within(job, item, usable(job, medium)).empty();
  };
  const bool plain = !job.bars && !item.at && !item.shape && !item.linework && !item.panel;
  return plain && std::ranges::none_of(job.media, fits) ? " --tile OVERLAP cuts it into panels." : "";
}

}  // namespace

std::string_view nest_noun(const Job& job) { return job.bars ? "bar" : job.media.front().roll ? "nest" : "sheet"; }

std::string listed(const Job& job, const std::vector<Tally>& items) {
  constexpr int kLongestList = 12;
  std::vector<std::string> names;
  for (const Tally tally : items) {
    if (size_of(names) == kLongestList) break;
    names.push_back(fmt::format("{}\"{}\"", tally.quantity > 1 ? fmt::format("{} × ", tally.quantity) : "",
                                job.items[tally.item].id));
  }
  if (items.size() > names.size()) names.push_back(fmt::format("{} more", items.size() - names.size()));
  if (names.size() < 2) return joined(names, "");
  const std::string last = names.back();
  names.pop_back();
  return joined(names, ", ") + " and " + last;
}

std::string misfit_reason(const Job& job, Command command, const std::vector<int>& misfits) {
  const Item& item = job.items[misfits.front()];
  const Medium& medium = job.media.front();
  if (!has_medium(job, item)) return fmt::format("\"{}\" is of {}, and no medium is.", item.id, item.material);
  std::vector<Tally> others;
  for (std::size_t i = 1; i < misfits.size(); ++i) others.push_back({misfits[i], 1});
  const std::string more = slant_hint(job, item) + tile_hint(job, command, item) +
                           (others.empty() ? "" : " The same goes for " + listed(job, others) + ".");
  if (job.bars && !item.at) {
    return fmt::format("\"{}\" ({}) is longer than {} bar{}{}.{}", item.id, with_unit(item.height, job.unit),
                       job.media.size() > 1 ? "every" : "the",
                       item.material.empty() || job.media.size() == 1 ? "" : " of " + item.material,
                       job.margin.bottom + job.margin.top > Decimal() ? " without its margins" : "", more);
  }
  const bool low_strips = command == Command::Strips && job.max_strip_height;
  const std::string in_strip = low_strips ? " in a strip of at most " + with_unit(job.highest_strip(), job.unit) : "";
  if (job.has_shapes() && job.media.size() > 1)
    return fmt::format("\"{}\" fits no medium of its material at any allowed angle{}.{}", item.id, in_strip, more);
  if (job.has_shapes()) {
    return fmt::format("\"{}\" ({} × {}) fits the {} at no allowed angle{}.{}", item.id, item.width.text(),
                       with_unit(item.height, job.unit), medium_word(job), in_strip, more);
  }
  if (item.at) {
    return fmt::format("\"{}\", pinned at x = {}, y = {}, leaves the printable area or covers a defect.", item.id,
                       item.at->x.text(), item.at->y.text());
  }
  if (job.media.size() > 1) {
    return fmt::format("\"{}\" ({} × {}) fits none of the {}s{}{}.", item.id, item.width.text(),
                       with_unit(item.height, job.unit), medium_word(job),
                       item.material.empty() ? "" : " of " + item.material,
                       command == Command::Strips ? " in a strip" : "");
  }
  const auto fits = [&](const Item& changed, const Sides& room) { return !ways_within(job, changed, room).empty(); };
  Item turning = item;
  turning.rotate = true;
  Item trimmed = item;
  trimmed.bleed = Decimal();
  std::string reason = fmt::format("\"{}\" ({} × {}) does not fit the {} ({})", item.id, item.width.text(),
                                   with_unit(item.height, job.unit), medium_word(job),
                                   medium.length ? medium.width.text() + " × " + with_unit(*medium.length, job.unit)
                                                 : with_unit(medium.width, job.unit) + " wide");
  const Sides room = usable(job);
  if (command == Command::Strips && fits(item, room)) {
    reason += " in a strip; max_strip_height is " + with_unit(job.highest_strip(), job.unit);
  } else if (fits(item, room) && !medium.defects.empty()) {
    reason += " clear of its defects";
  } else if (fits(turning, room)) {
    reason += "; it would if it could turn, but rotate is off";
  } else if (fits(item, {medium.width, room[1] + job.margin.bottom + job.margin.top})) {
    reason += "; it would without the margin";
  } else if (fits(trimmed, room)) {
    reason += "; it would without its bleed";
  }
  return reason + "." + more;
}

std::optional<PlainReason> plain_reason(const Job& job, const std::vector<Tally>& items) {
  if (job.media.size() > 1) return std::nullopt;
  if (static_cast<double>(nests_of(job)) * (usable(job)[0] + usable(job)[1] + job.gap.x + job.gap.y).to_double() > 1e18)
    return area_reason(job, items);
  if (job.bars) return queue_reason(job, items, 0);
  for (const int axis : {0, 1}) {
    if (auto reason = queue_reason(job, items, axis)) return reason;
  }
  return area_reason(job, items);
}

}  // namespace snug
