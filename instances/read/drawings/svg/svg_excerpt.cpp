#include "instances/read/drawings/svg/svg_excerpt.hpp"

#include <set>
#include <sstream>

#include "instances/job/words.hpp"
#include "instances/read/drawings/svg/svg_markup.hpp"

namespace snug {
namespace {

class Excerpt {
 public:
  Excerpt(const SvgDocument& document, const std::vector<SvgVisit>& visits, Sketch& account)
      : document_(document), visits_(visits), account_(account) {
    pugi::xml_node page = copy_.append_child("svg");
    page.append_attribute("overflow") = "visible";
    if (const Vec2 size = visits.front().viewport; size.x > 0 && size.y > 0) {
      page.append_attribute("width") = size.x;
      page.append_attribute("height") = size.y;
    }
    definitions_ = page.append_child("defs");
    groups_[-1] = page;
  }

  std::string of(const std::vector<int>& wanted) {
    for (const int visit : wanted) copy_whole(visits_[visit].element, group_for(visits_[visit].parent), false);
    while (!missing_.empty()) {
      const pugi::xml_node target = missing_.back();
      missing_.pop_back();
      copy_whole(target, definitions_, true);
    }
    std::ostringstream text;
    copy_.save(text, "", pugi::format_raw | pugi::format_no_declaration);
    return safe_svg(text.str(), "");
  }

 private:
  void set(pugi::xml_node element, const char* name, const std::string& value) {
    (element.attribute(name) ? element.attribute(name) : element.append_attribute(name)) = value.c_str();
    if (!value.starts_with("url(") && std::string_view(name) != "xlink:href") return;
    const pugi::xml_node target = document_.target_of(value);
    if (target && referred_.insert(target).second) missing_.push_back(target);
  }

  void copy_style(pugi::xml_node from, pugi::xml_node to) {
    for (const auto& [name, value] : document_.style_of(from, account_)) {
      if (is_one_of(name, "mix-blend-mode|mask-type")) {
        set(to, "style", fmt::format("{}:{}", name, value));
      } else if (name == "transform") {
        set(to, "transform", replaced(replaced(value, "px", ""), "deg", ""));
      } else {
        set(to, name.c_str(), value);
      }
    }
  }

  void copy_whole(pugi::xml_node from, pugi::xml_node into, bool keep_id) {
    if (from.type() != pugi::node_element) {
      into.append_copy(from);
      return;
    }
    // A link within a text only wraps its letters.
    pugi::xml_node copy = into.append_child(tag_of(from) == "a" ? "tspan" : std::string(tag_of(from)).c_str());
    for (const pugi::xml_attribute attribute : from.attributes()) {
      const std::string_view name = attribute.name();
      if (!is_style_property(name) && !name.ends_with("href") && name != "style" && (keep_id || name != "id"))
        set(copy, attribute.name(), attribute.value());
    }
    if (!link_of(from).empty()) set(copy, "xlink:href", std::string(link_of(from)));
    copy_style(from, copy);
    for (const pugi::xml_node child : from.children()) copy_whole(child, copy, false);
  }

  /// The copy of a container, with those around it.
  pugi::xml_node group_for(int index) {
    if (const auto made = groups_.find(index); made != groups_.end()) return made->second;
    const SvgVisit& visit = visits_[index];
    const pugi::xml_node element = visit.element;
    pugi::xml_node group = group_for(visit.parent).append_child("g");
    copy_style(element, group);
    for (const char* size : {"width", "height", "overflow"}) group.remove_attribute(size);
    if (tag_of(element) == "use") {
      const Vec2 shift = pair_of(element, "x", "y", visit.viewport);
      set(group, "transform",
          fmt::format("{} translate({} {})", group.attribute("transform").value(), shift.x, shift.y));
    } else if (visit.parent >= 0 && is_one_of(tag_of(element), "svg|symbol")) {
      group = group.append_child("svg");
      const pugi::xml_node use = visits_[visit.parent].element;
      for (const char* name : {"x", "y", "width", "height", "viewBox", "preserveAspectRatio"}) {
        const bool by_use = tag_of(use) == "use" && is_one_of(name, "width|height") && use.attribute(name);
        if (const auto attribute = (by_use ? use : element).attribute(name)) set(group, name, attribute.value());
      }
      const Declarations style = document_.style_of(element, account_);
      if (style.contains("overflow")) set(group, "overflow", style.at("overflow"));
    }
    return groups_[index] = group;
  }

  const SvgDocument& document_;
  const std::vector<SvgVisit>& visits_;
  Sketch& account_;
  pugi::xml_document copy_;
  pugi::xml_node definitions_;
  std::map<int, pugi::xml_node> groups_;
  std::set<pugi::xml_node> referred_;
  std::vector<pugi::xml_node> missing_;
};

}  // namespace

std::string svg_excerpt(const SvgDocument& document, const std::vector<SvgVisit>& visits, std::vector<int> wanted,
                        Sketch& account) {
  std::ranges::sort(wanted);
  wanted.erase(std::unique(wanted.begin(), wanted.end()), wanted.end());
  return Excerpt(document, visits, account).of(wanted);
}

}  // namespace snug
