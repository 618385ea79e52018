#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace snug {

/// The command line, with lengths still as they were typed.
struct Arguments {
  using Text = std::optional<std::string>;

  std::string command;
  std::vector<std::string> inputs, outputs;

  std::vector<std::string> sheets, rolls, items;
  Text gap, margin, bleed, unit, sheet_count, overrun, max_strip_height, setup_cost;
  bool no_rotate = false, guillotine = false;

  std::string method = "auto", encoding = "auto";
  std::vector<std::string> settings;
  std::optional<double> effort, time;
  int threads = 0;
  std::uint64_t seed = 1;
  bool json = false, stats = false;
  Text trace;

  Text question, limit;
  std::string model;
  bool dimacs = false;
};

/// Nothing if it has printed the help or the version. Refuses bad usage.
std::optional<Arguments> parse_arguments(int count, const char* const* words);

}  // namespace snug
