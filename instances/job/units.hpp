#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "instances/job/decimal.hpp"

namespace snug {

enum class Unit { Millimetre, Centimetre, Metre, Inch, Point, None };

constexpr double kMillimetresPerInch = 25.4;

std::string_view name_of(Unit unit);
/// Knows `mm`, `inches`, `"` and so on.
std::optional<Unit> find_unit(std::string_view word);
Unit parse_unit(std::string_view word);
Decimal convert(Decimal length, Unit from, Unit to);
/// Lengths without a unit count as millimetres.
double millimetres_per(Unit unit);
/// `12.5 mm`, or `12.5` without a unit.
std::string with_unit(Decimal length, Unit unit);

/// A length as it was written: the unit is there only if the text named one.
struct Measure {
  Decimal amount;
  std::optional<Unit> unit;

  [[nodiscard]] Decimal in(Unit target) const { return convert(amount, unit.value_or(target), target); }
};

/// Reads `1600`, `1.6m`, `54 in`, `23 1/2"`, `9-1/2"` and `2' 3"`.
Measure parse_measure(std::string_view text);

/// Reads `50x70`, `50 x 70 cm`, `0.6m×1.2m` or `A4`. A unit on the last length goes for all that have none.
std::vector<Measure> parse_dimensions(std::string_view text);

}  // namespace snug
