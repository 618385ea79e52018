#include "instances/read/lists/cells.hpp"

#include <algorithm>

#include "instances/error.hpp"
#include "instances/job/artwork.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

constexpr std::string_view kDigits = "0123456789";

bool is_digit_at(std::string_view text, std::size_t at) {
  return at < text.size() && text[at] >= '0' && text[at] <= '9';
}

/// `1 200` and `1'200` become `1200`; `1 1/2` and `2' 3"` stay.
std::string without_thousands_blanks(std::string_view cell) {
  std::string text;
  for (std::size_t at = 0; at < cell.size(); ++at) {
    const std::size_t length = cell[at] == ' ' || cell[at] == '\'' ? 1 : cell.substr(at).starts_with("’") ? 3 : 0;
    const bool between_digits = length > 0 && at > 0 && is_digit_at(cell, at - 1) && is_digit_at(cell, at + length);
    const std::size_t end = between_digits ? std::min(cell.find_first_not_of(kDigits, at + length), cell.size()) : 0;
    if (end == at + length + 3 && !cell.substr(end).starts_with('/')) {
      at += length - 1;
    } else {
      text += cell[at];
    }
  }
  return text;
}

/// A keyboard set to Chinese or Japanese types `４００`.
std::string with_narrow_digits(std::string text) {
  if (text.find('\xEF') == std::string::npos) return text;
  for (int digit = 0; digit < 10; ++digit) {
    text =
        replaced(std::move(text), std::string{'\xEF', '\xBC', static_cast<char>(0x90 + digit)}, std::to_string(digit));
  }
  return replaced(std::move(text), "．", ".");
}

/// Whether `mark` parts this number as it would part thousands.
bool is_grouped(std::string_view number, char mark) {
  const std::vector<std::string_view> groups = split(number, mark);
  return groups.size() > 1 && !groups[0].empty() && groups[0].size() <= 3 && groups[0][0] != '0' &&
         std::all_of(groups.begin() + 1, groups.end(), [](std::string_view group) { return group.size() == 3; });
}

char other_mark(char mark) { return mark == ',' ? '.' : ','; }

/// Of a run of digits, points and commas.
std::optional<char> shown_mark(std::string_view number) {
  const auto last = number.find_last_of(".,");
  if (last == std::string_view::npos) return std::nullopt;
  const char mark = number[last];
  if (number.find(other_mark(mark)) != std::string_view::npos || !is_grouped(number, mark)) return mark;
  return number.find(mark) != last ? std::optional(other_mark(mark)) : std::nullopt;
}

/// A number that makes no sense comes back as it is, for its parser to refuse.
std::string plain_number(std::string_view number, std::optional<char> decimal_mark) {
  std::string text(number);
  if (number.find_first_of(".,") == std::string_view::npos) return text;
  if (const auto shown = shown_mark(number)) decimal_mark = shown;
  if (!decimal_mark) {
    const bool comma = number.find(',') != std::string_view::npos;
    const std::string whole = replaced(text, comma ? "," : ".", "");
    refuse("\"{}\" could mean {} or {}; write {}, or give --decimal {} if the sign is for decimals", number,
           Decimal::parse(replaced(text, ",", ".")).value_or(Decimal()).text(), whole, whole,
           comma ? "comma" : "point");
  }
  const char between = other_mark(*decimal_mark);
  if (number.find(between) != std::string_view::npos &&
      (!is_grouped(number.substr(0, number.find(*decimal_mark)), between) ||
       number.rfind(between) > number.find(*decimal_mark))) {
    return text;
  }
  return replaced(replaced(text, {&between, 1}, ""), ",", ".");
}

/// Calls `visit` with each run of digits, points and commas that holds a digit, and with what is between them.
template <class Visit>
void for_each_run(std::string_view text, const Visit& visit) {
  constexpr std::string_view kInNumber = "0123456789.,";
  while (!text.empty()) {
    const bool numeric = kInNumber.find(text[0]) != std::string_view::npos;
    const std::string_view run =
        text.substr(0, numeric ? text.find_first_not_of(kInNumber) : text.find_first_of(kInNumber));
    visit(run, numeric && run.find_first_of(kDigits) != std::string_view::npos);
    text.remove_prefix(run.size());
  }
}

}  // namespace

