#include "instances/read/drawings/svg/svg_document.hpp"

#include <cstring>

#include "instances/job/words.hpp"
#include "instances/read/text_limits.hpp"

namespace snug {
namespace {

/// In the steps of Sketch::charge.
constexpr Count kElementCost = 200;

}  // namespace

SvgDocument::SvgDocument(std::string_view text) : text_(text) {
  for (auto at = text.find('\n'); at != std::string_view::npos; at = text.find('\n', at + 1)) line_ends_.push_back(at);
  check_xml_size(text);
  // A blank between two spans of a text is part of it.
  const auto parsed =
      document_.load_buffer(text.data(), text.size(), pugi::parse_default | pugi::parse_ws_pcdata, pugi::encoding_utf8);
  if (!parsed) refuse("{}: this is not well-formed XML ({})", line_at(parsed.offset), lowered(parsed.description()));
  if (tag_of(root()) != "svg") refuse("this is not an SVG file");
  index(root(), 0);
  read_entities();
}

std::string SvgDocument::line_at(std::size_t offset) const {
  return fmt::format("line {}", std::ranges::lower_bound(line_ends_, offset) - line_ends_.begin() + 1);
}

void SvgDocument::index(pugi::xml_node element, int depth) {
  if (depth > kDeepestElement) refuse("{}: elements are nested more than {} deep", line_of(element), kDeepestElement);
  if (const auto id = element.attribute("id")) by_id_.emplace(id.value(), element);
  for (const pugi::xml_node child : element.children()) {
    if (tag_of(element) == "style") style_sheet_.add(child.value());
    if (child.type() == pugi::node_element) index(child, depth + 1);
  }
}

/// Illustrator can write a style as `style="&st0;"`. Entities within entities are not expanded.
void SvgDocument::read_entities() {
  const std::string_view prologue = text_.substr(0, root().offset_debug());
  for (const std::string_view declaration : split(prologue, '<')) {
    const std::vector<std::string_view> pieces = split(declaration, '"');
    if (declaration.starts_with("!ENTITY") && pieces.size() > 2)
      entities_.emplace(fmt::format("&{};", trimmed(pieces[0].substr(std::strlen("!ENTITY")))), pieces[1]);
  }
}

Declarations SvgDocument::style_of(pugi::xml_node element, Sketch& account) const {
  Count work = kElementCost;
  for (const pugi::xml_attribute attribute : element.attributes()) work += 1 + std::strlen(attribute.value());
  const auto entity = entities_.find(element.attribute("style").value());
  const std::string_view style = entity != entities_.end() ? entity->second : element.attribute("style").value();
  account.charge(work + size_of(style));
  return style_sheet_.of(element, style, account);
}

pugi::xml_node SvgDocument::target_of(std::string_view link) const {
  if (link.starts_with("url(")) {
    link = link.substr(0, link.find(')'));
    link.remove_prefix(std::min(link.find_first_not_of(" '\"", 4), link.size()));
    link = link.substr(0, link.find_last_not_of(" '\"") + 1);
  }
  const auto target = link.starts_with('#') ? by_id_.find(link.substr(1)) : by_id_.end();
  return target != by_id_.end() ? target->second : pugi::xml_node();
}

std::string_view link_of(pugi::xml_node element) {
  std::string_view link;
  for (const pugi::xml_attribute attribute : element.attributes()) {
    const std::string_view name = attribute.name();
    if (name == "href" || (link.empty() && name.ends_with(":href"))) link = trimmed(attribute.value());
  }
  return link;
}

}  // namespace snug
