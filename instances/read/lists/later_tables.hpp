#pragma once

#include "instances/read/lists/list_rows.hpp"

namespace snug {

/// More items, below a header or in a unit of their own.
struct LaterList {
  Columns columns;
  Row header;
  std::optional<Unit> unit;  // from its title
  std::vector<Row> rows;
};

/// The rows below a header, sorted by the table that they belong to.
struct Tables {
  std::vector<Row> own;
  std::vector<LaterList> lists;
  std::vector<std::string> notes;  // they name every row that is in neither
};

/// Nothing if all rows are the list's own. Refuses rows of which it is unclear whether they are items.
std::optional<Tables> find_later_tables(const List& list, bool columns_chosen);

/// From a title such as `All sizes in cm`. In `Oak 18 mm` the unit belongs to the number.
std::optional<Unit> unit_in_titles(std::span<const Row> rows);

}  // namespace snug
