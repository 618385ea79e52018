#pragma once

#include "instances/read/reading.hpp"

namespace snug {

/// A job with the question that it is meant for. No reader looks at what a file says of the answer.
struct Case {
  std::string name;
  Command command = Command::Pack;
  Job job;
};

/// Every case of a set in JSON Lines. Any other input is one case, named after the file.
std::vector<Case> read_cases(const std::string& path, const ReadOptions& options);

/// Whether the text has a JSON object on each of several lines.
bool is_json_lines(std::string_view text);
/// The case of such a text that `options.pick` names.
Reading read_picked_case(std::string_view text, const ReadOptions& options);

}  // namespace snug
