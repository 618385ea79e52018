#include <algorithm>
#include <span>

#include "instances/job/words.hpp"
#include "instances/read/benchmarks/formats.hpp"
#include "instances/read/lists/table.hpp"

namespace snug {
namespace {

constexpr const char* kTakenAsSheet =
    "read as a sheet, with the first size as the width; --format strip-hw gives the usual strip problem";

template <class Check>
auto number_at(const Row& row, int column, std::string_view name, const Check& check) {
  return at_place(fmt::format("row {}: {}", row.number, name), [&] {
    const auto number = Decimal::parse(row.cell(column));
    if (!number) refuse("\"{}\" is not a number", row.cell(column));
    return check(*number);
  });
}

Decimal size_at(const Row& row, int column, std::string_view name) {
  return number_at(row, column, name, checked_size);
}

bool is_number(std::string_view cell) { return Decimal::parse(cell).has_value(); }

Reading on_strip(Decimal width) { return {{{Unit::None}, {{"strip", true, width}}}}; }

/// Without the `NA`, only ids that count up tell the file from a cut list that lacks its header.
bool is_packr(std::span<const Row> head) {
  if (head[0].cells.size() == 3) return head[0].cell(2) == "NA";
  if (!is_number(head[0].cell(0))) return false;
  for (int index = 1; index < size_of(head); ++index) {
    if (head[index].cells.size() != 3 || head[index].cell(0) != std::to_string(index)) return false;
  }
  return head.size() > 1 && head[0].cells.size() == 2;
}

/// An item's line: two sizes, after an index (in zdf) or before a value, or before a quantity and a value.
Item table_item(const Row& row, int number, bool indexed, const Format& format) {
  const int first = indexed ? 1 : 0;
  const int columns = size_of(row.cells);
  Item item{std::to_string(number), size_at(row, first + (format.height_first ? 1 : 0), "width"),
            size_at(row, first + (format.height_first ? 0 : 1), "height"), 1, false};
  if (columns == 4) item.quantity = number_at(row, 2, "quantity", checked_count);
  if (columns > 2 && !indexed && !format.strip) item.value = number_at(row, columns - 1, "value", std::identity());
  return item;
}

bool counts_up(std::span<const Row> rows) {
  const int start = rows.front().cell(0) == "0" ? 0 : 1;
  for (int index = 0; index < size_of(rows); ++index) {
    if (rows[index].cell(0) != std::to_string(start + index)) return false;
  }
  return true;
}

template <class Check>
auto number_in(const Json& json, std::string_view key, const Check& check) {
  const Json& value = json.at(key);
  return at_place(key, [&] { return check(value.number()); });
}

Medium dataset_medium(const Json& object, const Format& format, bool alone) {
  Medium medium{format.strip ? "strip" : "sheet", format.strip,
                number_in(object, format.height_first ? "Height" : "Length", checked_size)};
  if (format.strip) return medium;
  medium.length = number_in(object, format.height_first ? "Length" : "Height", checked_size);
  if (object.find("Stock") != nullptr) medium.quantity = number_in(object, "Stock", checked_count);
  if (!alone && object.find("Cost") != nullptr) medium.cost = number_in(object, "Cost", std::identity());
  return medium;
}

Item dataset_item(const Json& json, int number, const Format& format) {
  Item item{std::to_string(number), number_in(json, "Length", checked_size), number_in(json, "Height", checked_size), 1,
            false};
  if (format.height_first) std::swap(item.width, item.height);
  if (json.find("Demand") != nullptr) item.quantity = number_in(json, "Demand", checked_count);
  if (format.values_in_demand_max) {
    item.value = number_in(json, "DemandMax", std::identity());
  } else if (!format.strip && json.find("Value") != nullptr) {
    item.value = number_in(json, "Value", std::identity());
  }
  return item;
}

}  // namespace

std::optional<Reading> read_packr(std::string_view text) {
  for (const char separator : {',', ';', '\t'}) {
    const std::vector<Row> head = split_rows(text, separator, 20);
    const auto is_title = [](const Row& row) { return !is_number(row.cell(0)) && row.cell(2) != "NA"; };
    const auto titles = std::ranges::find_if_not(head, is_title) - head.begin();
    if (titles == size_of(head) || !is_packr(std::span(head).subspan(titles))) continue;
    std::vector<Row> rows = split_rows(text, separator);
    rows.erase(rows.begin(), rows.begin() + titles);
    for (Row& row : rows) {
      for (std::string& cell : row.cells) cell = replaced(std::move(cell), ",", ".");
    }
    Reading reading = on_strip(size_at(rows[0], 0, "the strip's width"));
    if (titles > 0) reading.notes.push_back(fmt::format("what is above row {} is left out", rows[0].number));
    for (const Row& row : std::span(rows).subspan(1)) {
      if (row.cells.size() != 3) refuse("row {}: expected id, height and width", row.number);
      reading.job.items.push_back({row.cells[0], size_at(row, 2, "width"), size_at(row, 1, "height"), 1, false});
    }
    return reading;
  }
  return std::nullopt;
}

std::optional<Reading> read_number_table(std::string_view text, const Format& given) {
  const std::string_view first_line = trimmed(trimmed(text).substr(0, trimmed(text).find('\n')));
  if (!is_number(first_line)) return std::nullopt;
  const std::vector<Row> rows = split_rows(replaced(std::string(text), "\t", " "), ' ');
  if (rows.size() < 3 || rows[1].cells.size() > 2 || !std::ranges::all_of(rows[1].cells, is_number))
    return std::nullopt;
  const std::span items = std::span(rows).subspan(2);
  const std::string count = std::to_string(items.size());
  const bool width_only = rows[1].cells.size() == 1;
  const bool count_second = width_only && rows[0].cell(0) != count && rows[1].cell(0) == count;
  if (!count_second && rows[0].cell(0) != count) refuse("it announces {} items, and holds {}", rows[0].cell(0), count);
  const int columns = size_of(items[0].cells);
  const bool indexed = width_only && columns == 3 && counts_up(items);
  if (width_only && !indexed && (!given.given || columns != 2)) {
    if (columns != 2) refuse("row {}: expected two sizes, perhaps after the item's running number", items[0].number);
    refuse("it does not say which size is the width; give --format strip-wh or strip-hw");
  }
  if (width_only && given.given && !given.strip) refuse("it gives a strip's width, and no sheet");
  Format format = given;
  format.strip = format.strip || width_only;

  const Row& container = rows[count_second ? 0 : 1];
  const int across = format.height_first && !width_only ? 1 : 0;
  Reading reading = on_strip(size_at(container, across, "width"));
  if (!format.strip) {
    reading.job.media[0] = {"sheet", false, reading.job.media[0].width, size_at(container, 1 - across, "height")};
    if (columns > 2) reading.command = Command::Fill;
    if (!format.given) reading.notes.emplace_back(kTakenAsSheet);
  }
  for (const Row& row : items) {
    if (size_of(row.cells) != columns || columns < 2 || columns > 4) {
      refuse("row {}: expected {} numbers", row.number, std::clamp(columns, 2, 4));
    }
    reading.job.items.push_back(table_item(row, size_of(reading.job.items) + 1, indexed, format));
  }
  return reading;
}

std::optional<Reading> read_or_datasets(const Json& json, const Format& format) {
  if (json.find("Objects") == nullptr || json.find("Items") == nullptr) return std::nullopt;
  Reading reading{{Unit::None}};
  Job& job = reading.job;
  const std::vector<Json>& objects = *at_place("Objects", [&] { return &json.at("Objects").array(); });
  for (const Json& object : objects) {
    job.media.push_back(at_place(fmt::format("Objects[{}]", job.media.size()),
                                 [&] { return dataset_medium(object, format, objects.size() == 1); }));
    if (objects.size() > 1) job.media.back().id += fmt::format(" {}", job.media.size());
  }
  bool has_demand_max = false;
  for (const Json& item : *at_place("Items", [&] { return &json.at("Items").array(); })) {
    job.items.push_back(at_place(fmt::format("Items[{}]", job.items.size()),
                                 [&] { return dataset_item(item, size_of(job.items) + 1, format); }));
    has_demand_max = has_demand_max || item.find("DemandMax") != nullptr;
  }
  if (!format.given) reading.notes.emplace_back("read as sheets, with Length as the width; --format changes that");
  if (has_demand_max && !format.values_in_demand_max && !format.strip) {
    reading.notes.emplace_back("DemandMax is not used; if it holds the values, as in ngcut files, give --format ngcut");
  }
  return reading;
}

}  // namespace snug
