#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "instances/job/decimal.hpp"
#include "instances/job/units.hpp"

namespace snug {

enum class Command { Pack, Fit, Fill, Strips };

std::string_view name_of(Command command);
Command parse_command(std::string_view name);

constexpr Count kMostCopies = 1'000'000'000'000;
constexpr Count kLongestLength = 1'000'000'000;

struct Item {
  std::string id;
  Decimal width, height;
  std::optional<Count> quantity = 1;  // nothing: "any", as many as fit
  bool rotate = true;
  std::optional<Decimal> value, bleed;

  [[nodiscard]] Decimal worth() const { return value.value_or(width * height); }
};

struct Medium {
  std::string id;
  bool roll = false;
  Decimal width;
  std::optional<Decimal> length;  // a sheet's height, or a roll's max_length
  std::optional<Count> quantity;  // sheets in stock
  std::optional<Decimal> cost;
};

struct Gap {
  Decimal x, y;
};

struct Margins {
  Decimal left, right, bottom, top;
};

/// What the user asked for, in the user's unit.
struct Job {
  Unit unit = Unit::Millimetre;
  std::vector<Medium> media;
  std::vector<Item> items;
  Gap gap;
  Margins margin;
  Decimal bleed;
  Count sheets = 1;
  Decimal overrun;  // per cent
  std::optional<Decimal> max_strip_height, setup_cost;

  [[nodiscard]] Decimal bleed_of(const Item& item) const { return item.bleed.value_or(bleed); }
  /// The copies that `overrun` allows beyond the item's quantity.
  [[nodiscard]] Count extra_copies(const Item& item) const;
  [[nodiscard]] Decimal highest_strip() const;
};

/// These three return their argument, or refuse it.
Decimal checked_size(Decimal size);
Decimal checked_spacing(Decimal spacing);
Count checked_count(Decimal count);

/// Refuses a job that is wrong in itself. It may still lack media.
void validate(const Job& job);
/// Also refuses a job that cannot be put to this command.
void validate(const Job& job, Command command);

}  // namespace snug
