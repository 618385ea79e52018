#include "instances/job/units.hpp"

#include <algorithm>
#include <array>

#include "instances/error.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

struct UnitRow {
  std::string_view spellings;  // the first is its name
  int ticks;                   // in 1/360 mm, which divides every unit
};

constexpr std::array<UnitRow, 6> kUnits{{
    {"mm millimetre millimetres millimeter millimeters", 360},
    {"cm centimetre centimetres centimeter centimeters", 3600},
    {"m metre metres meter meters", 360000},
    {"in inch inches \" '' zoll pouce pouces pulgada pulgadas", 9144},
    {"pt point points", 127},
    {"none", 0},
}};

struct Paper {
  std::string_view name, size;
};

constexpr std::array<Paper, 22> kPapers{{
    {"a0", "841x1189mm"},  {"a1", "594x841mm"},    {"a2", "420x594mm"},   {"a3", "297x420mm"},   {"a4", "210x297mm"},
    {"a5", "148x210mm"},   {"a6", "105x148mm"},    {"a7", "74x105mm"},    {"b0", "1000x1414mm"}, {"b1", "707x1000mm"},
    {"b2", "500x707mm"},   {"b3", "353x500mm"},    {"b4", "250x353mm"},   {"b5", "176x250mm"},   {"sra0", "900x1280mm"},
    {"sra1", "640x900mm"}, {"sra2", "450x640mm"},  {"sra3", "320x450mm"}, {"sra4", "225x320mm"}, {"letter", "8.5x11in"},
    {"legal", "8.5x14in"}, {"tabloid", "11x17in"},
}};

constexpr std::array<std::pair<std::string_view, std::string_view>, 7> kFractions{
    {{"¼", " 1/4"}, {"½", " 1/2"}, {"¾", " 3/4"}, {"⅛", " 1/8"}, {"⅜", " 3/8"}, {"⅝", " 5/8"}, {"⅞", " 7/8"}}};

const UnitRow& row_of(Unit unit) { return kUnits[static_cast<int>(unit)]; }

/// Small enough that no change of unit overflows.
std::optional<Decimal> parse_modest(std::string_view text) {
  const auto number = Decimal::parse(trimmed(text));
  const Decimal most = Decimal::whole(100'000'000'000'000);
  return number && *number <= most && Decimal() - most <= *number ? number : std::nullopt;
}

/// `1.5`, `3/4`, `11 1/4` or `9-1/2`.
std::optional<Decimal> parse_amount(std::string_view text) {
  const auto slash = text.find('/');
  if (slash == std::string_view::npos) return parse_modest(text);
  const auto joint = text.find_last_of(" -", slash);
  const bool mixed = joint != std::string_view::npos;
  const auto whole = mixed ? parse_modest(text.substr(0, joint)) : Decimal();
  const auto above = parse_modest(text.substr(0, slash).substr(mixed ? joint + 1 : 0));
  const auto below = parse_modest(text.substr(slash + 1));
  if (!whole || !above || !below || *whole < Decimal() || !below->has_at_most(0)) return std::nullopt;
  if (*above == Decimal()) return whole;  // one exporter writes whole inches as `12 0/0`
  if (*below <= Decimal()) return std::nullopt;
  return *whole + above->scaled(1, below->units(0, Round::Down));
}

std::optional<Measure> parse_feet(std::string_view feet_text, std::string_view inches_text) {
  inches_text = trimmed(inches_text);
  if (inches_text.starts_with('-')) inches_text.remove_prefix(1);
  if (inches_text.ends_with('"')) inches_text.remove_suffix(1);
  if (inches_text.ends_with("in")) inches_text.remove_suffix(2);
  const auto feet = parse_amount(trimmed(feet_text));
  const auto inches = inches_text.empty() ? Decimal() : parse_amount(trimmed(inches_text));
  if (!feet || !inches || *feet < Decimal() || *inches < Decimal()) return std::nullopt;
  return Measure{*feet * 12 + *inches, Unit::Inch};
}

