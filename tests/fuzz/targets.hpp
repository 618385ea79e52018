#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace snug {

/// Parsers that share a kind of input.
struct FuzzTarget {
  std::string name;
  /// Whether any of them took the bytes. Every exception is a fault.
  bool (*accepts)(std::string_view bytes);

  /// The files in `tests/fuzz/inputs/NAME`, which are seeds and earlier finds, and the seeds that are made here.
  [[nodiscard]] std::vector<std::string> inputs() const;
};

const std::vector<FuzzTarget>& fuzz_targets();

}  // namespace snug
