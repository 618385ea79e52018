#pragma once

#include <compare>
#include <optional>
#include <string>
#include <string_view>

#include "instances/numbers.hpp"

namespace snug {

enum class Round { Down, Up };

/// An exact decimal of 18 places, below 10^20. Whatever is finer still leaves the last digit odd, so that rounding
/// to fewer places gives the same result as rounding the true number.
class Decimal {
 public:
  static constexpr int kPlaces = 18;

  constexpr Decimal() = default;
  /// `units` times 10^-places.
  static Decimal from_units(Wide units, int places);
  static Decimal whole(Wide number) { return from_units(number, 0); }
  /// Reads `12`, `-0.5`, `.5` or `1e3`. Nothing if the text is no number or is out of range.
  static std::optional<Decimal> parse(std::string_view text);

  /// The number as a multiple of 10^-places.
  [[nodiscard]] Wide units(int places, Round round) const;
  [[nodiscard]] bool has_at_most(int places) const { return units(places, Round::Down) == units(places, Round::Up); }
  [[nodiscard]] Decimal scaled(Wide numerator, Wide denominator) const;
  [[nodiscard]] double to_double() const;
  [[nodiscard]] std::string text() const;

  friend Decimal operator+(Decimal a, Decimal b) { return Decimal(a.units_ + b.units_); }
  friend Decimal operator-(Decimal a, Decimal b) { return Decimal(a.units_ - b.units_); }
  friend Decimal operator*(Decimal a, Count times) { return Decimal(a.units_ * times); }
  /// Exact for factors of up to nine places.
  friend Decimal operator*(Decimal a, Decimal b);
  Decimal& operator+=(Decimal other) { return *this = *this + other; }
  friend bool operator==(Decimal a, Decimal b) = default;
  friend std::strong_ordering operator<=>(Decimal a, Decimal b) { return a.units_ <=> b.units_; }

 private:
  explicit constexpr Decimal(Wide units) : units_(units) {}

  Wide units_ = 0;
};

}  // namespace snug
