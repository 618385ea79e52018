#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "instances/error.hpp"
#include "instances/job/decimal.hpp"
#include "instances/job/rule.hpp"
#include "instances/job/shape.hpp"
#include "instances/job/units.hpp"

namespace snug {

enum class Command { Pack, Fit, Fill, Strips };

std::string_view name_of(Command command);
Command parse_command(std::string_view name);

constexpr Count kMostCopies = 1'000'000'000'000;
constexpr Count kAnyExtras = Count{1} << 61;
constexpr Count kLongestLength = 1'000'000'000;

/// Where an item must lie, in the terms of a placement.
struct Pin {
  Decimal x, y;
  int rotation = 0;
};

struct Artwork;
struct CustomerOrder;
struct Linework;
struct Panel;

/// The extra copies that are allowed.
struct Overrun {
  Decimal percent;  // of the quantity, rounded down
  bool any = false;

  bool operator==(const Overrun&) const = default;
};

/// What few items have is behind a pointer, as a job may hold a million of them.
struct Item {
  std::string id;
  Decimal width, height;              // of an outline: its bounding box
  std::optional<Count> quantity = 1;  // nothing: "any", as many as fit
  bool rotate = true;
  std::optional<Decimal> value, bleed;
  std::string material;    // empty: any
  Count min_quantity = 0;  // for fill
  std::shared_ptr<const Pin> at;
  std::shared_ptr<const Artwork> artwork;
  std::shared_ptr<const Shape> shape;          // nothing: a rectangle
  std::vector<int> angles;                     // of a shape, in whole degrees from 0 to 359; empty: as `rotate` says
  std::shared_ptr<const CustomerOrder> order;  // whose it is, and when it is due
  std::shared_ptr<const Overrun> overrun;      // nothing: the job's
  std::shared_ptr<const Linework> linework;    // nothing: only its contours, in Snug's own line
  std::shared_ptr<const Panel> panel;          // nothing: it is whole

  /// Makes it a cut-out part, with the size of the outline's bounding box.
  void set_shape(Shape part);
  [[nodiscard]] std::vector<int> allowed_angles() const;
  [[nodiscard]] Decimal area() const;
  [[nodiscard]] Decimal worth() const { return value ? *value : area(); }
};

/// A rectangle of a sheet that no item may cover.
struct Defect {
  Decimal x, y, width, height;
};

/// The way that a cut runs. A vertical one runs along y.
enum class CutWay : std::uint8_t { Vertical, Horizontal };

struct Medium {
  std::string id;
  bool roll = false;
  Decimal width;
  std::optional<Decimal> length;  // a sheet's height, or a roll's max_length
  std::optional<Count> quantity;  // sheets in stock
  std::optional<Decimal> cost;
  std::string material;  // empty: any
  std::vector<Defect> defects;
  std::optional<CutWay> rip;  // of a sheet; nothing: along its longer side
};

struct Gap {
  Decimal x, y;
};

struct Margins {
  Decimal left, right, bottom, top;

  bool operator==(const Margins&) const = default;
};

/// The least size of an offcut that is worth keeping, either way round.
struct OffcutSize {
  Decimal width, height;
};

/// The edge about which a sheet is turned to print its back.
enum class TurningEdge : std::uint8_t { Long, Short };

/// All of a job but its media and items. A job that is made of parts of another takes these over as a whole.
struct JobTerms {
  Unit unit = Unit::Millimetre;
  Gap gap;
  Margins margin;
  Decimal bleed;
  Count sheets = 1;
  Overrun overrun;
  std::optional<Decimal> max_strip_height, setup_cost;
  std::optional<Count> max_setups;  // the most distinct nests
  std::optional<Decimal> slack;     // the per cent of material that a plainer plan may cost more
  bool guillotine = false;
  std::optional<Count> stages;  // the most rounds of parallel guillotine cuts
  std::vector<Rule> rules;
  std::optional<CutWay> first_cut;       // of the first stage; nothing: either
  std::optional<Decimal> kerf;           // what the blade takes; nothing: the whole gap
  std::optional<OffcutSize> min_offcut;  // nothing: offcuts are not listed
  bool bars = false;                     // only lengths count: media and items are 1 wide, and as high as they are long
  std::string name;
  std::optional<TurningEdge> duplex;  // nothing: the long edge if an item has a back, and otherwise one side
  bool centre = false;                // each nest's layout is moved to the middle of its medium
  bool make_bleed = false;            // artwork that lacks bleed is mirrored at its edges
};

/// What the user asked for, in the user's unit.
struct Job : JobTerms {
  std::vector<Medium> media;
  std::vector<Item> items;

  [[nodiscard]] bool has_shapes() const;
  [[nodiscard]] Decimal bleed_of(const Item& item) const { return item.bleed.value_or(bleed); }
  [[nodiscard]] Overrun overrun_of(const Item& item) const { return item.overrun ? *item.overrun : overrun; }
  /// The copies that the overrun allows beyond the item's quantity; `kAnyExtras` if there is no limit.
  [[nodiscard]] Count extra_copies(const Item& item) const;
  [[nodiscard]] Decimal highest_strip() const;
};

/// These three return their argument, or refuse it.
Decimal checked_size(Decimal size);
Decimal checked_spacing(Decimal spacing);
Count checked_count(Decimal count);

/// As `at_field`, for an `entry` of a job's items or media. Only a complaint pays for the text of its place.
template <class Entry, class Step>
void at_entry(const std::vector<Entry>& list, const Entry& entry, const Step& step) {
  try {
    step();
  } catch (const InputError& error) {
    const auto [key, noun] = std::is_same_v<Entry, Item> ? std::pair("items", "item") : std::pair("media", "medium");
    throw error.under(std::to_string(&entry - list.data()), fmt::format("{} \"{}\"", noun, entry.id)).under(key);
  }
}

/// Refuses a job that is wrong in itself. It may still lack media.
void validate(const Job& job);
/// Also refuses a job that cannot be put to this command.
void validate(const Job& job, Command command);

}  // namespace snug
