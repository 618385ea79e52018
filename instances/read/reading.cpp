#include "instances/read/reading.hpp"

#include "instances/job/words.hpp"

namespace snug {

std::string numbered(std::string_view noun, const std::vector<int>& numbers) {
  std::vector<std::string> runs;
  for (std::size_t first = 0, last = 0; first < numbers.size(); first = ++last) {
    while (last + 1 < numbers.size() && numbers[last + 1] == numbers[last] + 1) ++last;
    runs.push_back(first == last ? std::to_string(numbers[first])
                                 : fmt::format("{} to {}", numbers[first], numbers[last]));
  }
  return fmt::format("{}{} {}", noun, numbers.size() == 1 ? "" : "s", joined(runs, ", "));
}

}  // namespace snug
