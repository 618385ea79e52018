#include <algorithm>

#include "instances/job/words.hpp"
#include "instances/read/lists/cells.hpp"
#include "instances/read/lists/list_rows.hpp"

namespace snug {
namespace {

bool is_comment(const Row& row) { return row.cell(0).starts_with('@'); }
bool is_keyed(const Row& row) { return is_comment(row) || is_one_of(row.cell(0), "n|m|k|s|p"); }

/// The job's name, the material, the kerf, or a size of stock.
void read_setting(const Row& row, const ReadOptions& options, Job& job, std::string& material) {
  const auto length = [&](int column) {
    return parse_measure(with_plain_numbers(row.cell(column), options.decimal_mark)).in(job.unit);
  };
  const std::string key = lowered(row.cell(0));
  if (key == "m") material = row.cell(1);
  if (key == "k" && !row.cell(1).empty()) job.gap.x = job.gap.y = checked_spacing(length(1));
  if (key != "s") return;
  Medium sheet{fmt::format("stock {}", job.media.size() + 1), false, checked_size(length(2)), checked_size(length(1))};
  if (!row.cell(3).empty()) sheet.quantity = checked_count(length(3));
  job.media.push_back(std::move(sheet));
}

}  // namespace

std::optional<Reading> read_opticutter(std::string_view text, const ReadOptions& options, NamedFiles& files) {
  for (const char separator : {',', ';', '\t'}) {
    const std::string_view filled = trimmed(text);
    const std::string_view start = trimmed(filled.substr(0, filled.find_first_of(std::string{separator, '\n'})));
    if (!is_keyed({1, {replaced(std::string(start), "\"", "")}})) continue;
    std::vector<Row> rows = split_rows(text, separator);
    const auto is_part = [](const Row& row) { return lowered(row.cell(0)) == "p"; };
    if (!std::ranges::all_of(rows, is_keyed) || std::ranges::none_of(rows, is_part)) continue;
    Job job{{options.unit}};
    std::string material;
    std::vector<Row> parts;
    for (Row& row : rows) {
      if (!is_part(row)) {
        at_place(fmt::format("row {}", row.number), [&] { read_setting(row, options, job, material); });
        continue;
      }
      row.cells.resize(6);
      row.cells.push_back(material);
      parts.push_back(std::move(row));
    }
    const Row header{0, {"", "length", "width", "quantity", "label", "can turn", "material"}};
    Reading reading =
        read_rows({Columns::recognise(header, {}).value_or(Columns()), header, parts, separator}, options, files);
    job.items = std::move(reading.job.items);
    reading.job = std::move(job);
    reading.notes.emplace_back("read as optiCutter's format");
    return reading;
  }
  return std::nullopt;
}

}  // namespace snug
