#include "instances/read/text_limits.hpp"

#include <algorithm>

#include "instances/error.hpp"
#include "instances/job/limits.hpp"

namespace snug {
namespace {

constexpr std::size_t kMostValues = 40'000'000;

/// Where the string that opens at `at` closes.
std::size_t string_end(std::string_view text, std::size_t at) {
  for (++at; at < text.size() && text[at] != '"'; ++at) {
    if (text[at] == '\\') ++at;
  }
  return at;
}

}  // namespace

void check_line_count(std::string_view text, std::size_t most) {
  if (text.size() > most && static_cast<std::size_t>(std::count(text.begin(), text.end() - 1, '\n')) >= most)
    refuse("the file has more than the limit of {} lines", most);
}

void check_cell_count(std::string_view text, char separator) {
  if (text.size() > kMostValues && static_cast<std::size_t>(std::ranges::count(text, separator)) > kMostValues)
    refuse("the file has more than the limit of {} cells", kMostValues);
}

void check_xml_size(std::string_view text) {
  const auto opens_one = [](char letter) { return letter == '<' || letter == '='; };
  if (text.size() > kMostValues && static_cast<std::size_t>(std::ranges::count_if(text, opens_one)) > kMostValues)
    refuse("the file has more than the limit of {} tags and attributes", kMostValues);
}

void check_json_size(std::string_view text) {
  if (text.size() <= kMostItems) return;
  std::size_t values = 0;
  int depth = 0;
  int items_depth = -1;
  int items = 0;
  std::string_view key;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (letter == '"') {
      const std::size_t end = string_end(text, at);
      key = text.substr(at + 1, end - at - 1);
      at = end;
    } else if (letter == ']' || letter == '}') {
      if (depth-- == items_depth) items_depth = -1;
    } else if (letter == '[' || letter == '{' || letter == ',') {
      if (++values > kMostValues) refuse("the JSON has more than the limit of {} values", kMostValues);
      if (letter != ',') ++depth;
      if (letter == '[' && items_depth < 0 && (key == "items" || key == "Items")) {
        items_depth = depth;
        items = 0;
      }
      if (depth == items_depth && ++items > kMostItems) refuse("there are more than the limit of {} items", kMostItems);
    }
  }
}

}  // namespace snug
