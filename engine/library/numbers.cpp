#include <charconv>

#include "engine/library/inner.hpp"

namespace snug {
inline namespace v1 {

Decimal exact(double number) {
  const std::optional<Decimal> decimal = Decimal::parse(fmt::format("{}", number));
  if (!decimal) throw Error(fmt::format("{} is out of range", number));
  return *decimal;
}

std::optional<Decimal> exact(const std::optional<double>& number) {
  return number ? std::optional(exact(*number)) : std::nullopt;
}

double real(Decimal number) {
  // Through its digits, so that 0.1 comes back as the double that it went in as.
  const std::string text = number.text();
  double nearest = 0;
  std::from_chars(text.data(), text.data() + text.size(), nearest);
  return nearest;
}

std::optional<double> real(const std::optional<Decimal>& number) {
  return number ? std::optional(real(*number)) : std::nullopt;
}

}  // namespace v1
}  // namespace snug