std::optional<Measure> find_measure(std::string_view written) {
  if (const auto plain = parse_modest(written)) return Measure{*plain};
  std::string text = lowered(trimmed(written));
  for (const auto* mark : {"″", "”", "''"}) text = replaced(text, mark, "\"");
  for (const auto* mark : {"′", "’", "ft"}) text = replaced(text, mark, "'");
  for (const auto& [sign, fraction] : kFractions) text = replaced(text, sign, fraction);
  text = trimmed(replaced(replaced(text, "  ", " "), "- ", "-"));
  if (text.size() > 1 && text.back() == '.' && std::isalpha(static_cast<unsigned char>(text.end()[-2])) != 0)
    text.pop_back();
  if (const auto foot = text.find('\''); foot != std::string::npos) {
    return parse_feet(text.substr(0, foot), text.substr(foot + 1));
  }
  const auto end = text.find_last_of("0123456789.") + 1;
  const auto amount = parse_amount(text.substr(0, end));
  const std::string_view suffix = trimmed(std::string_view(text).substr(end));
  const auto unit = find_unit(suffix);
  if (!amount || (!suffix.empty() && !unit)) return std::nullopt;
  return Measure{*amount, unit};
}

}  // namespace

std::string_view name_of(Unit unit) { return row_of(unit).spellings.substr(0, row_of(unit).spellings.find(' ')); }

std::optional<Unit> find_unit(std::string_view word) {
  if (word.empty()) return std::nullopt;
  const std::string lower = lowered(word);
  for (int i = 0; i < size_of(kUnits); ++i) {
    if (std::ranges::count(split(kUnits[i].spellings, ' '), lower) != 0) return static_cast<Unit>(i);
  }
  return std::nullopt;
}

Unit parse_unit(std::string_view word) {
  const auto unit = find_unit(word);
  if (!unit) refuse("\"{}\" is no unit; use mm, cm, m, in, pt or none", word);
  return *unit;
}

Decimal convert(Decimal length, Unit from, Unit to) {
  if (from == to) return length;
  if (from == Unit::None || to == Unit::None) {
    refuse("lengths with a unit ({}) and without one cannot be mixed", name_of(from == Unit::None ? to : from));
  }
  if (length > Decimal::whole(100'000'000'000'000) || length < Decimal::whole(-100'000'000'000'000)) {
    refuse("{} is too large", with_unit(length, from));
  }
  return length.scaled(row_of(from).ticks, row_of(to).ticks);
}

double millimetres_per(Unit unit) {
  return unit == Unit::None ? 1 : convert(Decimal::whole(1), unit, Unit::Millimetre).to_double();
}

std::string with_unit(Decimal length, Unit unit) {
  return unit == Unit::None ? length.text() : fmt::format("{} {}", length.text(), name_of(unit));
}

Measure parse_measure(std::string_view text) {
  const auto measure = find_measure(text);
  if (!measure) refuse("\"{}\" is not a length", text);
  return *measure;
}

std::vector<Measure> parse_dimensions(std::string_view text) {
  std::string plain = replaced(replaced(lowered(trimmed(text)), "×", "x"), "*", "x");
  for (const Paper& paper : kPapers) {
    const std::string_view first = trimmed(split(plain, 'x').front());
    if (first == paper.name) plain.replace(0, first.size(), paper.size);
  }
  std::vector<Measure> measures;
  for (const std::string_view part : split(plain, 'x')) {
    const auto measure = find_measure(part);
    if (!measure) refuse("\"{}\" is not a size such as 500x700, 50x70cm or A3", text);
    measures.push_back(*measure);
  }
  for (int i = size_of(measures) - 2; i >= 0; --i) {
    if (!measures[i].unit) measures[i].unit = measures[i + 1].unit;
  }
  return measures;
}

}  // namespace snug
