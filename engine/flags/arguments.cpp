#include "engine/flags/arguments.hpp"

#include <charconv>

#include "instances/error.hpp"

namespace snug {
namespace {

template <class Number>
std::optional<Number> parsed(const std::string& text) {
  Number number{};
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  return error == std::errc() && stop == end ? std::optional(number) : std::nullopt;
}

}  // namespace

const std::vector<std::string>& Arguments::all(std::string_view flag) const {
  static const std::vector<std::string> kNone;
  const auto found = values.find(flag);
  return found == values.end() ? kNone : found->second;
}

std::optional<std::string> Arguments::text(std::string_view flag) const {
  return has(flag) ? std::optional(all(flag).back()) : std::nullopt;
}

std::optional<double> Arguments::positive(std::string_view flag) const {
  if (!has(flag)) return std::nullopt;
  const double amount = parsed<double>(all(flag).back()).value_or(0);
  if (amount > 0 && amount <= 1e9) return amount;
  refuse("{}: {} is not above 0 and at most 10^9", flag, all(flag).back());
}

std::optional<std::uint64_t> Arguments::whole(std::string_view flag, std::uint64_t least, std::uint64_t most) const {
  if (!has(flag)) return std::nullopt;
  const auto number = parsed<std::uint64_t>(all(flag).back());
  if (number && *number >= least && *number <= most) return number;
  refuse("{}: {} is not a whole number from {} to {}", flag, all(flag).back(), least, most);
}

Flags grouped(const std::string& group, Flags flags) {
  for (Flag& flag : flags) flag.group = group;
  return flags;
}

Flags operator+(Flags first, const Flags& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace snug
