#pragma once

#include <string_view>

namespace snug {

/// Parsing takes many times a text's size in memory, so these first refuse one that holds too much, in one quick pass.

void check_line_count(std::string_view text, std::size_t most);
void check_cell_count(std::string_view text, char separator);
void check_xml_size(std::string_view text);
void check_json_size(std::string_view text);

}  // namespace snug
