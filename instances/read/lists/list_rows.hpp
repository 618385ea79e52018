#pragma once

#include <span>

#include "instances/read/files/named_files.hpp"
#include "instances/read/lists/columns.hpp"

namespace snug {

/// The rows below a header, and what their columns mean.
struct List {
  Columns columns;
  Row header;  // without cells if there is none
  std::span<const Row> rows;
  char separator = 0;  // 0: a workbook
};

/// Makes items of the rows, in the unit of `options`. Every row that is left out is named in a note.
Reading read_rows(const List& list, const ReadOptions& options, NamedFiles& files);

/// optiCutter's import format, whose rows start with a letter for their kind. Nothing if the text is something else.
std::optional<Reading> read_opticutter(std::string_view text, const ReadOptions& options, NamedFiles& files);

}  // namespace snug
