#pragma once

#include <string>
#include <string_view>

namespace snug {

/// The text as it can stand in an element or an attribute of SVG or HTML.
std::string xml_escaped(std::string_view text);

/// The text as one cell of a CSV file. A leading apostrophe keeps a spreadsheet from running it as a formula.
std::string csv_cell(std::string text);

}  // namespace snug
