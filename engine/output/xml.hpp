#pragma once

#include <string>
#include <string_view>

#include "engine/output/summary.hpp"
#include "instances/job/words.hpp"

namespace snug {

/// For the content of an XML or HTML element.
inline std::string xml_text(std::string_view text) {
  return replaced(replaced(replaced(printable(text), "&", "&amp;"), "<", "&lt;"), ">", "&gt;");
}

/// For a value in double quotes.
inline std::string xml_attribute(std::string_view text) { return replaced(xml_text(text), "\"", "&quot;"); }

}  // namespace snug
