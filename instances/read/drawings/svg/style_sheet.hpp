#pragma once

#include <map>
#include <pugixml.hpp>
#include <string>
#include <vector>

#include "instances/read/drawings/parts/sketch.hpp"

namespace snug {

/// Values by the names of their properties.
using Declarations = std::map<std::string, std::string, std::less<>>;

/// Whether it is one of the properties that a style sheet keeps.
bool is_style_property(std::string_view name);

/// As much of CSS as drawing programs write: selectors of tags, classes and ids, also below one another.
class StyleSheet {
 public:
  void add(std::string_view css);

  /// What the element's attributes, the rules and its `style` say of it, but for `inherit`. It charges its work.
  Declarations of(pugi::xml_node element, std::string_view style, Sketch& account) const;

 private:
  /// One word of a selector. Its tests are as in `path`, `.cut` and `#ring`.
  struct Step {
    std::vector<std::string> tests;
    bool is_parent = false;  // of the next, and not just any ancestor
  };
  struct Rule {
    std::vector<Step> steps;
    int specificity = 0;
    int block = 0;
  };

  void add_rule(std::string_view selector);
  static bool matches(const Rule& rule, pugi::xml_node element, Sketch& account);

  std::vector<Declarations> blocks_;
  std::multimap<std::string, Rule> rules_;  // by their last test
};

}  // namespace snug
