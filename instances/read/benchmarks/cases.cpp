#include "instances/read/benchmarks/cases.hpp"

#include <algorithm>
#include <filesystem>

#include "instances/job/words.hpp"
#include "instances/read/benchmarks/formats.hpp"
#include "instances/read/content.hpp"
#include "instances/read/input.hpp"
#include "instances/read/job_file.hpp"
#include "instances/read/text_file.hpp"

namespace snug {
namespace {

/// Calls `visit` with each line's name and object. A case without a name goes by its line's number.
template <class Visit>
void for_each_case(std::string_view text, const Visit& visit) {
  int number = 0;
  for (const std::string_view line : split(text, '\n')) {
    ++number;
    if (trimmed(line).empty()) continue;
    at_place(fmt::format("line {}", number), [&] {
      const Json json = Json::parse_line(line);
      visit(json.find("name") != nullptr ? json.at("name").text() : std::to_string(number), json);
    });
  }
}

}  // namespace

Reading read_case(const Json& json, const ReadOptions& options) {
  const Json& source = json.find("job") != nullptr ? json.at("job") : json;
  Reading reading{read_job(source)};
  reading.from_result = json.find("job") != nullptr && json.find("status") != nullptr;
  if (source.find("unit") == nullptr) reading.job.unit = options.unit;
  if (const Json* command = json.find("command")) {
    reading.command = at_place("command", [&] { return parse_command(command->string()); });
  }
  return reading;
}

bool is_json_lines(std::string_view text) {
  text = trimmed(text);
  const auto end = text.find('\n');
  return text.starts_with('{') && end != std::string_view::npos && trimmed(text.substr(0, end)).ends_with('}') &&
         trimmed(text.substr(end)).starts_with('{');
}

Reading read_picked_case(std::string_view text, const ReadOptions& options) {
  std::vector<std::string> names;
  std::optional<Reading> picked;
  for_each_case(text, [&](const std::string& name, const Json& json) {
    names.push_back(name);
    if (options.pick.empty() || lowered(name) != lowered(options.pick)) return;
    if (picked) refuse("a second case is called \"{}\"", name);
    picked = read_case(json, options);
  });
  if (picked) return std::move(*picked);
  const std::size_t count = names.size();
  if (count > 6) names.insert(names.erase(names.begin() + 4, names.end() - 1), "...");
  refuse("{}it holds {} cases; choose one with --pick NAME: {}",
         options.pick.empty() ? "" : "there is no case \"" + options.pick + "\"; ", count, joined(names, ", "));
}

std::vector<Case> read_cases(const std::string& path, const ReadOptions& options) {
  const std::filesystem::path file(path);
  const std::string extension = lowered(file.extension().string());
  std::vector<Case> cases;
  if ((extension != ".jsonl" && extension != ".ndjson") || !options.pick.empty()) {
    Reading reading = read_inputs({path}, options);
    cases.push_back({options.pick.empty() ? file.stem().string() : options.pick,
                     reading.command.value_or(Command::Pack), std::move(reading.job)});
    return cases;
  }
  at_place(path, [&] {
    for_each_case(decoded_text(read_bytes(path)), [&](const std::string& name, const Json& json) {
      Reading reading = read_case_of(json, path, options);
      if (options.unit_given) reading.job = converted(std::move(reading.job), options.unit);
      if (reading.job.items.empty()) refuse("there are no items");
      cases.push_back({name, reading.command.value_or(Command::Pack), std::move(reading.job)});
    });
    if (cases.empty()) refuse("the file is empty");
  });
  return cases;
}

}  // namespace snug
