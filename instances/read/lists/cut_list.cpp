#include "instances/read/lists/cut_list.hpp"

#include <algorithm>
#include <span>
#include <unordered_map>
#include <unordered_set>

#include "instances/job/orders.hpp"
#include "instances/job/words.hpp"
#include "instances/read/lists/cells.hpp"
#include "instances/read/lists/later_tables.hpp"
#include "instances/read/lists/list_rows.hpp"
#include "instances/read/workbook/workbook.hpp"

namespace snug {
namespace {

constexpr std::size_t kMostTitleRows = 50;

struct Header {
  Columns columns;
  int index = 0;         // among the rows
  bool missing = false;  // that row is the first item

  /// A title such as `Format,A4` passes for a header too, but a poor one.
  [[nodiscard]] std::pair<bool, int> merit() const { return {columns.has_both_sides(), columns.used()}; }
};

bool starts_like_a_size(std::string_view cell) { return cell.find_first_of("0123456789.~") == 0; }

/// Columns that the user gave by position are in every row: the list then starts at the first that has sizes in them.
std::optional<Header> find_header(std::span<const Row> rows, const std::vector<ColumnChoice>& choices, ListOf what) {
  std::optional<Header> best;
  for (int index = 0; index < size_of(rows.first(std::min(rows.size(), kMostTitleRows))); ++index) {
    const Row& row = rows[index];
    auto columns = Columns::recognise(row, choices, what);
    if (!columns) continue;
    const std::string_view lead = row.cell(columns->leading().index);
    if (lead.empty() || (columns->has_both_sides() && row.cell((*columns)[Role::Height].index).empty())) continue;
    // `Width,2440,Height,1220` is a title that describes the stock.
    if (choices.empty() && Decimal::parse(row.cell(columns->leading().index + 1))) continue;
    // The word "length" stands in many a text that is no list.
    const auto has_length = [&](const Row& below) { return starts_like_a_size(below.cell(columns->leading().index)); };
    if (what == ListOf::Lengths && std::ranges::none_of(rows.subspan(index), has_length)) continue;
    Header header{std::move(*columns), index};
    if (!choices.empty()) {
      header.missing = starts_like_a_size(lead) || (!header.columns[Role::Height] && !Columns::recognise(row, {}) &&
                                                    lead.find_first_of("0123456789.") != std::string_view::npos);
      if (header.missing) return best ? best : header;
      if (!best || header.merit() >= best->merit()) {
        if (!best || !Columns(best->columns).take_units(row)) best = header;
      }
    } else if (header.columns.has_both_sides()) {
      return header;
    } else if (!best || header.merit() > best->merit()) {
      best = header;
    }
  }
  return best;
}

/// Reads the rows below one header. Where neither it nor the row below names a unit, the lengths are in `unit`.
Reading read_table(List& list, const Row& first, std::optional<Unit> unit, const ReadOptions& options,
                   NamedFiles& files) {
  Columns& columns = list.columns;
  columns.settle_overrun(list.rows);
  columns.check(first);
  std::optional<int> unit_row;
  if (!list.rows.empty() && columns.take_units(list.rows.front())) {
    unit_row = list.rows.front().number;
    list.rows = list.rows.subspan(1);
  }
  for (const auto assumed : {columns.leading().unit, columns[Role::Height].unit, unit}) {
    if (assumed) columns.assume_unit(*assumed);
  }
  Reading reading = read_rows(list, options, files);
  if (unit_row) reading.notes.push_back(fmt::format("row {} gives the units", *unit_row));
  return reading;
}

Reading read_list(std::span<const Row> rows, const Header& header, char separator, const ReadOptions& options,
                  NamedFiles& files) {
  const Row& first = rows[header.index];
  List list{header.columns, header.missing ? Row() : first, rows.subspan(header.index + (header.missing ? 0 : 1)),
            separator};
  if (header.missing) list.columns.forget_titles();
  const std::optional<Tables> tables =
      options.first_release ? std::nullopt : find_later_tables(list, !options.columns.empty());
  if (tables) list.rows = tables->own;
  Reading reading = read_table(list, first, unit_in_titles(rows.first(header.index)), options, files);
  if (header.index > 0) {
    reading.notes.push_back(fmt::format("row {} is the {}; what is above it is left out", first.number,
                                        header.missing ? "first item" : "header"));
  }
  if (tables) {
    std::ranges::copy(tables->notes, std::back_inserter(reading.notes));
    for (const LaterList& later : tables->lists) {
      List next{later.columns, later.header, later.rows, separator};
      Reading more =
          read_table(next, later.header, later.unit ? later.unit : list.columns.leading().unit, options, files);
      std::ranges::move(more.job.items, std::back_inserter(reading.job.items));
      for (const std::string& note : more.notes)
        reading.notes.push_back(fmt::format("below row {}: {}", later.header.number, note));
    }
    if (!tables->lists.empty()) settle_orders(reading.job.items);
  }
  if (reading.job.items.empty() && !options.skip_unreadable)
    refuse("there are no items below the header in row {}", first.number);
  return reading;
}

Reading with_own_ids(Reading reading) {
  if (name_by_orders(reading.job.items))
    reading.notes.emplace_back("items with one name have their order or due added to it");
  if (number_repeated_ids(reading.job.items)) reading.notes.emplace_back("different items with one name were numbered");
  return reading;
}

/// The worksheets that the user picked, or else the one that holds a list. A second might be the stock, or a draft.
std::vector<const Worksheet*> sheets_to_read(const std::vector<Worksheet>& sheets, const ReadOptions& options,
                                             ListOf what = ListOf::Sizes) {
  const std::vector<ColumnChoice> choices = parse_column_choices(options.columns);
  std::vector<const Worksheet*> picked;
  std::vector<std::string> names;
  std::vector<std::string> lists;
  for (const Worksheet& sheet : sheets) {
    if (lowered(sheet.name) == lowered(options.pick)) return {&sheet};
    names.push_back(sheet.name);
    if (sheet.hidden || !find_header(sheet.rows, choices, what)) continue;
    picked.push_back(&sheet);
    lists.push_back('"' + sheet.name + '"');
  }
  if (!options.pick.empty() && options.pick != "all") {
    refuse("there is no worksheet \"{}\"{}", options.pick, hint(options.pick, names));
  }
  if (picked.empty() && what == ListOf::Sizes) return sheets_to_read(sheets, options, ListOf::Lengths);
  if (picked.empty()) refuse_for_no_header(options);
  if (picked.size() > 1 && options.pick.empty()) {
    refuse("several worksheets hold a list ({}); give --pick NAME, or --pick all", joined(lists, ", "));
  }
  return picked;
}

std::optional<Reading> read_text_list(std::string_view text, ListOf what, const ReadOptions& options,
                                      NamedFiles& files) {
  const std::vector<ColumnChoice> choices = parse_column_choices(options.columns);
  std::optional<Header> best;
  char best_separator = 0;
  std::exception_ptr fault;
  for (const char separator : {'\t', ';', '|', ',', ' '}) {
    try {
      const std::vector<Row> head = split_rows(text, separator, kMostTitleRows);
      const auto header = find_header(head, choices, what);
      if (!header || (separator == ' ' && (best || !header->columns.has_both_sides()))) continue;
      // A lone title shows no separator, so a row is one cell, unless another separator follows that title.
      const std::vector<std::string>& titles = head[header->index].cells;
      if (titles.size() == 1 && titles[0].find_first_of("\t;|,") != std::string::npos) continue;
      if (best && header->merit() <= best->merit()) continue;
      best = header;
      best_separator = separator;
    } catch (const InputError&) {
      if (separator != ' ') fault = std::current_exception();  // it may only come from the wrong separator
    }
  }
  if (!best && fault) std::rethrow_exception(fault);
  if (!best) return std::nullopt;
  return with_own_ids(read_list(split_rows(text, best_separator), *best, best_separator, options, files));
}

}  // namespace

std::optional<Reading> read_cut_list(std::string_view text, const ReadOptions& options, NamedFiles& files) {
  if (auto reading = read_opticutter(text, options, files)) return with_own_ids(std::move(*reading));
  if (auto reading = read_text_list(text, ListOf::Sizes, options, files)) return reading;
  return read_text_list(text, ListOf::Lengths, options, files);
}

Reading read_workbook_list(std::string_view bytes, const ReadOptions& options, NamedFiles& files) {
  const std::vector<Worksheet> sheets = read_workbook(bytes, options.first_release);
  const std::vector<const Worksheet*> picked = sheets_to_read(sheets, options);
  Reading all{{options.unit}};
  for (const Worksheet& sheet : sheets) {
    const std::string place = fmt::format("worksheet \"{}\"", sheet.name);
    if (std::ranges::count(picked, &sheet) == 0) {
      if (!sheet.rows.empty())
        all.notes.push_back(place + (sheet.hidden ? " is hidden, and not read" : " is not read"));
      continue;
    }
    Reading reading = in_file(place, [&] {
      const std::vector<ColumnChoice> choices = parse_column_choices(options.columns);
      auto header = find_header(sheet.rows, choices, ListOf::Sizes);
      if (!header) header = find_header(sheet.rows, choices, ListOf::Lengths);
      if (!header) refuse_for_no_header(options);
      return read_list(sheet.rows, *header, 0, options, files);
    });
    if (!sheet.hidden_rows.empty())
      reading.notes.push_back("hidden rows count too: " + numbered("row", sheet.hidden_rows));
    for (const std::string& note : reading.notes)
      all.notes.push_back(sheets.size() > 1 ? fmt::format("{}: {}", place, note) : note);
    std::ranges::move(reading.job.items, std::back_inserter(all.job.items));
    all.job.bars = all.job.bars || reading.job.bars;
  }
  settle_orders(all.job.items);
  return with_own_ids(std::move(all));
}

void refuse_for_no_header(const ReadOptions& options) {
  if (!options.columns.empty())
    refuse("no row has the columns of --columns {}, with a width and a height", options.columns);
  refuse(
      "no row names a width and a height; start a cut list with a header such as id,width,height,quantity, "
      "or give those words to --columns");
}

bool number_repeated_ids(std::vector<Item>& items) {
  std::unordered_set<std::string> taken;
  std::vector<Item*> repeated;
  for (Item& item : items) {
    if (!taken.insert(item.id).second) repeated.push_back(&item);
  }
  std::unordered_map<std::string, int> numbers;
  for (Item* item : repeated) {
    const std::string name = item->id;
    do {
      item->id = fmt::format("{} ({})", name, ++numbers.try_emplace(name, 1).first->second);
    } while (!taken.insert(item->id).second);
  }
  return !repeated.empty();
}

}  // namespace snug
