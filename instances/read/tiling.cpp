#include "instances/read/tiling.hpp"

#include <algorithm>
#include <array>

#include "instances/job/artwork.hpp"
#include "instances/job/curves/path_data.hpp"
#include "instances/job/materials.hpp"
#include "instances/job/words.hpp"
#include "instances/read/drawings/outline.hpp"
#include "instances/read/rule_file.hpp"

namespace snug {
namespace {

constexpr int kMostPanels = 1000;

/// One side of an item, cut into equal stretches.
struct Division {
  int count = 1;
  Decimal whole, each;

  [[nodiscard]] Decimal start_of(int index) const {
    if (index == count - 1) return whole - each;
    return Decimal::from_units((whole - each).scaled(index, count - 1).units(6, Round::Down), 6);
  }
};

struct Tiling {
  Division columns, rows;
  double cost = 0;
  bool beyond_stock = false;

  [[nodiscard]] int panels() const { return columns.count * rows.count; }
  /// Seams that cross are the hardest to mount, so they come last whatever they save.
  [[nodiscard]] auto rank() const {
    return std::tuple(beyond_stock, columns.count > 1 && rows.count > 1, cost, panels());
  }
};

class Tiler {
 public:
  Tiler(const Job& job, const Item& item, Decimal overlap) : job_(job), item_(item), overlap_(overlap) {}

  [[nodiscard]] bool fits_whole() const {
    if (!item_.shape) return fits(item_.width, item_.height) || (item_.rotate && fits(item_.height, item_.width));
    const Path outline{contours_of(item_).front()};
    const auto decimal = [](double length) { return Decimal::from_units(static_cast<Wide>(length * 1e6), 6); };
    return std::ranges::any_of(item_.allowed_angles(), [&](int angle) {
      const Vec2 size = extent_of(transformed(outline, Affine::rotation(angle))).size();
      return fits(decimal(size.x), decimal(size.y));
    });
  }

  [[nodiscard]] bool fits(Decimal across, Decimal along) const {
    return std::ranges::any_of(job_.media, [&](const Medium& medium) {
      const auto room = room_on(medium);
      return suits(item_, medium) && across <= room[0] && along <= room[1];
    });
  }

  [[nodiscard]] Tiling cheapest() const {
    std::vector<Tiling> tilings;
    for (const Medium& medium : job_.media) {
      for (const bool turned : {false, true}) {
        if (!suits(item_, medium) || (turned && !item_.rotate)) continue;
        if (const auto tiling = tiling_on(medium, turned)) tilings.push_back(*tiling);
      }
    }
    if (tilings.empty()) {
      refuse("with an overlap of {}, it takes more than {} panels, or the media have no room for any",
             with_unit(overlap_, job_.unit), kMostPanels);
    }
    return std::ranges::min(tilings, {}, &Tiling::rank);
  }

 private:
  /// For the trimmed item, across the medium and along it.
  [[nodiscard]] std::array<Decimal, 2> room_on(const Medium& medium) const {
    const Decimal bleed = job_.bleed_of(item_) * 2;
    return {medium.width - job_.margin.left - job_.margin.right - bleed,
            medium.length.value_or(Decimal::whole(9 * kLongestLength)) - job_.margin.bottom - job_.margin.top - bleed};
  }

  [[nodiscard]] std::optional<Division> divided(Decimal whole, Decimal room) const {
    if (whole <= room) return Division{1, whole, whole};
    if (room <= overlap_) return std::nullopt;
    const double least = (whole - overlap_).to_double() / (room - overlap_).to_double();
    if (least > kMostPanels) return std::nullopt;
    // A size that people can read comes first, but never at the price of one more panel.
    const int readable = job_.unit == Unit::Metre                                   ? 4
                         : job_.unit == Unit::Centimetre || job_.unit == Unit::Inch ? 2
                                                                                    : 1;
    for (int count = std::max(2, static_cast<int>(least)); count <= kMostPanels; ++count) {
      const Decimal exact = (whole + overlap_ * (count - 1)).scaled(1, count);
      for (const int places : {readable, 6}) {
        const Decimal each = Decimal::from_units(exact.units(places, Round::Up), places);
        if (each <= room) return Division{count, whole, each};
      }
    }
    return std::nullopt;
  }

