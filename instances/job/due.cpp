#include "instances/job/due.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>

#include "instances/job/words.hpp"

namespace snug {
namespace {

constexpr std::array<std::string_view, 12> kMonths{"january|januar|janner|janvier|januari|enero",
                                                   "february|februar|fevrier|februari|febrero",
                                                   "march|marz|maerz|mrz|mars|maart|mrt|marzo",
                                                   "april|avril|abril",
                                                   "may|mai|mei|mayo",
                                                   "june|juni|juin|junio",
                                                   "july|juli|juillet|julio",
                                                   "august|aout|augustus|agosto",
                                                   "september|septembre|septiembre|setiembre",
                                                   "october|oktober|octobre|octubre",
                                                   "november|novembre|noviembre",
                                                   "december|dezember|decembre|diciembre"};

/// Days of the week, and what else may stand in a date without changing it.
constexpr std::string_view kIdleWords =
    "monday|tuesday|wednesday|thursday|friday|saturday|sunday|mon|tue|tues|wed|thu|thur|thurs|fri|sat|sun|"
    "montag|dienstag|mittwoch|donnerstag|freitag|samstag|sonntag|mo|di|mi|do|fr|sa|so|"
    "lundi|mardi|mercredi|jeudi|vendredi|samedi|dimanche|lun|mer|jeu|ven|sam|dim|"
    "maandag|dinsdag|woensdag|donderdag|vrijdag|zaterdag|zondag|ma|wo|vr|za|zo|"
    "lunes|martes|miercoles|jueves|viernes|sabado|domingo|mie|jue|vie|sab|dom|"
    "st|nd|rd|th|er|of|the|den|le|de|del|t|at|um|om";

constexpr std::array<std::string_view, 4> kUrgencies{
    "urgent|rush|asap|express|critical|highest|dringend|eilig|sofort|urgente|spoed",
    "high|hoch|haute|haut|elevee|hoog|alta|alto",
    "normal|medium|standard|mittel|normale|moyenne|normaal|gemiddeld|media",
    "low|niedrig|gering|basse|bas|faible|laag|baja|bajo"};

constexpr std::string_view kFigures = "0123456789";
constexpr int kLeapYear = 2000;

std::string without_accents(std::string_view text) {
  std::string plain = lowered(text);
  for (const std::string_view pair : split("äa Äa áa Áa ée Ée ûu Ûu", ' '))
    plain = replaced(std::move(plain), pair.substr(0, 2), pair.substr(2));
  return plain;
}

/// From 1, for a month's name or its first three letters or more. 0 if it is none, or could be two.
int month_called(std::string_view word) {
  int found = 0;
  for (int month = 1; month <= 12 && word.size() >= 3; ++month) {
    const auto starts_so = [&](std::string_view name) { return name.starts_with(word); };
    if (std::ranges::none_of(split(kMonths[month - 1], '|'), starts_so)) continue;
    if (found != 0) return 0;
    found = month;
  }
  return found;
}

/// -1 unless it is one to eight digits.
int figure_of(std::string_view text) {
  if (text.empty() || text.size() > 8 || text.find_first_not_of(kFigures) != std::string_view::npos) return -1;
  return std::stoi(std::string(text));
}

/// Takes `14:30`, `14:30:00` or `2:30 pm` off the end, and gives it in minutes. A date alone means the end of that day.
std::optional<Count> take_time(std::string_view& text) {
  const auto colon = text.find(':');
  if (colon == std::string_view::npos) return kMinutesInDay;
  const auto start = text.substr(0, colon).find_last_not_of(kFigures) + 1;
  int hour = figure_of(text.substr(start, colon - start));
  const int minute = figure_of(text.substr(colon + 1, 2));
  std::string_view rest = text.substr(std::min(colon + 3, text.size()));
  if (rest.starts_with(':')) rest.remove_prefix(std::min(rest.find_first_not_of(":.0123456789"), rest.size()));
  rest = trimmed(rest);
  if (hour < 0 || hour > 23 || minute < 0 || minute > 59) return std::nullopt;
  if (!rest.empty() && !is_one_of(rest, "am|pm|z|h|uhr|uur")) return std::nullopt;
  if (hour <= 12 && is_one_of(rest, "am|pm")) hour = hour % 12 + (rest == "pm" ? 12 : 0);
  text = text.substr(0, start);
  // Programs write a date that has no time as midnight.
  return hour + minute == 0 ? kMinutesInDay : 60 * hour + minute;
}

struct DateParts {
  std::vector<std::string_view> numbers;
  int month = 0;                 // if it is named
  std::size_t before_month = 0;  // how many numbers stand before that name
  bool dash_after_month = false;
};

std::optional<DateParts> parts_of_date(std::string_view text) {
  DateParts parts;
  while (!text.empty()) {
    const bool numeric = kFigures.find(text[0]) != std::string_view::npos;
    const std::string_view run =
        text.substr(0, text.find_first_not_of(numeric ? kFigures : "abcdefghijklmnopqrstuvwxyz"));
    if (run.empty() && std::string_view(" ,./-").find(text[0]) == std::string_view::npos) return std::nullopt;
    if (numeric) {
      parts.numbers.push_back(run);
    } else if (!run.empty() && !is_one_of(run, kIdleWords)) {
      if (parts.month != 0) return std::nullopt;
      parts.month = month_called(run);
      parts.before_month = parts.numbers.size();
      parts.dash_after_month = text.substr(run.size()).starts_with('-');
      if (parts.month == 0) return std::nullopt;
    }
    text.remove_prefix(std::max<std::size_t>(run.size(), 1));
  }
  return parts;
}

/// `mar` is March, but before a whole date it is a Tuesday in French or Spanish.
std::optional<DateParts> parts_without_weekday(std::string_view text) {
  if (text.starts_with("mar") && text.find_first_of(" .,") == 3) {
    auto rest = parts_of_date(text.substr(3));
    if (rest && (rest->month != 0 || rest->numbers.size() == 3)) return rest;
  }
  return parts_of_date(text);
}

/// The numbers are parts of one text.
std::string_view between(std::string_view first, std::string_view second) { return {first.end(), second.begin()}; }

/// Two figures that could be a year in which something is due.
bool is_short_year(std::string_view number) { return number.size() == 2 && number >= "20" && number < "60"; }

struct WrittenDate {
  std::string_view year;  // empty: none
  int month = 0, day = 0;
};

std::optional<WrittenDate> with_named_month(const DateParts& parts) {
  const std::vector<std::string_view>& numbers = parts.numbers;
  if (numbers.empty() || numbers.size() > 2) return std::nullopt;
  if (numbers.size() == 1) {
    // A spreadsheet writes April 2026 as `Apr-26`.
    if (parts.before_month == 0 && parts.dash_after_month && is_short_year(numbers[0])) return std::nullopt;
    return WrittenDate{"", parts.month, figure_of(numbers[0])};
  }
  const int year = numbers[0].size() == 4 ? 0 : 1;
  // `20-22 Apr` and `Apr 20-22` are ranges.
  const std::string_view gap = between(numbers[0], numbers[1]);
  const bool stands_apart = parts.before_month == 1 || (parts.before_month == 0 && (gap == " " || gap.ends_with(", ")));
  if (numbers[year].size() != 4 && !stands_apart) return std::nullopt;
  return WrittenDate{numbers[year], parts.month, figure_of(numbers[1 - year])};
}

std::optional<WrittenDate> in_figures(const std::vector<std::string_view>& numbers, DateOrder order) {
  if (numbers.size() == 1 && numbers[0].size() == 8 && numbers[0].starts_with("20"))
    return WrittenDate{numbers[0].substr(0, 4), figure_of(numbers[0].substr(4, 2)), figure_of(numbers[0].substr(6))};
  if (numbers.size() < 2 || numbers.size() > 3) return std::nullopt;
  if (numbers.size() == 3 && numbers[0].size() == 4)
    return WrittenDate{numbers[0], figure_of(numbers[1]), figure_of(numbers[2])};
  const std::string_view year = numbers.size() == 3 ? numbers[2] : "";
  const std::string_view gap = between(numbers[0], numbers[1]);
  // In `3.4. 22` the last number may be an hour.
  if (year.size() == 2 && between(numbers[1], year) != gap) return std::nullopt;
  const char sign = gap.front();
  // `26-04-03` may start with its year, and `3-4` may be a range.
  if (sign == '-' ? year.size() != 4 : sign != '/' && sign != '.') return std::nullopt;
  // Where points part a date, the day comes first.
  const int day = sign == '.' || order == DateOrder::DayFirst ? 0 : 1;
  return WrittenDate{year, figure_of(numbers[1 - day]), figure_of(numbers[day])};
}

Due::Year sort_of_year(const DateParts& parts, const WrittenDate& date) {
  if (date.year.size() != 2) return Due::Year::Plain;
  const bool day_leads =
      parts.month != 0 ? parts.before_month == 1 : !between(parts.numbers[0], parts.numbers[1]).starts_with('.');
  return day_leads && is_short_year(parts.numbers[0]) && figure_of(date.year) <= 31 ? Due::Year::MayLead
                                                                                    : Due::Year::Short;
}

std::optional<Due> parse_date(std::string_view text, DateOrder order) {
  // `1.5` is no date, though `1.5.` is one.
  if (std::ranges::count(text, '.') == 1 && text.find_first_not_of(".0123456789") == std::string_view::npos)
    return std::nullopt;
  const std::optional<Count> minutes = take_time(text);
  const std::optional<DateParts> parts = parts_without_weekday(text);
  if (!minutes || !parts) return std::nullopt;
  const auto date = parts->month != 0 ? with_named_month(*parts) : in_figures(parts->numbers, order);
  if (!date || date->month < 1 || date->month > 12 || date->day < 1 || date->day > 31) return std::nullopt;
  const std::size_t digits = date->year.size();
  if (digits != 0 && digits != 4 && !is_short_year(date->year)) return std::nullopt;
  const int year = digits == 0 ? kLeapYear : figure_of(date->year) + (digits == 2 ? 2000 : 0);
  const std::chrono::year_month_day day = std::chrono::year(year) / date->month / date->day;
  if (!day.ok() || year < 1970) return std::nullopt;
  return Due{digits == 0 ? Due::Scale::DateWithoutYear : Due::Scale::Date,
             std::chrono::sys_days(day).time_since_epoch().count() * kMinutesInDay + *minutes,
             sort_of_year(*parts, *date)};
}

}  // namespace

std::optional<Due> parse_due(std::string_view text, DateOrder order) {
  constexpr std::size_t kLongestDue = 80, kLongestPriority = 5;
  if (text.size() > kLongestDue) return std::nullopt;
  const std::string plain = without_accents(trimmed(text));
  if (plain.size() <= kLongestPriority && figure_of(plain) >= 0) return Due{Due::Scale::Number, figure_of(plain)};
  // Later letters could be H, M and L for high, medium and low.
  if (plain.size() == 1 && plain[0] >= 'a' && plain[0] <= 'e') return Due{Due::Scale::Letter, plain[0]};
  for (int urgency = 0; urgency < size_of(kUrgencies); ++urgency) {
    if (is_one_of(plain, kUrgencies[urgency])) return Due{Due::Scale::Urgency, urgency};
  }
  return parse_date(plain, order);
}

std::string date_text(Count days, Count minutes) {
  const std::chrono::year_month_day day{std::chrono::sys_days(std::chrono::days(days))};
  const std::string text = fmt::format("{:04}-{:02}-{:02}", static_cast<int>(day.year()),
                                       static_cast<unsigned>(day.month()), static_cast<unsigned>(day.day()));
  return minutes % kMinutesInDay == 0 ? text : fmt::format("{} {:02}:{:02}", text, minutes / 60, minutes % 60);
}

std::string date_text(const Due& due) {
  const Count days = (due.key - 1) / kMinutesInDay;
  return date_text(days, due.key - days * kMinutesInDay);
}

}  // namespace snug
