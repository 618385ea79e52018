#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace snug {

struct Row {
  int line = 0;
  std::vector<std::string> cells;  // trimmed, and without the empty ones at the end

  [[nodiscard]] std::string_view cell(int column) const {
    return column >= 0 && column < static_cast<int>(cells.size()) ? std::string_view(cells[column]) : "";
  }
};

/// The rows of CSV text that hold anything. A quotation mark inside a cell is text, as in `11 1/4"`.
std::vector<Row> split_rows(std::string_view text, char separator, std::size_t most_rows = -1);

}  // namespace snug
