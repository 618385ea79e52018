#include "instances/read/drawings/svg/svg_names.hpp"

#include "instances/job/words.hpp"

namespace snug {
namespace {

std::string_view stem_of(std::string_view name) { return name.substr(0, name.find_last_not_of("0123456789-_ ") + 1); }

bool is_inkscape_layer(pugi::xml_node element) {
  return std::string_view(element.attribute("inkscape:groupmode").value()) == "layer";
}

bool is_any_layer(std::string_view name) {
  return stem_of(name).empty() || is_one_of(stem_of(name), "layer|ebene|calque|capa|livello|laag");
}

}  // namespace

std::string_view chosen_name(pugi::xml_node element) {
  if (is_inkscape_layer(element)) return {};
  for (const char* written :
       {element.attribute("data-item").value(), element.attribute("inkscape:label").value(),
        element.attribute("data-name").value(), element.child_value("title"), element.attribute("id").value()}) {
    const std::string_view name = trimmed(written);
    const std::string stem = lowered(stem_of(name));
    const bool numbered = stem.size() < name.size() && !element.attribute("data-item");
    if (!name.empty() && !(numbered && (stem == tag_of(element) || is_one_of(stem, "path|rect|layer|surface"))))
      return name;
  }
  return {};
}

std::optional<SvgLayer> layer_of(pugi::xml_node element, bool top_group) {
  if (is_inkscape_layer(element)) {
    const std::string_view label =
        trimmed(element.attribute("inkscape:label").as_string(element.attribute("id").value()));
    return is_any_layer(label) ? std::nullopt : std::optional(SvgLayer{std::string(label.substr(0, 200))});
  }
  if (element.attribute("data-item")) return std::nullopt;
  const std::string_view name = chosen_name(element).substr(0, 200);
  // A part may be called `label` or `pocket` too, so such a name never keeps a line from being an outline.
  for (const std::string_view word : {name, trimmed(element.attribute("class").value()).substr(0, 200)}) {
    const PenUse use = use_by_name(word, false);
    if (is_cutter_ink(word) || (use == PenUse::Cut && word == name)) return SvgLayer{std::string(stem_of(word))};
    if (use == PenUse::Mark && !is_one_of(stem_of(word), "text|fill"))
      return SvgLayer{std::string(stem_of(word)), PenUse::Shallow};
  }
  if (!top_group || is_any_layer(name)) return std::nullopt;
  return SvgLayer{std::string(name), use_by_name(name) == PenUse::Mark ? PenUse::Shallow : PenUse::Unknown};
}

}  // namespace snug
