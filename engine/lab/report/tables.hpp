#pragma once

#include "engine/lab/report/study.hpp"

namespace snug::lab {

struct Cell {
  std::string text;    // empty: there is no such figure
  std::string spread;  // a standard deviation
  bool best = false;
};

struct Column {
  std::string heading;
  std::string key;  // its name in a CSV file
  std::vector<Cell> cells;
  bool words = false;
};

struct Table {
  std::string title, note;
  std::vector<Column> columns;

  [[nodiscard]] int height() const { return size_of(columns.front().cells); }
};

/// The tables with a line for each variant, after a first column of their labels.
std::vector<Table> variant_tables(const Study& study);
/// Every variant against every other, if there are from three to `most`.
std::vector<Table> duel_tables(const Study& study, int most = 12);

}  // namespace snug::lab
