#pragma once

#include "instances/generators/generators.hpp"

namespace snug {

/// A named set of jobs of one kind. Case N has the seed N, so no case was chosen for its result.
struct Suite {
  std::string name, kind, help;
  int cases = 0;
  /// The parameters at each place from 0 to `cases` - 1.
  std::function<Settings::Values(int place)> values;

  /// Seeds beyond the set go through its parameters again.
  [[nodiscard]] Settings::Values values_for(std::uint64_t seed) const {
    return values(static_cast<int>((seed - 1) % cases));
  }
};

const std::vector<Suite>& suites();
const Suite& find_suite(std::string_view name);

}  // namespace snug
