#include "engine/output/escapes.hpp"

#include <fmt/format.h>

#include "engine/output/summary.hpp"
#include "instances/job/words.hpp"

namespace snug {

std::string xml_escaped(std::string_view text) {
  std::string safe = printable(text);
  for (const auto& [letter, entity] : {std::pair{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}})
    safe = replaced(std::move(safe), letter, entity);
  return safe;
}

std::string csv_cell(std::string text) {
  const auto first = text.find_first_not_of(' ');
  if (first != std::string::npos && std::string_view("=+-@\t\r\n").find(text[first]) != std::string_view::npos)
    text = fmt::format("'{}", text);
  return text.find_first_of(",;\"\t\r\n") == std::string::npos ? text : '"' + replaced(text, "\"", "\"\"") + '"';
}

}  // namespace snug
