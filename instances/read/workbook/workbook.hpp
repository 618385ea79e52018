#pragma once

#include "instances/read/lists/table.hpp"

namespace snug {

struct Worksheet {
  std::string name;
  bool hidden = false;
  std::vector<Row> rows;         // those that hold anything
  std::vector<int> hidden_rows;  // the numbers of some of them
};

/// The cells of an xlsx file. A formula gives its saved result, or its own text, with its `=`, if it has none.
/// With `first_release`, number formats count as they did in version 0.1.
std::vector<Worksheet> read_workbook(std::string_view bytes, bool first_release);

}  // namespace snug
