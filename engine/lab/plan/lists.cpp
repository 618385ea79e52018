#include "engine/lab/plan/lists.hpp"

#include <algorithm>

#include "instances/error.hpp"
#include "instances/job/words.hpp"

namespace snug::lab {
namespace {

constexpr std::size_t kLongestList = 100'000;

long long end_of_range(std::string_view text) {
  if (text.empty() || text.size() > 15 || text.find_first_not_of("0123456789") != std::string_view::npos)
    refuse("a range is two whole numbers, as in 1..5");
  return std::stoll(std::string(text));
}

void add_range(std::string_view text, Words& values) {
  const long long first = end_of_range(text.substr(0, text.find("..")));
  const long long last = end_of_range(text.substr(text.find("..") + 2));
  if (last < first) refuse("the range is empty");
  if (values.size() + last - first >= kLongestList) refuse("a list has at most {} values", kLongestList);
  for (long long number = first; number <= last; ++number) values.push_back(std::to_string(number));
}

}  // namespace

Words listed_values(const Words& texts) {
  Words values;
  for (const std::string& text : texts) {
    for (const std::string_view part : split(text, ',')) {
      if (trimmed(part).empty()) refuse("\"{}\" has an empty value", text);
      if (part.find("..") == std::string_view::npos) {
        values.emplace_back(trimmed(part));
      } else {
        at_place(part, [&] { add_range(trimmed(part), values); });
      }
    }
  }
  return values;
}

std::vector<Words> combinations(const std::vector<Words>& lists) {
  std::vector<Words> all(1);
  for (const Words& list : lists) {
    if (all.size() * list.size() > kLongestList) refuse("the lists make more than {} combinations", kLongestList);
    std::vector<Words> longer;
    for (const Words& start : all) {
      for (const std::string& value : list) longer.emplace_back(start).push_back(value);
    }
    all = std::move(longer);
  }
  return all;
}

}  // namespace snug::lab
