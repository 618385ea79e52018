#include "engine/output/amounts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/solve/reasons.hpp"
#include "engine/verify/verify.hpp"

namespace snug {
namespace {

/// A Decimal holds little more.
constexpr double kHighestPrice = 9e19;

/// To `places` decimals, or to four significant digits if that is more.
Decimal rounded(Decimal amount, int places, Round round) {
  while (places < Decimal::kPlaces && amount.units(places, Round::Down) < 1000) ++places;
  return Decimal::from_units(amount.units(places, round), places);
}

int measurable_places(Unit unit) { return unit == Unit::Metre || unit == Unit::Inch || unit == Unit::None ? 4 : 2; }

std::string length_text(Decimal length, Unit unit, Round round) {
  return with_unit(rounded(length, measurable_places(unit), round), unit);
}

}  // namespace

Decimal legible(Decimal length) {
  if (length.has_at_most(6)) return length;
  return Decimal::from_units((length + Decimal::from_units(5, 5)).units(4, Round::Down), 4);
}

Decimal measurable(Decimal length, Unit unit) {
  const Decimal below = rounded(length, measurable_places(unit), Round::Down);
  const Decimal above = rounded(length, measurable_places(unit), Round::Up);
  return length - below < above - length ? below : above;
}

std::string used_length(Decimal length, Unit unit) { return length_text(length, unit, Round::Up); }

std::optional<Decimal> price_of_use(const Medium& medium, Decimal amount) {
  if (!medium.cost || medium.cost->to_double() * amount.to_double() > kHighestPrice) return std::nullopt;
  return *medium.cost * amount;
}

std::optional<Decimal> material_price(const Result& result) {
  const std::vector<Usage> usage = usage_of(result.job, result.plan);
  std::optional<Decimal> price;
  for (int index = 0; index < size_of(usage); ++index) {
    const Medium& medium = result.job.media[index];
    if (usage[index].nests == 0) continue;
    const auto more = price_of_use(medium, medium.roll ? usage[index].length : Decimal::whole(usage[index].nests));
    const Decimal before = price.value_or(Decimal());
    if (!more || before.to_double() + more->to_double() > kHighestPrice) return std::nullopt;
    price = before + *more;
  }
  return price;
}

std::string money_text(Decimal amount) {
  const Wide cents = (amount + Decimal::from_units(5, 3)).units(2, Round::Down);
  if (cents == 0 && amount > Decimal()) return rounded(amount, 2, Round::Up).text();
  return fmt::format("{}.{:02}", cents / 100, static_cast<int>(cents % 100));
}

bool counts_area(const Result& result) {
  const std::vector<Medium>& media = result.job.media;
  return result.command != Command::Fill && media.size() > 1 &&
         std::ranges::any_of(media, [](const Medium& medium) { return !medium.cost; }) &&
         std::ranges::none_of(media, [](const Medium& medium) { return medium.cost > Decimal(); });
}

std::string objective_text(const Result& result, Decimal amount, Round round) {
  const Unit unit = result.job.unit;
  if (result.command != Command::Fill && result.job.media.size() == 1 && result.on_roll())
    return length_text(amount, unit, round);
  if (result.objective_name() == "cost" && !counts_area(result)) {
    // A cost is rounded as the price is, so that a job has one price. A lower bound must not grow by that.
    if (round == Round::Up || amount == Decimal()) return money_text(amount);
    if (amount >= Decimal::from_units(1, 2)) return money_text(Decimal::from_units(amount.units(2, Round::Down), 2));
  }
  if (!counts_area(result) || unit == Unit::None) return rounded(amount, 2, round).text();
  if (result.job.bars) return length_text(amount, unit, round);
  if (unit == Unit::Millimetre) return rounded(amount.scaled(1, 1'000'000), 2, round).text() + " m²";
  return with_unit(rounded(amount, 2, round), unit) + "²";
}

std::string cost_text(const Result& result, Decimal amount, Round round) {
  std::string text = objective_text(result, amount, round);
  if (result.command == Command::Fill) return text + " in value";
  if (result.objective_name() != "sheets") return text;
  return fmt::format("{} {}{}", text, nest_noun(result.job), amount == Decimal::whole(1) ? "" : "s");
}

std::string coverage_text(double share) {
  return fmt::format("{:.1f}%", std::floor(std::round(share * 1e6) / 1e3 + 0.5) / 10);
}

std::string gap_text(Decimal value, Decimal bound) {
  const double share = std::abs((value - bound).to_double()) / std::max(bound.to_double(), 1e-9);
  return fmt::format("{:.1f}%", std::ceil(1000 * share) / 10);
}

}  // namespace snug
