#include "instances/read/workbook/number_format.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "instances/job/units.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

/// The signs of one section of a format's code, sorted by what they do.
struct FormatSigns {
  std::string quoted;   // the text in quotation marks or behind backslashes
  std::string label;    // that, and whatever else may spell a unit
  std::string letters;  // those that stand bare, in lower case
  std::string condition;
  bool digits = false, percent = false, elapsed = false;
  int shift = 0;  // by how many places the decimal point is shown further left
};

class FormatScanner {
 public:
  explicit FormatScanner(std::string_view code) : rest_(code) {}

  [[nodiscard]] bool done() const { return rest_.empty(); }

  FormatSigns section() {
    signs_ = {};
    commas_ = 0;
    false_point_ = true_point_ = false;
    while (!done() && !skipped(";")) step();
    signs_.shift += 3 * commas_;
    return signs_;
  }

 private:
  std::string_view take(std::size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string_view take_until(char end) {
    const std::string_view taken = take(rest_.find(end));
    take(1);
    return taken;
  }

  bool skipped(std::string_view word) {
    return lowered(rest_.substr(0, word.size())) == word && !take(word.size()).empty();
  }

  void step() {
    if (skipped("general") || skipped("0") || skipped("#") || skipped("?")) return add_digit();
    if (skipped("e+") || skipped("e-")) return;
    if (skipped("\"")) return add_text(take_until('"'));
    if (skipped("\\")) return add_text(take(1));
    if (skipped("[")) return add_bracket(take_until(']'));
    const char sign = take(1).front();
    if (sign == '_' || sign == '*') {
      take(1);  // It only pads, as wide as the next sign or with it.
    } else if (sign == ',') {
      commas_ += signs_.digits ? 1 : 0;
    } else if (sign == '.') {
      // Commas before the point divide as those at the end do.
      signs_.shift += 3 * std::exchange(commas_, 0);
      true_point_ = true;
    } else if (sign == '%') {
      signs_.percent = true;
    } else {
      signs_.label += sign;
      signs_.letters += lowered({&sign, 1});
    }
  }

  /// A comma between digits only parts thousands.
  void add_digit() {
    signs_.digits = true;
    commas_ = 0;
    if (false_point_ && !true_point_) ++signs_.shift;
  }

  /// `0\.0"cm"` shows 1234 as 123.4cm.
  void add_text(std::string_view text) {
    signs_.quoted += text;
    if (signs_.digits && (text == "." || text == ",")) {
      false_point_ = true;
    } else {
      signs_.label += text;
    }
  }

  /// Brackets hold a condition, a currency with its locale, elapsed time, or a colour.
  void add_bracket(std::string_view text) {
    if (text.find_first_of("<>=") == 0) {
      signs_.condition = text;
    } else if (text.starts_with('$')) {
      signs_.label += text.substr(1, text.find('-') - 1);
    } else if (signs_.digits && find_unit(text)) {
      signs_.label += text;
    } else if (is_one_of(text, "h|hh|m|mm|s|ss")) {
      signs_.elapsed = true;
    }
  }

  std::string_view rest_;
  FormatSigns signs_;
  int commas_ = 0;
  bool false_point_ = false, true_point_ = false;
};

struct ShownUnit {
  std::string_view spellings, unit;
  double scale;
};

/// In their own case, as `Ft` is a currency.
constexpr std::array<ShownUnit, 7> kOtherUnits{{{"㎜ 毫米 ミリ мм", "mm", 1},
                                                {"㎝ 厘米 公分 センチ см", "cm", 1},
                                                {"米 ｍ м", "m", 1},
                                                {"″ ”", "in", 1},
                                                {"dm", "cm", 10},
                                                {"ft feet ' ′", "in", 12},
                                                {"yd", "in", 36}}};

/// Without a unit, the stored number is the size, however it is shortened for show.
Look look_with_unit(const FormatSigns& signs) {
  std::string label = replaced(replaced(signs.label, "（", ""), "）", "");
  std::erase_if(label, [](char sign) { return std::string_view("()[]{}. ").find(sign) != std::string_view::npos; });
  const double scale = std::pow(10.0, -std::min(signs.shift, 30));
  if (find_unit(label)) return {.unit = label, .scale = scale};
  for (const ShownUnit& other : kOtherUnits) {
    if (std::ranges::count(split(other.spellings, ' '), label) != 0) {
      return {.unit = std::string(other.unit), .scale = scale * other.scale};
    }
  }
  return {};
}

Look look_of_signs(const FormatSigns& signs, bool first_release) {
  const auto has_any = [&](std::string_view some) { return signs.letters.find_first_of(some) != std::string::npos; };
  if (first_release) {
    const std::string_view unit = trimmed(signs.quoted);
    return {has_any("dmyh"), signs.percent, std::string(find_unit(unit) ? unit : "")};
  }
  // Without digits, `g` and `e` are an era and its year, and `a` is a weekday.
  Look look = signs.digits ? look_with_unit(signs) : Look();
  look.date = look.unit.empty() && (signs.elapsed || has_any(signs.digits ? "dmyh" : "dmyhsgea"));
  look.percent = signs.percent;
  return look;
}

/// 27 to 36 and 50 to 58 are the dates of Chinese, Japanese and Korean workbooks, and 71 to 81 those of Thai ones.
Look built_in_look(int id, bool first_release) {
  const auto within = [&](int first, int last) { return id >= first && id <= last; };
  if (first_release) return {within(14, 22) || within(45, 47), within(9, 10)};
  return {within(14, 22) || within(27, 36) || within(45, 47) || within(50, 58) || within(71, 81),
          within(9, 10) || within(67, 68)};
}

}  // namespace

NumberFormat::NumberFormat(int id, std::string_view code, bool first_release) {
  if (code.empty()) sections_.push_back({built_in_look(id, first_release)});
  // The sections after one without a condition are for negative numbers, zero and text, which are no sizes.
  constexpr std::size_t kMostSections = 3;
  for (FormatScanner scanner(code); !scanner.done() && sections_.size() < kMostSections;) {
    const FormatSigns signs = scanner.section();
    Section& section = sections_.emplace_back(Section{look_of_signs(signs, first_release)});
    if (first_release || signs.condition.empty()) break;
    section.comparison = signs.condition.substr(0, signs.condition.find_first_not_of("<>="));
    const std::string limit = signs.condition.substr(section.comparison.size());
    section.limit = Decimal::parse(trimmed(limit)).value_or(Decimal()).to_double();
  }
}

Look NumberFormat::look_of(double number) const {
  for (const Section& section : sections_) {
    const char relation = number < section.limit ? '<' : number > section.limit ? '>' : '=';
    if (section.comparison.empty() || section.comparison.find(relation) != std::string::npos) return section.look;
  }
  return {};
}

}  // namespace snug
