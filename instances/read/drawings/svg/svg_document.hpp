#pragma once

#include <unordered_map>

#include "instances/read/drawings/svg/style_sheet.hpp"
#include "instances/read/drawings/svg/svg_geometry.hpp"

namespace snug {

constexpr int kDeepestElement = 128;

/// The elements of an SVG file, with their styles and links. No other file is ever opened.
class SvgDocument {
 public:
  /// The text must outlive it.
  explicit SvgDocument(std::string_view text);

  [[nodiscard]] pugi::xml_node root() const { return document_.document_element(); }
  [[nodiscard]] std::string_view text() const { return text_; }
  /// As in `line 12`.
  [[nodiscard]] std::string line_of(pugi::xml_node element) const { return line_at(element.offset_debug()); }
  /// It charges its work.
  Declarations style_of(pugi::xml_node element, Sketch& account) const;
  /// What `#id` or `url(#id)` names, if it is in this file.
  [[nodiscard]] pugi::xml_node target_of(std::string_view link) const;

  /// Runs `step`, and names the element in any complaint.
  template <class Step>
  auto at(pugi::xml_node element, const Step& step) const {
    try {
      return step();
    } catch (const InputError& error) {
      refuse("{}: <{:.20}>: {}", line_of(element), tag_of(element), error.what());
    }
  }

 private:
  [[nodiscard]] std::string line_at(std::size_t offset) const;
  void index(pugi::xml_node element, int depth);
  void read_entities();

  std::string_view text_;
  std::vector<std::size_t> line_ends_;
  pugi::xml_document document_;
  std::unordered_map<std::string_view, pugi::xml_node> by_id_;
  std::map<std::string, std::string_view, std::less<>> entities_;
  StyleSheet style_sheet_;
};

/// Its `href`, in whatever namespace.
std::string_view link_of(pugi::xml_node element);

}  // namespace snug