  /// The cost is that of the panels alone, in straight rows.
  [[nodiscard]] std::optional<Tiling> tiling_on(const Medium& medium, bool turned) const {
    const auto room = room_on(medium);
    const auto columns = divided(item_.width, room[turned ? 1 : 0]);
    const auto rows = divided(item_.height, room[turned ? 0 : 1]);
    if (!columns || !rows || columns->count * rows->count > kMostPanels) return std::nullopt;
    Tiling tiling{*columns, *rows};
    const Decimal bleed = job_.bleed_of(item_) * 2;
    const Decimal across = (turned ? rows : columns)->each;
    const Decimal along = (turned ? columns : rows)->each;
    const auto in_a_line = [&](Decimal side, Decimal space, Decimal gap) {
      return 1 + std::floor((space - side).to_double() / (side + bleed + gap).to_double() + 1e-9);
    };
    const double copies = 1.0 * tiling.panels() * item_.quantity.value_or(1);
    const double lines = std::ceil(copies / in_a_line(across, room[0], job_.gap.x));
    const double amount = medium.roll ? lines * (along + bleed + job_.gap.y).to_double()
                                      : std::ceil(lines / in_a_line(along, room[1], job_.gap.y));
    tiling.cost = amount * price_of(medium).to_double();
    tiling.beyond_stock = medium.quantity && amount > *medium.quantity;
    return tiling;
  }

  const Job& job_;
  const Item& item_;
  Decimal overlap_;
};

std::vector<Item> panels_of(const Item& item, const Tiling& tiling) {
  std::vector<Item> panels;
  for (int row = tiling.rows.count - 1; row >= 0; --row) {
    for (int column = 0; column < tiling.columns.count; ++column) {
      Item& panel = panels.emplace_back(item);
      panel.id = fmt::format("{} {} of {}", item.id, panels.size(), tiling.panels());
      panel.width = tiling.columns.each;
      panel.height = tiling.rows.each;
      panel.value.reset();
      panel.panel = std::make_shared<const Panel>(Panel{item.id, size_of(panels), tiling.columns.start_of(column),
                                                        tiling.rows.start_of(row), item.width, item.height});
    }
  }
  return panels;
}

void check_can_be_tiled(const Item& item) {
  if (item.panel) refuse("it is a panel already; tile the original again");
  if (item.shape || item.linework)
    refuse("it fits no medium, and only a plain rectangle can be tiled, without an outline or cut lines");
}

}  // namespace

std::vector<std::string> tile_oversized(Job& job, Decimal overlap) {
  std::vector<std::string> notes;
  std::vector<Item> items;
  std::vector<Rule> alike;
  Successors successors;
  for (const Item& item : job.items) {
    const Tiler tiler(job, item, overlap);
    if (item.at || !has_medium(job, item) || tiler.fits_whole()) {
      items.push_back(item);
      continue;
    }
    const Tiling tiling = at_place(fmt::format("item \"{}\"", item.id), [&] {
      check_can_be_tiled(item);
      return tiler.cheapest();
    });
    for (Item& panel : panels_of(item, tiling)) {
      successors[item.id].push_back(panel.id);
      items.push_back(std::move(panel));
    }
    // Colour and stretch differ with the direction of printing, which would show at a seam.
    const Decimal width = tiling.columns.each;
    const Decimal height = tiling.rows.each;
    if (item.rotate && tiler.fits(width, height) && tiler.fits(height, width))
      alike.push_back({.kind = RuleKind::SameTurn, .groups = {successors[item.id]}, .name = "panels of " + item.id});
    notes.push_back(fmt::format("\"{}\" becomes {} of {} × {}, {} across and {} down", item.id,
                                counted(tiling.panels(), "panel"), rounded_text(width.to_double(), 4),
                                with_unit(Decimal::from_units(height.units(4, Round::Up), 4), job.unit),
                                tiling.columns.count, tiling.rows.count));
  }
  job.items = std::move(items);
  follow_items(job, successors);
  job.rules.insert(job.rules.end(), alike.begin(), alike.end());
  return notes;
}

}  // namespace snug
