#include "instances/read/drawings/svg/style_sheet.hpp"

#include "instances/job/words.hpp"
#include "instances/read/drawings/svg/svg_geometry.hpp"

namespace snug {
namespace {

constexpr auto kNotFound = std::string_view::npos;
constexpr std::string_view kImportant = "!important";
/// In the steps of Sketch::charge.
constexpr Count kMatchCost = 20;

/// Those that bear on what is cut or how it looks, each between blanks.
constexpr std::string_view kProperties =
    " fill fill-rule fill-opacity stroke stroke-opacity stroke-width stroke-dasharray stroke-dashoffset stroke-linecap "
    "stroke-linejoin stroke-miterlimit opacity display visibility overflow clip-path clip-rule mask mask-type filter "
    "transform color stop-color stop-opacity flood-color flood-opacity color-interpolation-filters marker marker-start "
    "marker-mid marker-end paint-order vector-effect mix-blend-mode font-family font-size font-style font-weight "
    "font-stretch font-variant text-anchor text-decoration letter-spacing word-spacing dominant-baseline "
    "baseline-shift "
    "direction writing-mode width height ";

std::vector<std::string> words_in(std::string text) {
  std::ranges::replace_if(
      text, [](char letter) { return letter == '\n' || letter == '\t'; }, ' ');
  std::vector<std::string> words;
  for (const std::string_view word : split(text, ' ')) {
    if (!word.empty()) words.emplace_back(word);
  }
  return words;
}

std::string without_comments(std::string_view css) {
  std::string plain;
  for (std::size_t open = css.find("/*"); open != kNotFound; open = css.find("/*")) {
    plain += css.substr(0, open);
    const std::size_t close = css.find("*/", open + 2);
    css = close == kNotFound ? "" : css.substr(close + 2);
  }
  return plain.append(css);
}

void declare(Declarations& all, std::string_view name, std::string_view value) {
  if (!is_style_property(name)) return;
  std::string& held = all[std::string(name)];
  if (!held.ends_with(kImportant) || value.ends_with(kImportant)) held = value;
}

/// As in `bold 12px/1.2 Arial`.
void declare_font(Declarations& all, std::string_view value) {
  for (const std::string_view word : split(value, ' ')) {
    if (is_one_of(word, "bold|600|700|800|900")) declare(all, "font-weight", word);
    if (is_one_of(word, "italic|oblique")) declare(all, "font-style", word);
    const std::size_t unit = word.find_first_not_of("0123456789.");
    if (unit == 0 || unit == kNotFound) continue;
    declare(all, "font-size", word.substr(0, word.find('/')));
    return declare(all, "font-family", trimmed(value.substr(word.end() - value.begin())));
  }
}

void declare_all(Declarations& all, std::string_view block) {
  for (const std::string_view declaration : split(block, ';')) {
    const std::size_t colon = declaration.find(':');
    if (colon == kNotFound) continue;
    const std::string name = lowered(trimmed(declaration.substr(0, colon)));
    const std::string_view value = trimmed(declaration.substr(colon + 1));
    name == "font" ? declare_font(all, value) : declare(all, name, value);
  }
}

/// The tests that an element passes.
std::vector<std::string> marks_of(pugi::xml_node element) {
  std::vector<std::string> marks{"*", std::string(tag_of(element)), std::string("#") + element.attribute("id").value()};
  for (const std::string& name : words_in(element.attribute("class").value())) marks.push_back("." + name);
  return marks;
}

}  // namespace

bool is_style_property(std::string_view name) {
  const std::size_t at = name.size() < 30 ? kProperties.find(" " + std::string(name) + " ") : kNotFound;
  return at != kNotFound;
}

void StyleSheet::add(std::string_view css) {
  const std::string text = without_comments(css);
  std::size_t start = 0;
  std::size_t open = 0;
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == ';' && depth == 0) start = at + 1;
    if (text[at] == '{' && depth == 0) open = at;
    if (text[at] == '{') ++depth;
    if (text[at] != '}' || depth == 0) continue;
    if (--depth > 0) continue;
    const std::string_view selectors = trimmed(std::string_view(text).substr(start, open - start));
    start = at + 1;
    if (selectors.starts_with('@')) continue;
    declare_all(blocks_.emplace_back(), std::string_view(text).substr(open + 1, at - open - 1));
    for (const std::string_view selector : split(selectors, ',')) add_rule(selector);
  }
}

/// What is not understood, such as `:hover`, stays in a test that nothing passes.
void StyleSheet::add_rule(std::string_view selector) {
  Rule rule{.block = size_of(blocks_) - 1};
  for (const std::string& word : words_in(replaced(std::string(selector), ">", " > "))) {
    if (word == ">" && !rule.steps.empty()) {
      rule.steps.back().is_parent = true;
      continue;
    }
    Step& step = rule.steps.emplace_back();
    for (std::size_t at = 0; at < word.size(); at += step.tests.back().size()) {
      step.tests.push_back(word.substr(at, word.find_first_of(".#", at + 1) - at));
      const int weight = word[at] == '#' ? 10'000 : word[at] == '.' ? 100 : word[at] == '*' ? 0 : 1;
      rule.specificity = std::min(rule.specificity + weight, 1'000'000);
    }
  }
  if (!rule.steps.empty() && !blocks_.back().empty()) rules_.emplace(rule.steps.back().tests.back(), rule);
}

bool StyleSheet::matches(const Rule& rule, pugi::xml_node element, Sketch& account) {
  for (auto step = rule.steps.rbegin(); step != rule.steps.rend(); element = element.parent()) {
    if (element.type() != pugi::node_element) return false;
    const std::vector<std::string> marks = marks_of(element);
    account.charge(kMatchCost + Count{size_of(marks)} * size_of(step->tests));
    if (std::ranges::all_of(step->tests,
                            [&](const std::string& test) { return std::ranges::count(marks, test) > 0; })) {
      ++step;
    } else if (step == rule.steps.rbegin() || step->is_parent) {
      return false;
    }
  }
  return true;
}

Declarations StyleSheet::of(pugi::xml_node element, std::string_view style, Sketch& account) const {
  Declarations all;
  for (const pugi::xml_attribute attribute : element.attributes())
    declare(all, attribute.name(), trimmed(attribute.value()));
  std::vector<std::pair<int, int>> applying;
  for (const std::string& mark : rules_.empty() ? std::vector<std::string>() : marks_of(element)) {
    for (auto [entry, end] = rules_.equal_range(mark); entry != end; ++entry) {
      if (matches(entry->second, element, account))
        applying.emplace_back(entry->second.specificity, entry->second.block);
    }
  }
  std::ranges::sort(applying);
  for (const auto& [specificity, block] : applying) {
    for (const auto& [name, value] : blocks_[block]) {
      account.charge(size_of(value));
      declare(all, name, value);
    }
  }
  declare_all(all, without_comments(style));
  for (auto& [name, value] : all) value = std::string(trimmed(replaced(value, kImportant, "")));
  std::erase_if(all, [](const auto& entry) { return entry.second.empty() || entry.second == "inherit"; });
  return all;
}

}  // namespace snug
