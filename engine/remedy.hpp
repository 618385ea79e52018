#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "instances/job/decimal.hpp"

namespace snug {

/// One edit to a job file: a field of the job itself, or of one of its items, media or rules, gets a new value.
struct JobEdit {
  /// The first of these removes the field.
  using Value = std::variant<std::monostate, bool, Decimal, std::string>;

  std::string field;  // empty: the item or the rule is removed
  Value value;
  std::string item, medium;  // by their ids
  std::optional<int> rule;   // by its index before any edit
};

/// A change that was shown to make a job fit, as a sentence and as the edits that make it.
struct Remedy {
  std::string text;
  std::vector<JobEdit> edits;
};

}  // namespace snug