bool is_yes(std::string_view cell) {
  return is_one_of(cell, "1|1.0|true|t|yes|y|x|✓|✔|on|ja|j|wahr|oui|o|vrai|waar|si|sí|sÍ|s|verdadero");
}

bool is_no(std::string_view cell) {
  return is_one_of(cell, "0|0.0|false|f|no|n|off|nein|falsch|non|faux|nee|onwaar|falso");
}

bool parse_yes(std::string_view cell) {
  if (!is_yes(cell) && !is_no(cell)) refuse("\"{}\" is neither yes nor no", cell);
  return is_yes(cell);
}

std::optional<char> decimal_mark_in(std::string_view cell) {
  std::optional<char> mark;
  for_each_run(without_thousands_blanks(cell), [&](std::string_view run, bool number) {
    if (number && !mark) mark = shown_mark(run);
  });
  return mark;
}

std::string with_plain_numbers(std::string_view cell, std::optional<char> decimal_mark) {
  // One exporter marks a rounded size with `~`, and an apostrophe keeps a spreadsheet from changing what is typed.
  if (cell.starts_with('\'')) cell.remove_prefix(1);
  std::string text;
  for_each_run(
      without_thousands_blanks(with_narrow_digits(replaced(std::string(cell), "~", ""))),
      [&](std::string_view run, bool number) { text += number ? plain_number(run, decimal_mark) : std::string(run); });
  return std::string(trimmed(text));
}

Decimal parse_scale(std::string_view cell) {
  if (is_one_of(cell, "1|100%|100 %|-")) return Decimal::whole(1);
  const std::string text = replaced(replaced(std::string(cell), "/", ":"), ",", ".");
  std::vector<std::string_view> parts = split(text, ':');
  // A spreadsheet takes 1:10 for a time, and saves it as 01:10:00.
  if (parts.size() == 3 && parts.back() == "00") parts.pop_back();
  // It may carry the minutes of 1:100 over, to 2:40. And 1:1,000 may well have a thousands sign.
  const auto is_clear = [&] {
    const std::string_view first = trimmed(parts[0]);
    const std::string_view second = trimmed(parts[1]);
    const auto may_be_thousands = [](std::string_view side) { return side.size() > 4 && side[side.size() - 4] == '.'; };
    const bool carried =
        second.size() == 2 && second != "01" && second[0] < '6' && Decimal::parse(first) > Decimal::whole(1);
    return !carried && !may_be_thousands(first) && !may_be_thousands(second);
  };
  const auto side = [&](std::size_t index) {
    const auto number = parts.size() == 2 && is_clear() ? Decimal::parse(trimmed(parts[index])) : std::nullopt;
    if (!number || *number < Decimal::from_units(1, 3) || *number > Decimal::whole(1000))
      refuse("\"{}\" is no scale; write one such as 1:10, in a cell that is formatted as text", cell);
    return number->units(6, Round::Down);
  };
  return checked_scale(Decimal::from_units(side(1) * 1'000'000'000 / side(0), 9));
}

bool is_counting_word(std::string_view word) {
  if (word.ends_with('.')) word.remove_suffix(1);
  return is_one_of(word, "x|×|pc|pcs|piece|pieces|ea|each|off|copies|st|stk|stück|stuks|pièces|pce|ex|ud|uds|pzs");
}

std::string_view without_counting_word(std::string_view cell) {
  const auto first = cell.find_first_of(kDigits);
  if (first == std::string_view::npos) return cell;
  const auto end = cell.find_last_of(kDigits) + 1;
  if (is_counting_word(trimmed(cell.substr(end)))) return cell.substr(0, end);
  return is_counting_word(trimmed(cell.substr(0, first))) ? cell.substr(first) : cell;
}

}  // namespace snug
