#include "instances/job/decimal.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>

namespace snug {
namespace {

constexpr int kMostDigits = 38;

constexpr auto kPowersOfTen = [] {
  std::array<Wide, kMostDigits + 1> powers{1};
  for (int i = 1; i <= kMostDigits; ++i) powers[i] = powers[i - 1] * 10;
  return powers;
}();

std::optional<int> parse_exponent(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  short exponent = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), exponent);
  if (error != std::errc() || end != text.end()) return std::nullopt;
  return exponent;
}

}  // namespace

Decimal Decimal::from_units(Wide units, int places) { return Decimal(units * kPowersOfTen[kPlaces - places]); }

std::optional<Decimal> Decimal::parse(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  std::optional<int> exponent = 0;
  if (const auto mark = text.find_first_of("eE"); mark != std::string_view::npos) {
    exponent = parse_exponent(text.substr(mark + 1));
    text = text.substr(0, mark);
  }
  if (!exponent || text.empty() || text == ".") return std::nullopt;
  const auto point = std::min(text.find('.'), text.size());
  auto power = static_cast<std::int64_t>(point) + *exponent + kPlaces;
  Wide units = 0;
  bool finer = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (i == point) continue;
    const int digit = text[i] - '0';
    --power;
    if (digit < 0 || digit > 9 || (digit != 0 && power >= kMostDigits)) return std::nullopt;
    if (digit != 0 && power < 0) finer = true;
    if (digit != 0 && power >= 0) units += digit * kPowersOfTen[power];
  }
  if (finer) units |= 1;
  return Decimal(negative ? -units : units);
}

Wide Decimal::units(int places, Round round) const {
  const Wide step = kPowersOfTen[kPlaces - places];
  return round == Round::Up ? ceil_div(units_, step) : floor_div(units_, step);
}

Decimal Decimal::scaled(Wide numerator, Wide denominator) const {
  const Wide product = units_ * numerator;
  return Decimal(floor_div(product, denominator) | (product % denominator != 0 ? 1 : 0));
}

double Decimal::to_double() const { return static_cast<double>(static_cast<long double>(units_) / 1e18L); }

std::string Decimal::text() const {
  const Wide size = units_ < 0 ? -units_ : units_;
  std::string text = fmt::format("{}{}", units_ < 0 ? "-" : "", size / kPowersOfTen[kPlaces]);
  if (const auto fraction = static_cast<std::int64_t>(size % kPowersOfTen[kPlaces]); fraction != 0) {
    text += fmt::format(".{:018}", fraction);
    text.erase(text.find_last_not_of('0') + 1);
  }
  return text;
}

Decimal operator*(Decimal a, Decimal b) {
  const Wide half = kPowersOfTen[Decimal::kPlaces / 2];
  const Wide a_high = a.units_ / half;
  const Wide b_high = b.units_ / half;
  const Wide a_low = a.units_ % half;
  const Wide b_low = b.units_ % half;
  return Decimal(a_high * b_high + (a_high * b_low + a_low * b_high + a_low * b_low / half) / half);
}

}  // namespace snug
