#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace snug {

enum class Exit { Success, Impossible, BadInput, NoAnswer, Failure };

/// The command line, with values still as they were typed. Flags go by their long names, such as `--gap`.
struct Arguments {
  std::string command;
  std::vector<std::string> inputs;
  std::map<std::string, std::vector<std::string>, std::less<>> values;

  [[nodiscard]] bool has(std::string_view flag) const { return !all(flag).empty(); }
  [[nodiscard]] const std::vector<std::string>& all(std::string_view flag) const;
  [[nodiscard]] std::optional<std::string> text(std::string_view flag) const;
  /// These two refuse a value that is no number or is out of range.
  [[nodiscard]] std::optional<double> positive(std::string_view flag) const;
  [[nodiscard]] std::optional<std::uint64_t> whole(std::string_view flag, std::uint64_t least,
                                                   std::uint64_t most) const;
};

constexpr bool kRepeated = true;

struct Flag {
  std::string name;
  std::string type;  // what the help calls its value; empty for a switch
  std::string help;
  bool repeated = false;
  std::string group = "Options";
  std::string letter;  // the short name, such as `-o`
};

using Flags = std::vector<Flag>;

Flags grouped(const std::string& group, Flags flags);
Flags operator+(Flags first, const Flags& second);

/// The arguments that follow no flag. Without a type there are none.
struct Inputs {
  std::string type, help;
  int least = 0;
  std::optional<int> most;
};

/// A row of the command table.
struct Subcommand {
  std::string name, help, example;
  Inputs inputs;
  Flags flags;
  std::function<Exit(const Arguments&)> run;
};

}  // namespace snug
