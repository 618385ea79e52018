#include "instances/read/drawings/svg/svg_markup.hpp"

#include <sstream>

#include "instances/job/words.hpp"
#include "instances/read/drawings/colours.hpp"
#include "instances/read/drawings/svg/svg_document.hpp"

namespace snug {
namespace {

constexpr std::string_view kDrawingTags =
    "svg|g|defs|symbol|use|path|rect|circle|ellipse|line|polyline|polygon|text|tspan|textpath|image|clippath|mask|"
    "marker|"
    "pattern|lineargradient|radialgradient|stop|filter";

bool is_plain_name(std::string_view name) {
  return std::ranges::all_of(name, [](unsigned char letter) { return std::isalnum(letter) != 0 || letter == '-'; });
}

/// XML knows no control characters.
std::string without_controls(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char letter) { return letter < ' '; }, ' ');
  return text;
}

/// Nothing if the attribute could do more than draw.
std::optional<std::string> safe_value(std::string_view name, const std::string& value, std::string_view prefix) {
  if (name == "id") return std::string(prefix) + value;
  if (name == "href" || name == "xlink:href") {
    if (value.starts_with('#')) return fmt::format("#{}{}", prefix, value.substr(1));
    return is_embedded_image(value) ? std::optional(value) : std::nullopt;
  }
  if (name == "style") {
    const std::vector<std::string_view> halves = split(value, ':');
    const bool simple =
        halves.size() == 2 && is_one_of(halves[0], "mix-blend-mode|mask-type") && is_plain_name(halves[1]);
    return simple ? std::optional(value) : std::nullopt;
  }
  const std::string lower = lowered(value);
  if ((!is_plain_name(name) && name != "xml:space") || lowered(name).starts_with("on") || name.starts_with("data-") ||
      is_one_of(name, "xmlns|class|cursor") || value.find('\\') != std::string::npos)
    return std::nullopt;
  if (lower.find('(') == std::string::npos || lowered(name).ends_with("transform") || find_colour(value)) return value;
  const std::string bare = replaced(replaced(replaced(value, "'", ""), "\"", ""), " ", "");
  if (!bare.starts_with("url(#")) return std::nullopt;
  const std::string id = bare.substr(5, bare.find(')') - 5);
  return id.find('(') == std::string::npos ? std::optional(fmt::format("url(#{}{})", prefix, id)) : std::nullopt;
}

void copy_safely(pugi::xml_node from, pugi::xml_node into, std::string_view prefix, int depth) {
  if (from.type() == pugi::node_pcdata || from.type() == pugi::node_cdata)
    into.append_child(pugi::node_pcdata).set_value(without_controls(from.value()).c_str());
  const std::string tag(tag_of(from));
  const bool draws = is_one_of(tag, kDrawingTags) || (tag.starts_with("fe") && is_plain_name(tag));
  if (from.type() != pugi::node_element || !draws || depth > 2 * kDeepestElement) return;
  pugi::xml_node copy = into.append_child(tag.c_str());
  for (const pugi::xml_attribute attribute : from.attributes()) {
    const auto value = safe_value(attribute.name(), without_controls(attribute.value()), prefix);
    if (value && !copy.attribute(attribute.name())) copy.append_attribute(attribute.name()) = value->c_str();
  }
  for (const pugi::xml_node child : from.children()) copy_safely(child, copy, prefix, depth + 1);
}

}  // namespace

bool is_embedded_image(std::string_view link) {
  return is_one_of(link.substr(0, link.find(';')),
                   "data:image/png|data:image/jpeg|data:image/jpg|data:image/gif|data:image/webp");
}

std::string safe_svg(std::string_view markup, std::string_view prefix) {
  pugi::xml_document given;
  if (!given.load_buffer(markup.data(), markup.size(), pugi::parse_default | pugi::parse_ws_pcdata,
                         pugi::encoding_utf8))
    refuse("its SVG is not well-formed XML");
  pugi::xml_document safe;
  copy_safely(given.document_element(), safe, prefix, 0);
  std::ostringstream text;
  safe.save(text, "", pugi::format_raw | pugi::format_no_declaration);
  return text.str();
}

}  // namespace snug
