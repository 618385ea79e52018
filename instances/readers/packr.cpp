#include "instances/readers/packr.hpp"

#include "instances/error.hpp"
#include "instances/readers/table.hpp"

namespace snug {
namespace {

Decimal read_size(const Row& row, int column, std::string_view name) {
  return at_place(fmt::format("row {}: {}", row.line, name), [&] {
    const auto size = Decimal::parse(row.cell(column));
    if (!size) refuse("\"{}\" is not a number", row.cell(column));
    return checked_size(*size);
  });
}

}  // namespace

std::optional<Job> read_packr(std::string_view text) {
  for (const char separator : {',', ';', '\t'}) {
    const std::vector<Row> head = split_rows(text, separator, 1);
    if (head.empty() || head[0].cells.size() != 3 || head[0].cell(2) != "NA" || !Decimal::parse(head[0].cell(0)))
      continue;
    Job job;
    job.unit = Unit::None;
    job.media.push_back({.id = "strip", .roll = true, .width = read_size(head[0], 0, "the strip's width")});
    for (const Row& row : split_rows(text, separator)) {
      if (row.line == head[0].line) continue;
      if (row.cells.size() != 3) refuse("row {}: expected id, height and width", row.line);
      job.items.push_back({row.cells[0], read_size(row, 2, "width"), read_size(row, 1, "height"), 1, false});
    }
    return job;
  }
  return std::nullopt;
}

}  // namespace snug
